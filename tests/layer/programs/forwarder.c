/* A library that exports GL functions, and forwards them to the system's by dlsym. */
#include <dlfcn.h>

#include "context.h"

#define FORWARD(name) ((__typeof__(&(name)))dlsym(dlopen("libGLESv2.so.2", RTLD_NOW), #name))

const GLubyte* glGetString(GLenum name) { return FORWARD(glGetString)(name); }
void glClearColor(GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha) {
    FORWARD(glClearColor)(red, green, blue, alpha);
}
