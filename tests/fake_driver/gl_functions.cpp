// The stand-in's GL: it hands out names, describes the current context, and otherwise does nothing.
//
// With FAKE_DRIVER_RESET in the environment, a share group is reset when a context that asked to hear of resets
// first calls glGetGraphicsResetStatus.
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>

#include <cstdlib>

#include "tests/fake_driver/driver.hpp"

namespace fake_driver {
namespace {

GLuint reserve_names(GLsizei count) {
    const Context* context = current();
    return context ? context->group->last_name.fetch_add(count, std::memory_order_relaxed) + 1 : 0;
}

void generate_names(GLsizei count, GLuint* names) {
    const GLuint first = reserve_names(count);
    for (GLsizei index = 0; first && index < count; ++index) names[index] = first + index;
}

const char* describe(const Context& context, GLenum name) {
    switch (name) {
        case GL_VENDOR: return "sharecheck";
        case GL_RENDERER: return (context.config ? *context.config : configs[0]).renderer;
        case GL_VERSION:
            return context.client == Client::gl ? "4.5" : context.major < 3 ? "OpenGL ES 2.0" : "OpenGL ES 3.2";
        default: return "";
    }
}

}  // namespace

extern "C" {

const GLubyte* glGetString(GLenum name) {
    return current() ? reinterpret_cast<const GLubyte*>(describe(*current(), name)) : nullptr;
}

void glGetIntegerv(GLenum name, GLint* value) {
    if (current() && name == GL_CONTEXT_PROFILE_MASK)
        *value = current()->core ? GL_CONTEXT_CORE_PROFILE_BIT : GL_CONTEXT_COMPATIBILITY_PROFILE_BIT;
}

GLenum glGetGraphicsResetStatus() {
    const Context* context = current();
    const bool resets = context && context->lose_on_reset && std::getenv("FAKE_DRIVER_RESET");
    return resets && !context->group->was_reset.exchange(true) ? GL_GUILTY_CONTEXT_RESET : GL_NO_ERROR;
}
GLenum glGetGraphicsResetStatusARB() { return glGetGraphicsResetStatus(); }

GLsync glFenceSync(GLenum, GLbitfield) {
    static std::atomic<std::uintptr_t> last{0};
    constexpr std::uintptr_t spacing = 16;
    return current() ? reinterpret_cast<GLsync>(last.fetch_add(spacing, std::memory_order_relaxed) + spacing) : nullptr;
}
GLenum glClientWaitSync(GLsync sync, GLbitfield, GLuint64) {
    return current() && sync ? GL_ALREADY_SIGNALED : GL_WAIT_FAILED;
}

void glGenTextures(GLsizei count, GLuint* names) { generate_names(count, names); }
void glGenBuffers(GLsizei count, GLuint* names) { generate_names(count, names); }
GLuint glCreateProgram() { return reserve_names(1); }
GLenum glGetError() { return GL_NO_ERROR; }

void glBindBuffer(GLenum, GLuint) {}
void glBindTexture(GLenum, GLuint) {}
void glBufferData(GLenum, GLsizeiptr, const void*, GLenum) {}
void glClear(GLbitfield) {}
void glColor3f(GLfloat, GLfloat, GLfloat) {}
void glDeleteBuffers(GLsizei, const GLuint*) {}
void glDeleteProgram(GLuint) {}
void glDeleteSync(GLsync) {}
void glDeleteTextures(GLsizei, const GLuint*) {}
void glDisable(GLenum) {}
void glDrawArrays(GLenum, GLint, GLsizei) {}
void glEnable(GLenum) {}
void glEnableClientState(GLenum) {}
void glFinish() {}
void glFlush() {}
void glTexImage2D(GLenum, GLint, GLint, GLsizei, GLsizei, GLint, GLenum, GLenum, const void*) {}
void glTexParameteri(GLenum, GLenum, GLint) {}
void glUseProgram(GLuint) {}
void glVertexPointer(GLint, GLenum, GLsizei, const void*) {}
void glWaitSync(GLsync, GLbitfield, GLuint64) {}

}  // extern "C"
}  // namespace fake_driver
