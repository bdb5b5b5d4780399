// A destructor deletes a texture after glfwTerminate. Run it with the argument "fixed" for the fix.
#include <memory>

#include "start_glfw.h"

struct Scene {
    GLuint logo = upload_logo();
    ~Scene() { glDeleteTextures(1, &logo); }
};

int main(int argc, char** argv) {
    const bool with_fix = wants_fix(argc, argv);
    start_glfw();
    GLFWwindow* window = glfwCreateWindow(200, 200, "closing", nullptr, nullptr);
    require(window, "create the window");
    glfwMakeContextCurrent(window);
    LOAD_GL(glfwGetProcAddress);

    auto scene = std::make_unique<Scene>();
    draw_logo(scene->logo, "last frame");
    glfwSwapBuffers(window);

    if (with_fix) scene.reset();
    glfwTerminate();
    return 0;  // Without the fix, ~Scene runs here.
}
