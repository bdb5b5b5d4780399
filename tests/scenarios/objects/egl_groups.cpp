// Contexts that EGL extensions free from the usual bounds: ANGLE's display-wide texture group, and no config.
#include <vector>

#include "tests/scenarios/objects/egl_props.hpp"

namespace scenario {
namespace {

void start_angle_context(bool in_texture_group) {
    constexpr EGLint display_texture_share_group = 0x33AF;
    const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION, 3, display_texture_share_group, in_texture_group, EGL_NONE};
    REQUIRE(bind(eglCreateContext(display, config_for(Format::usual), nullptr, attributes), create_surface()));
}

// Neither context has a share context. The loader's is in the texture group.
void read_angle_texture(bool reader_in_group, void (*after_upload)()) {
    start_angle_context(reader_in_group);
    Worker loader;
    GLuint texture = 0;
    loader([&] {
        start_angle_context(true);
        texture = make_texture();
        upload();
        after_upload();
    });
    make_framebuffer(texture);
    REQUIRE((glGetError() == GL_NO_ERROR) == reader_in_group);
    GLubyte pixel[4];
    if (reader_in_group) glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    loader([] { release(); });
}

EGLSurface pbuffer_for_es_alone() {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_NONE};
    std::vector<EGLConfig> configs(512);
    EGLint count = 0;
    REQUIRE(eglChooseConfig(display, wanted, configs.data(), static_cast<EGLint>(configs.size()), &count));
    configs.resize(count);
    for (EGLConfig config : configs) {
        EGLint client_apis = 0;
        REQUIRE(eglGetConfigAttrib(display, config, EGL_RENDERABLE_TYPE, &client_apis));
        if (!(client_apis & EGL_OPENGL_BIT)) return eglCreatePbufferSurface(display, config, nullptr);
    }
    return nullptr;
}

bool bind_to_es_pbuffer(Context context) {
    EGLSurface pbuffer = pbuffer_for_es_alone();
    REQUIRE(context && pbuffer);
    return eglMakeCurrent(display, pbuffer, pbuffer, context);
}

}  // namespace

SILENT(angle_texture_group, "object-wrong-share-group", .apis = egl, .profiles = es, .extended_mesa = true) {
    read_angle_texture(true, glFinish);
}

FIRES(outside_angle_texture_group, "object-wrong-share-group", "error", .apis = egl, .profiles = es,
      .extended_mesa = true) {
    read_angle_texture(false, glFinish);
}

FIRES(race_in_angle_texture_group, "change-not-flushed", "error", .apis = egl, .profiles = es, .extended_mesa = true) {
    read_angle_texture(true, [] {});
}

FIRES(program_in_angle_texture_group, "object-wrong-share-group", "error", .apis = egl, .profiles = es,
      .extended_mesa = true) {
    start_angle_context(true);
    const GLuint program = make_program();
    glFinish();
    start_angle_context(true);
    GL(glUseProgram)(program);
}

SILENT(no_config, "bind-format-mismatch", .apis = egl, .extended_mesa = true) {
    Context ordinary = create_context();
    Context context = eglCreateContext(display, EGL_NO_CONFIG_KHR, ordinary, nullptr);
    REQUIRE(bind_to_es_pbuffer(context));
    REQUIRE(bind(context, create_surface(Format::usual)) && bind(context, create_surface(Format::other)));
    REQUIRE(bind(context, 0));
}

FIRES(desktop_config_on_es_surface, "bind-format-mismatch", "error", .apis = egl, .live_only = needs_config,
      .extended_mesa = true) {
    REQUIRE(!bind_to_es_pbuffer(create_context()));
}

}  // namespace scenario
