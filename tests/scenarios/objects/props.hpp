// What the object scenarios are built from: contexts on threads of their own, and ready-made objects.
#pragma once

#include <string>

#include "tests/scenarios/gl.hpp"

namespace scenario {

inline constexpr const char* needs_driver_proof = "only a driver can prove that a shader's resource is active";
inline constexpr GLubyte some_bytes[256] = {};

// The context of the main thread. It starts with a vertex array bound, as core contexts need one to draw.
struct Renderer {
    explicit Renderer(const Request& request = {});

    const Surface surface;
    const Context context;
};

// A context that stays current on a thread of its own, so that no switch flushes it.
class Elsewhere {
public:
    explicit Elsewhere(const Request& request = {});
    explicit Elsewhere(const Renderer& sibling) : Elsewhere(Request{.share = sibling.context}) {}
    ~Elsewhere();
    // The step must raise no GL error.
    void operator()(const std::function<void()>& step);

    const Surface surface;
    const Context context;

private:
    Worker worker_;
};

// The loader has uploaded to a texture, and the renderer is set up to sample it.
struct TextureHandOver {
    TextureHandOver();
    void bind_and_draw() const;

    const Renderer renderer;
    Elsewhere loader{renderer};
    GLuint texture = 0;
};

// Tells test_object_findings.py to expect one more occurrence. A loop's findings can share a call site.
void planted(const char* what);
// Also shows that the layer's own questions to the driver raised none.
void require_no_gl_error();

GLuint generated(void(APIENTRY* generate)(GLsizei, GLuint*));
// These leave the object bound.
GLuint make_texture();
GLuint make_depth_texture();  // It has stencil too.
GLuint make_buffer(GLenum target = GL_ARRAY_BUFFER);
GLuint make_renderbuffer();
GLuint make_framebuffer(GLuint texture, GLenum target = GL_FRAMEBUFFER);
// To the bound 2D texture.
void upload();
void draw();
void compile_list(GLuint list, const std::function<void()>& commands);

// `code` has no #version line.
GLuint make_shader(GLenum stage, const std::string& code);
// A fragment shader that outputs `colour`, after a vertex shader that passes attribute 0 on.
GLuint make_program(const std::string& declarations = "", const std::string& colour = "vec4(1)");
GLuint make_compute_program(const std::string& declarations, const std::string& statement);
// Makes draw() read unit 0: by a program, or in a compatibility context by fixed function.
void sample_unit_0();
// Makes draw() read the bound array buffer.
void fetch_vertices();

GLsync make_fence();
GLsync flushed_fence();
void wait_on_server(GLsync fence);
void wait_on_client(GLsync fence);

}  // namespace scenario
