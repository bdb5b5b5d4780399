// A loader thread uploads a texture in a shared context, and the main thread reads it back. It needs no display.
//
// With FIXED=0 the loader only tells the main thread that it is done. The upload may still sit in the loader's command
// queue, so some drivers show the old pixels. With FIXED=1 it hands over a fence as well.
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl32.h>
#include <pthread.h>

#include <cstdio>
#include <future>
#include <thread>

namespace {

struct Upload {
    GLuint texture = 0;
    GLsync fence = nullptr;
};

Upload upload_logo() {
    const GLubyte orange[] = {255, 128, 0, 255};
    Upload upload;
    glGenTextures(1, &upload.texture);
    glBindTexture(GL_TEXTURE_2D, upload.texture);
    glObjectLabel(GL_TEXTURE, upload.texture, -1, "logo");
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, orange);
#if FIXED
    upload.fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glFlush();
#endif
    return upload;
}

void show_logo(const Upload& upload) {
#if FIXED
    glWaitSync(upload.fence, 0, GL_TIMEOUT_IGNORED);
    glDeleteSync(upload.fence);
#endif
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, upload.texture, 0);
    GLubyte pixel[4] = {};
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    std::printf("the logo is (%d, %d, %d)\n", pixel[0], pixel[1], pixel[2]);
}

}  // namespace

int main() {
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
    show_logo(loaded.get_future().get());
    quit.set_value();
    loader.join();

    eglReleaseThread();
    eglDestroyContext(display, loader_context);
    eglDestroyContext(display, main_context);
    eglTerminate(display);
}
