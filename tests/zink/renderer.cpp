#include "tests/zink/renderer.hpp"

#include <cstring>

#include "tests/zink/call_sites.hpp"

namespace zink {
namespace {

constexpr GLuint64 minute = 60'000'000'000;

// Positions come from gl_VertexID, so a race can change a pixel's colour but not which pixels are drawn.
static_assert(side == 4, "the point shader knows the size of an image");
constexpr const char* whole_viewport_shader = R"(#version 300 es
void main() { gl_Position = vec4(vec2(gl_VertexID % 2, gl_VertexID / 2) * 4.0 - 1.0, 0.0, 1.0); })";
constexpr const char* texel_shader = R"(#version 300 es
uniform highp sampler2D source;
out highp vec4 result;
void main() { result = texelFetch(source, ivec2(gl_FragCoord.xy), 0); })";
constexpr const char* point_shader = R"(#version 300 es
layout(location = 0) in vec4 colour;
flat out vec4 point_colour;
void main() {
    gl_Position = vec4(vec2(gl_VertexID % 4, gl_VertexID / 4) * 0.5 - 0.75, 0.0, 1.0);
    gl_PointSize = 1.0;
    point_colour = colour;
})";
constexpr const char* colour_shader = R"(#version 300 es
flat in highp vec4 point_colour;
out highp vec4 result;
void main() { result = point_colour; })";

void attach_shader(GLuint program, GLenum stage, const char* source) {
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, nullptr);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

GLuint link_program(const char* vertex_source, const char* fragment_source) {
    const GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, vertex_source);
    attach_shader(program, GL_FRAGMENT_SHADER, fragment_source);
    glLinkProgram(program);
    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked) throw std::runtime_error("a program does not link");
    return program;
}

GLuint bind_new_framebuffer(GLenum target) {
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(target, framebuffer);
    return framebuffer;
}

GLuint make_scratch_framebuffer() {
    GLuint renderbuffer = 0;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, side, side);
    const GLuint framebuffer = bind_new_framebuffer(GL_DRAW_FRAMEBUFFER);
    glFramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    return framebuffer;
}

GLsizeiptr bytes_of(int pixels) { return pixels * GLsizeiptr{sizeof(Pixel)}; }

void wait_on_client(GLsync fence) {
    const GLenum answer = glClientWaitSync(fence, 0, minute);
    if (answer != GL_ALREADY_SIGNALED && answer != GL_CONDITION_SATISFIED)
        throw std::runtime_error("a flushed fence was never signalled");
}

}  // namespace

Renderer::Renderer(SharedNames& names)
    : names_(names),
      texture_program_(link_program(whole_viewport_shader, texel_shader)),
      vertex_program_(link_program(point_shader, colour_shader)),
      scratch_framebuffer_(make_scratch_framebuffer()),
      draw_framebuffer_(bind_new_framebuffer(GL_DRAW_FRAMEBUFFER)),
      read_framebuffer_(bind_new_framebuffer(GL_READ_FRAMEBUFFER)) {
    GLuint array = 0;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glViewport(0, 0, side, side);
    glEnable(GL_SCISSOR_TEST);
    glDisable(GL_DITHER);
    glBlendFunc(GL_ONE, GL_ONE);
}

void Renderer::bind(Point point, GLuint name, bool rebind) {
    if (std::exchange(bound_[point], name) == name && !rebind) return;
    switch (point) {
        case texture_unit: glBindTexture(GL_TEXTURE_2D, name); break;
        case draw_attachment:
        case read_attachment:
            glFramebufferTexture2D(point == draw_attachment ? GL_DRAW_FRAMEBUFFER : GL_READ_FRAMEBUFFER,
                                   GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, name, 0);
            break;
        case vertex_array:
            glBindBuffer(GL_ARRAY_BUFFER, name);
            glVertexAttribPointer(0, 4, GL_UNSIGNED_BYTE, GL_TRUE, 0, nullptr);
            glEnableVertexAttribArray(0);
            break;
        case copy_source: glBindBuffer(GL_COPY_READ_BUFFER, name); break;
        case copy_target: glBindBuffer(GL_COPY_WRITE_BUFFER, name); break;
        case point_count: break;
    }
}

void Renderer::create_objects(const Program& program) {
    names_.fences.clear();
    glGenTextures(texture_count, names_.objects.data());
    glGenBuffers(buffer_count, names_.objects.data() + texture_count);
    for (int object = 0; object < object_count; ++object) {
        const GLuint name = names_.objects[object];
        const Image& image = program.initial[object];
        bind(is_texture(object) ? texture_unit : copy_target, name, true);
        if (is_texture(object)) {
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, image.data());
        } else {
            glBufferData(GL_COPY_WRITE_BUFFER, sizeof image, image.data(), GL_STATIC_DRAW);
        }
        glObjectLabel(is_texture(object) ? GL_TEXTURE : GL_BUFFER, name, -1, label_of(program.seed, object).c_str());
    }
    glFinish();
}

