// A program for the trimming tools. A loader context fills a texture during frame 0, and a second context draws with
// it in frames 1 to 7. A fence orders the two, unless the argument is "unsynchronised".
#define GL_GLEXT_PROTOTYPES
#include <GL/glx.h>

#include <cstdio>
#include <string_view>
#include <thread>

namespace {

constexpr int frames = 8;

void draw_with(GLuint texture) {
    glEnable(GL_TEXTURE_2D);
    glBindTexture(GL_TEXTURE_2D, texture);
    glBegin(GL_TRIANGLES);
    glVertex2f(0, 0);
    glVertex2f(1, 0);
    glVertex2f(0, 1);
    glEnd();
}

}  // namespace

int main(int argc, char** argv) {
    const bool synchronises = argc < 2 || std::string_view(argv[1]) != "unsynchronised";
    XInitThreads();
    Display* display = XOpenDisplay(nullptr);
    const int wanted[] = {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, GLX_DOUBLEBUFFER, True, None};
    int count = 0;
    GLXFBConfig* configs = display ? glXChooseFBConfig(display, DefaultScreen(display), wanted, &count) : nullptr;
    if (count == 0) {
        std::fputs("streamed_frames: no display, or no config for pbuffers\n", stderr);
        return 1;
    }
    const int size[] = {GLX_PBUFFER_WIDTH, 16, GLX_PBUFFER_HEIGHT, 16, None};
    const GLXPbuffer shown = glXCreatePbuffer(display, *configs, size);
    const GLXPbuffer hidden = glXCreatePbuffer(display, *configs, size);
    GLXContext painter = glXCreateNewContext(display, *configs, GLX_RGBA_TYPE, nullptr, True);
    GLXContext loader = glXCreateNewContext(display, *configs, GLX_RGBA_TYPE, painter, True);

    GLuint texture = 0;
    glXMakeCurrent(display, shown, painter);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    glFinish();

    GLsync loaded = nullptr;
    std::thread([&] {
        glXMakeCurrent(display, hidden, loader);
        glBindTexture(GL_TEXTURE_2D, texture);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, "rgba");
        if (synchronises) loaded = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
        glXMakeCurrent(display, None, nullptr);
    }).join();
    glXSwapBuffers(display, shown);

    if (synchronises) glWaitSync(loaded, 0, GL_TIMEOUT_IGNORED);
    for (int frame = 1; frame < frames; ++frame) {
        draw_with(texture);
        glXSwapBuffers(display, shown);
    }
    glXMakeCurrent(display, None, nullptr);
    glXDestroyContext(display, loader);
    glXDestroyContext(display, painter);
    XFree(static_cast<void*>(configs));
    XCloseDisplay(display);
}
