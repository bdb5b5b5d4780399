// A loader thread uploads a texture in a shared context, and the main thread shows it. It needs no display.
//
// With FIXED=0 the loader only tells the main thread that it is done. The upload may still sit in the loader's command
// queue, so some drivers show the old pixels. With FIXED=1 it hands over a fence as well.
// Given a file name, the demo saves what it has shown there, as a PPM image.
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl32.h>
#include <pthread.h>

#include <cstdio>
#include <future>
#include <thread>

#include "logo.hpp"

namespace {

struct Upload {
    GLuint texture = 0;
    GLsync fence = nullptr;
};

Upload upload_logo() {
    const Logo logo = paint_logo();
    // Through a pixel buffer, so that the GPU does the copying.
    GLuint pixels = 0;
    glGenBuffers(1, &pixels);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, pixels);
    glBufferData(GL_PIXEL_UNPACK_BUFFER, sizeof logo, logo.data(), GL_STREAM_DRAW);

    Upload upload;
    glGenTextures(1, &upload.texture);
    glBindTexture(GL_TEXTURE_2D, upload.texture);
    glObjectLabel(GL_TEXTURE, upload.texture, -1, "logo");
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, logo_side, logo_side, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
#if FIXED
    upload.fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glFlush();
#endif
    return upload;
}

// A framebuffer that stands in for a window.
GLuint bind_window() {
    GLuint pixels = 0, window = 0;
    glGenRenderbuffers(1, &pixels);
    glBindRenderbuffer(GL_RENDERBUFFER, pixels);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, logo_side, logo_side);
    glGenFramebuffers(1, &window);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, window);
    glFramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, pixels);
    return window;
}

Logo show_logo(const Upload& upload) {
#if FIXED
    glWaitSync(upload.fence, 0, GL_TIMEOUT_IGNORED);
    glDeleteSync(upload.fence);
#endif
    const GLuint window = bind_window();
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, upload.texture, 0);
    glBlitFramebuffer(0, 0, logo_side, logo_side, 0, 0, logo_side, logo_side, GL_COLOR_BUFFER_BIT, GL_NEAREST);

    glBindFramebuffer(GL_READ_FRAMEBUFFER, window);
    Logo logo{};
    glReadPixels(0, 0, logo_side, logo_side, GL_RGBA, GL_UNSIGNED_BYTE, logo.data());
    std::printf("the logo's corner is (%d, %d, %d)\n", logo[0].red, logo[0].green, logo[0].blue);
    return logo;
}

}  // namespace

int main(int count, char** arguments) {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
    const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    const bool ready = display && eglInitialize(display, nullptr, nullptr);
    EGLContext main_context =
        ready ? eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes) : nullptr;
    if (!main_context) {
        std::fputs("the demo needs Mesa's surfaceless EGL platform\n", stderr);
        return 3;
    }
    EGLContext loader_context = eglCreateContext(display, EGL_NO_CONFIG_KHR, main_context, attributes);
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, main_context);

    std::promise<Upload> loaded;
    std::promise<void> quit;
    std::thread loader([&] {
        pthread_setname_np(pthread_self(), "loader");
        eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, loader_context);
        loaded.set_value(upload_logo());
        quit.get_future().wait();
        eglReleaseThread();
    });
    const Logo logo = show_logo(loaded.get_future().get());
    quit.set_value();
    loader.join();

    eglReleaseThread();
    eglDestroyContext(display, loader_context);
    eglDestroyContext(display, main_context);
    eglTerminate(display);
    if (count > 1 && !save_logo(logo, arguments[1])) {
        std::perror(arguments[1]);
        return 3;
    }
}