void Renderer::upload(const Step& step) {
    const Box& box = step.box;
    if (is_texture(step.target)) {
        bind_target(texture_unit, step);
        call_from_new_site(glTexSubImage2D, GL_TEXTURE_2D, 0, box.x, box.y, box.width, box.height, GL_RGBA,
                           GL_UNSIGNED_BYTE, step.data.data());
    } else {
        bind_target(copy_target, step);
        call_from_new_site(glBufferSubData, GL_COPY_WRITE_BUFFER, bytes_of(box.first()), bytes_of(box.size()),
                           step.data.data());
    }
}

void Renderer::give_new_store(const Step& step) {
    if (is_texture(step.target)) {
        bind_target(texture_unit, step);
        call_from_new_site(glTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                           step.data.data());
    } else {
        bind_target(copy_target, step);
        call_from_new_site(glBufferData, GL_COPY_WRITE_BUFFER, sizeof step.data, step.data.data(), GL_STATIC_DRAW);
    }
}

// Zink 22.3 holds a clear back for the next render pass, and even in a lone context may lose it: when an upload or a
// copy follows, or when the last pass had the same target. Clearing another framebuffer ends the pass, and does not
// flush.
void Renderer::end_render_pass() {
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, scratch_framebuffer_);
    glClear(GL_COLOR_BUFFER_BIT);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, draw_framebuffer_);
}

void Renderer::clear(const Step& step) {
    const auto channel = [&](int index) { return static_cast<float>(step.data[0][index]) / 255; };
    glClearColor(channel(0), channel(1), channel(2), channel(3));
    glScissor(step.box.x, step.box.y, step.box.width, step.box.height);
    end_render_pass();
    bind_target(draw_attachment, step);
    call_from_new_site(glClear, GL_COLOR_BUFFER_BIT);
    end_render_pass();
}

void Renderer::copy(const Step& step) {
    const Box &from = step.source_box, &to = step.box;
    if (is_texture(step.target)) {
        bind_source(read_attachment, step);
        bind_target(texture_unit, step);
        call_from_new_site(glCopyTexSubImage2D, GL_TEXTURE_2D, 0, to.x, to.y, from.x, from.y, to.width, to.height);
    } else {
        bind_source(copy_source, step);
        bind_target(copy_target, step);
        call_from_new_site(glCopyBufferSubData, GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, bytes_of(from.first()),
                           bytes_of(to.first()), bytes_of(to.size()));
    }
}

void Renderer::draw(const Step& step) {
    bind_target(draw_attachment, step);
    glScissor(step.box.x, step.box.y, step.box.width, step.box.height);
    (step.blend ? glEnable : glDisable)(GL_BLEND);
    if (step.action == Action::draw_texture) {
        bind_source(texture_unit, step);
        glUseProgram(texture_program_);
        call_from_new_site(glDrawArrays, GL_TRIANGLES, 0, 3);
    } else {
        bind_source(vertex_array, step);
        glUseProgram(vertex_program_);
        call_from_new_site(glDrawArrays, GL_POINTS, step.box.first(), step.box.size());
    }
}

void Renderer::perform(const Step& step) {
    switch (step.action) {
        case Action::upload: upload(step); break;
        case Action::new_store: give_new_store(step); break;
        case Action::clear: clear(step); break;
        case Action::copy: copy(step); break;
        case Action::draw_texture:
        case Action::draw_vertices: draw(step); break;
        case Action::flush: glFlush(); break;
        case Action::finish: glFinish(); break;
        case Action::fence: names_.fences.push_back(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0)); break;
        case Action::server_wait: glWaitSync(names_.fences[step.fence], 0, GL_TIMEOUT_IGNORED); break;
        case Action::client_wait: wait_on_client(names_.fences[step.fence]); break;
    }
}

// Through a copy, because zink 22.3 may hang in reading back a texture that another context wrote last.
Image Renderer::read_texture(GLuint name) {
    bind(read_attachment, name, true);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, scratch_framebuffer_);
    glScissor(0, 0, side, side);
    glBlitFramebuffer(0, 0, side, side, 0, 0, side, side, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, scratch_framebuffer_);
    Image image;
    glReadPixels(0, 0, side, side, GL_RGBA, GL_UNSIGNED_BYTE, image.data());
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, draw_framebuffer_);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, read_framebuffer_);
    return image;
}

Image Renderer::read_buffer(GLuint name) {
    bind(copy_source, name, true);
    Image image;
    const void* mapping = glMapBufferRange(GL_COPY_READ_BUFFER, 0, sizeof image, GL_MAP_READ_BIT);
    if (!mapping) throw std::runtime_error("a buffer cannot be mapped");
    std::memcpy(image.data(), mapping, sizeof image);
    glUnmapBuffer(GL_COPY_READ_BUFFER);
    return image;
}

Images Renderer::read_objects() {
    Images images;
    for (int object = 0; object < object_count; ++object) {
        const GLuint name = names_.objects[object];
        images[object] = is_texture(object) ? read_texture(name) : read_buffer(name);
    }
    return images;
}

}  // namespace zink
