// A loader thread uploads a texture, and on some drivers the GLFW window's first frame lacks it. Run it with the
// argument "fixed" for the fix.
#include <pthread.h>
#include <semaphore.h>

#include "start_glfw.h"

static bool with_fix;
static GLuint logo;
static GLsync uploaded;
static sem_t loaded, stop;

static void* load(void* hidden_window) {
    glfwMakeContextCurrent(hidden_window);
    logo = upload_logo();
    if (with_fix) {
        uploaded = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
        glFlush();
    }
    sem_post(&loaded);

    sem_wait(&stop);  // A real loader would wait here for its next job.
    glfwMakeContextCurrent(NULL);
    return NULL;
}

int main(int argc, char** argv) {
    with_fix = wants_fix(argc, argv);
    start_glfw();
    GLFWwindow* window = glfwCreateWindow(200, 200, "flicker", NULL, NULL);
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    GLFWwindow* hidden_window = glfwCreateWindow(16, 16, "loader", NULL, window);
    require(window && hidden_window, "create the windows");
    glfwMakeContextCurrent(window);
    LOAD_GL(glfwGetProcAddress);

    sem_init(&loaded, 0, 0);
    sem_init(&stop, 0, 0);
    pthread_t loader;
    require(pthread_create(&loader, NULL, load, hidden_window) == 0, "start the loader");

    sem_wait(&loaded);
    if (with_fix) {
        glWaitSync(uploaded, 0, GL_TIMEOUT_IGNORED);
        glDeleteSync(uploaded);
    }
    draw_logo(logo, "first frame");
    glfwSwapBuffers(window);

    sem_post(&stop);
    pthread_join(loader, NULL);
    glfwTerminate();
    return 0;
}
