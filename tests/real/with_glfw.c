// GLFW opens the GL libraries itself. USE_EGL in the environment makes it take EGL for GLX.
#define GL_GLEXT_PROTOTYPES
#define GLFW_INCLUDE_GLEXT
#include <GLFW/glfw3.h>
#include <pthread.h>

#define FIND_FUNCTION glfwGetProcAddress
#include "loader.h"

static void* load(void* window) {
    glfwMakeContextCurrent(window);
    upload();
    glfwMakeContextCurrent(NULL);
    return NULL;
}

int main(int count, char** arguments) {
    read_arguments(count, arguments);
    require(glfwInit(), "start GLFW");
    glfwWindowHint(GLFW_CONTEXT_CREATION_API, getenv("USE_EGL") ? GLFW_EGL_CONTEXT_API : GLFW_NATIVE_CONTEXT_API);
    GLFWwindow* window = glfwCreateWindow(32, 32, "renderer", NULL, NULL);
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    GLFWwindow* hidden = glfwCreateWindow(32, 32, "loader", NULL, window);
    require(window && hidden, "create the windows");
    glfwMakeContextCurrent(window);

    pthread_t loader;
    pthread_create(&loader, NULL, load, hidden);
    pthread_join(loader, NULL);
    draw();
    glfwSwapBuffers(window);
    glfwTerminate();
    return 0;
}
