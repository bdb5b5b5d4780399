// Two GLFW windows draw one texture, and it is black in the second. Run it with the argument "fixed" for the fix.
#include "start_glfw.h"

int main(int argc, char** argv) {
    const bool with_fix = wants_fix(argc, argv);
    start_glfw();
    GLFWwindow* first = glfwCreateWindow(200, 200, "first", NULL, NULL);
    GLFWwindow* second = glfwCreateWindow(200, 200, "second", NULL, with_fix ? first : NULL);
    require(first && second, "create the windows");

    glfwMakeContextCurrent(first);
    LOAD_GL(glfwGetProcAddress);
    const GLuint logo = upload_logo();
    glFinish();  // Another context may use the texture only once the upload is complete.
    draw_logo(logo, "first window");
    glfwSwapBuffers(first);

    glfwMakeContextCurrent(second);
    draw_logo(logo, "second window");
    glfwSwapBuffers(second);

    glfwTerminate();
    return 0;
}
