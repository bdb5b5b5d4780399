// Each way to read an object that a sibling has changed, and ways to have it bound without reading it.
#include "tests/scenarios/objects/props.hpp"

namespace scenario {
namespace {

struct Use {
    const char* name;
    unsigned profiles;
    void (*run)(GLuint texture, GLuint buffer);
};

void draw_with(const char* declarations, const char* colour) {
    GL(glUseProgram)(make_program(declarations, colour));
    draw();
}

void bind_to_unit(GLuint unit, GLuint texture) {
    GL(glActiveTexture)(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, texture);
}

void draw_vertices(GLuint, GLuint buffer) {
    GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
    fetch_vertices();
    draw();
}

constexpr Use plain_uses[] = {
    {"fixed-function unit", compatibility,
     [](GLuint texture, GLuint) {
         bind_to_unit(1, texture);
         glEnable(GL_TEXTURE_2D);
         glRectf(0, 0, 1, 1);
     }},
    {"fixed-function vertices", compatibility, draw_vertices},
    {"indices", all_profiles,
     [](GLuint, GLuint buffer) {
         GL(glUseProgram)(make_program());
         GL(glBindBuffer)(GL_ELEMENT_ARRAY_BUFFER, buffer);
         glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, nullptr);
     }},
    {"indirect draw", desktop,
     [](GLuint, GLuint buffer) {
         GL(glUseProgram)(make_program());
         GL(glBindBuffer)(GL_DRAW_INDIRECT_BUFFER, buffer);
         GL(glDrawArraysIndirect)(GL_TRIANGLES, reinterpret_cast<const void*>(8));
     }},
    {"indirect dispatch", all_profiles,
     [](GLuint, GLuint buffer) {
         GL(glUseProgram)(make_compute_program("", ""));
         GL(glBindBuffer)(GL_DISPATCH_INDIRECT_BUFFER, buffer);
         GL(glDispatchComputeIndirect)(0);
     }},
    {"pixel read-back", all_profiles,
     [](GLuint texture, GLuint) {
         GLubyte pixel[4];
         make_framebuffer(texture);
         glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
     }},
    {"blit", all_profiles,
     [](GLuint texture, GLuint) {
         make_framebuffer(texture, GL_READ_FRAMEBUFFER);
         make_framebuffer(make_texture(), GL_DRAW_FRAMEBUFFER);
         GL(glBlitFramebuffer)(0, 0, 4, 4, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
     }},
    {"pixel unpack", all_profiles,
     [](GLuint, GLuint buffer) {
         make_texture();
         GL(glBindBuffer)(GL_PIXEL_UNPACK_BUFFER, buffer);
         glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
     }},
    {"texture read-back", desktop,
     [](GLuint texture, GLuint) {
         GLubyte pixels[64];
         GL(glGetTextureImage)(texture, 0, GL_RGBA, GL_UNSIGNED_BYTE, sizeof pixels, pixels);
     }},
};

// Which bytes the program reads through the pointer is not known.
constexpr Use possible_uses[] = {
    {"mapping", all_profiles,
     [](GLuint, GLuint buffer) {
         GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
         REQUIRE(GL(glMapBufferRange)(GL_ARRAY_BUFFER, 0, 16, GL_MAP_READ_BIT));
     }},
};

constexpr Use shader_uses[] = {
    {"vertex attribute", all_profiles, draw_vertices},
    {"sampler of a pipeline", all_profiles,
     [](GLuint texture, GLuint) {
         const GLuint program = make_program("uniform sampler2D picture;", "texture(picture, vec2(0))");
         const GLuint pipeline = generated(GL(glGenProgramPipelines));
         GL(glProgramParameteri)(program, GL_PROGRAM_SEPARABLE, GL_TRUE);
         GL(glLinkProgram)(program);
         GL(glUseProgramStages)(pipeline, GL_VERTEX_SHADER_BIT | GL_FRAGMENT_SHADER_BIT, program);
         GL(glBindProgramPipeline)(pipeline);
         bind_to_unit(0, texture);
         draw();
     }},
    {"sampler array", all_profiles,
     [](GLuint texture, GLuint) {
         bind_to_unit(3, texture);
         draw_with("layout(binding = 2) uniform sampler2D layers[2];", "texture(layers[1], vec2(0))");
     }},
    {"sampler moved by a uniform", all_profiles,
     [](GLuint texture, GLuint) {
         const GLuint program = make_program("uniform sampler2D picture;", "texture(picture, vec2(0))");
         GL(glUseProgram)(program);
         GL(glUniform1i)(GL(glGetUniformLocation)(program, "picture"), 5);
         bind_to_unit(5, texture);
         draw();
     }},
    {"image", all_profiles,
     [](GLuint texture, GLuint) {
         GL(glBindImageTexture)(0, texture, 0, GL_FALSE, 0, GL_READ_ONLY, GL_RGBA8);
         draw_with("layout(rgba8) readonly uniform image2D picture;", "imageLoad(picture, ivec2(0))");
     }},
    {"uniform block", all_profiles,
     [](GLuint, GLuint buffer) {
         GL(glBindBufferBase)(GL_UNIFORM_BUFFER, 2, buffer);
         draw_with("layout(binding = 2) uniform Paint { vec4 paint; };", "paint");
     }},
    {"storage block", all_profiles,
     [](GLuint, GLuint buffer) {
         GL(glBindBufferRange)(GL_SHADER_STORAGE_BUFFER, 1, buffer, 0, 16);
         draw_with("layout(binding = 1) readonly buffer Paint { vec4 paint; };", "paint");
     }},
    {"buffer texture", desktop,
     [](GLuint, GLuint buffer) {
         glBindTexture(GL_TEXTURE_BUFFER, generated(glGenTextures));
         GL(glTexBuffer)(GL_TEXTURE_BUFFER, GL_RGBA8, buffer);
         draw_with("uniform samplerBuffer texels;", "texelFetch(texels, 0)");
     }},
    {"multi-bind", desktop,
     [](GLuint texture, GLuint) {
         const GLuint textures[] = {0, texture};
         GL(glBindTextures)(3, 2, textures);
         draw_with("layout(binding = 4) uniform sampler2D picture;", "texture(picture, vec2(0))");
     }},
};

constexpr Use non_uses[] = {
    {"disabled unit", compatibility,
     [](GLuint texture, GLuint) {
         bind_to_unit(0, texture);
         draw();
     }},
    {"unit that a cube map overrides", compatibility,
     [](GLuint texture, GLuint) {
         bind_to_unit(0, texture);
         glEnable(GL_TEXTURE_2D);
         glEnable(GL_TEXTURE_CUBE_MAP);
         draw();
     }},
    {"enabled unit under a program", compatibility,
     [](GLuint texture, GLuint) {
         bind_to_unit(0, texture);
         glEnable(GL_TEXTURE_2D);
         draw_with("", "vec4(1)");
     }},
    {"samplers of other units and targets", all_profiles,
     [](GLuint texture, GLuint) {
         bind_to_unit(0, texture);
         draw_with("layout(binding = 1) uniform sampler2D other; uniform samplerCube sky; uniform sampler2D idle;",
                   "texture(other, vec2(0)) + texture(sky, vec3(1))");
     }},
    {"bindings that no block or array reads", all_profiles,
     [](GLuint, GLuint buffer) {
         GL(glBindBufferBase)(GL_UNIFORM_BUFFER, 0, buffer);
         GL(glBindBufferBase)(GL_SHADER_STORAGE_BUFFER, 0, buffer);
         GL(glBindBuffer)(GL_ELEMENT_ARRAY_BUFFER, buffer);
         GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
         GL(glVertexAttribPointer)(0, 4, GL_FLOAT, GL_FALSE, 0, nullptr);
         draw_with("", "vec4(1)");
     }},
};

constexpr Use idle_arrays[] = {
    {"enabled array that the shader has no input for", all_profiles,
     [](GLuint, GLuint buffer) {
         GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
         GL(glVertexAttribPointer)(1, 4, GL_FLOAT, GL_FALSE, 0, nullptr);
         GL(glEnableVertexAttribArray)(1);
         draw_with("", "vec4(1)");
     }},
};

enum class Expect { finding, silence_after_finish, silence };

// Each use gets a context of its own, so that none inherits another's bindings.
template <std::size_t Count>
void run_uses(const Use (&uses)[Count], Expect expect) {
    const Renderer loader;
    for (const Use& use : uses) {
        if (!(use.profiles & profile)) continue;
        const GLuint texture = make_texture(), buffer = make_buffer();
        if (expect == Expect::silence_after_finish) glFinish();
        Elsewhere{loader}([&] { use.run(texture, buffer); });
        if (expect == Expect::finding) planted(use.name);
    }
}

}  // namespace

FIRES(every_use_unflushed, "change-not-flushed", "error", .profiles = all_profiles) {
    run_uses(plain_uses, Expect::finding);
}

FIRES(mapping_of_unflushed_bytes, "change-not-flushed", "warning", .profiles = all_profiles) {
    run_uses(possible_uses, Expect::finding);
}

FIRES(every_shader_use_unflushed, "change-not-flushed", "error", .profiles = core | es,
      .live_only = needs_driver_proof) {
    run_uses(shader_uses, Expect::finding);
}

SILENT(every_use_finished, "change-not-flushed", .profiles = all_profiles) {
    run_uses(plain_uses, Expect::silence_after_finish);
    run_uses(possible_uses, Expect::silence_after_finish);
    run_uses(shader_uses, Expect::silence_after_finish);
}

SILENT(enabled_but_unused, "change-not-flushed", .profiles = all_profiles) { run_uses(idle_arrays, Expect::silence); }

SILENT(bound_but_unused, "change-not-flushed", .profiles = all_profiles) { run_uses(non_uses, Expect::silence); }

}  // namespace scenario
