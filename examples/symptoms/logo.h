// The OpenGL part of the GLFW and SDL examples: an orange texture, the logo, and a function that draws it.
// It needs OpenGL 3.3, core profile.
#pragma once

#include <GL/glcorearb.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A loader in small. Like glad, it keeps a pointer for each function, and LOAD_GL asks the toolkit for them.
#define EACH_GL_FUNCTION(DO, find)                              \
    DO(find, PFNGLATTACHSHADERPROC, glAttachShader)             \
    DO(find, PFNGLBINDTEXTUREPROC, glBindTexture)               \
    DO(find, PFNGLBINDVERTEXARRAYPROC, glBindVertexArray)       \
    DO(find, PFNGLCOMPILESHADERPROC, glCompileShader)           \
    DO(find, PFNGLCREATEPROGRAMPROC, glCreateProgram)           \
    DO(find, PFNGLCREATESHADERPROC, glCreateShader)             \
    DO(find, PFNGLDELETEPROGRAMPROC, glDeleteProgram)           \
    DO(find, PFNGLDELETESHADERPROC, glDeleteShader)             \
    DO(find, PFNGLDELETESYNCPROC, glDeleteSync)                 \
    DO(find, PFNGLDELETETEXTURESPROC, glDeleteTextures)         \
    DO(find, PFNGLDELETEVERTEXARRAYSPROC, glDeleteVertexArrays) \
    DO(find, PFNGLDRAWARRAYSPROC, glDrawArrays)                 \
    DO(find, PFNGLFENCESYNCPROC, glFenceSync)                   \
    DO(find, PFNGLFINISHPROC, glFinish)                         \
    DO(find, PFNGLFLUSHPROC, glFlush)                           \
    DO(find, PFNGLGENTEXTURESPROC, glGenTextures)               \
    DO(find, PFNGLGENVERTEXARRAYSPROC, glGenVertexArrays)       \
    DO(find, PFNGLLINKPROGRAMPROC, glLinkProgram)               \
    DO(find, PFNGLREADPIXELSPROC, glReadPixels)                 \
    DO(find, PFNGLSHADERSOURCEPROC, glShaderSource)             \
    DO(find, PFNGLTEXIMAGE2DPROC, glTexImage2D)                 \
    DO(find, PFNGLUSEPROGRAMPROC, glUseProgram)                 \
    DO(find, PFNGLWAITSYNCPROC, glWaitSync)
#define DECLARE_FUNCTION(find, Type, name) static Type name;
#define LOAD_FUNCTION(find, Type, name) name = (Type)find(#name);
#define LOAD_GL(find) EACH_GL_FUNCTION(LOAD_FUNCTION, find)
EACH_GL_FUNCTION(DECLARE_FUNCTION, unused)

static inline bool wants_fix(int argc, char** argv) { return argc > 1 && strcmp(argv[1], "fixed") == 0; }

static inline void require(bool succeeded, const char* what) {
    if (succeeded) return;
    fprintf(stderr, "could not %s\n", what);
    exit(3);
}

static inline GLuint upload_logo(void) {
    static const GLubyte orange[] = {255, 128, 0, 255};
    GLuint logo = 0;
    glGenTextures(1, &logo);
    glBindTexture(GL_TEXTURE_2D, logo);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, orange);
    return logo;
}

static inline void add_shader(GLuint program, GLenum stage, const char* source) {
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);  // NOLINT(modernize-use-nullptr): C programs include this too.
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

// Fills the window with the logo, and prints the colour that came out. It makes its own program and vertex array each
// time, so that the logo is the only object that passes between contexts.
static inline void draw_logo(GLuint logo, const char* label) {
    const GLuint program = glCreateProgram();
    add_shader(program, GL_VERTEX_SHADER,
               "#version 330 core\n"
               "void main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }");
    add_shader(program, GL_FRAGMENT_SHADER,
               "#version 330 core\n"
               "uniform sampler2D logo;\n"
               "out vec4 colour;\n"
               "void main() { colour = texture(logo, vec2(0.5)); }");
    glLinkProgram(program);
    glUseProgram(program);
    GLuint vertex_array = 0;
    glGenVertexArrays(1, &vertex_array);
    glBindVertexArray(vertex_array);

    glBindTexture(GL_TEXTURE_2D, logo);
    glDrawArrays(GL_TRIANGLES, 0, 3);

    GLubyte pixel[4] = {0};
    glReadPixels(8, 8, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    printf("%s: %d %d %d\n", label, pixel[0], pixel[1], pixel[2]);
    fflush(stdout);
    glDeleteVertexArrays(1, &vertex_array);
    glDeleteProgram(program);
}
