#include "tests/zink/context_thread.hpp"

#include <EGL/eglext.h>
#include <GLES3/gl32.h>
#include <fmt/core.h>

#include <utility>

namespace zink {

Display::Display() : handle_(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr)) {
    if (!handle_ || !eglInitialize(handle_, nullptr, nullptr))
        throw Unavailable("Mesa's surfaceless EGL platform does not start");
}

Display::~Display() { eglTerminate(handle_); }

ContextThread::ContextThread(const Display& display, const ContextThread* share) : display_(display.handle()) {
    const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    context_ = eglCreateContext(display_, EGL_NO_CONFIG_KHR, share ? share->context_ : EGL_NO_CONTEXT, attributes);
    if (!context_) throw Unavailable("the driver gives no OpenGL ES 3 context");
    thread_ = std::thread(&ContextThread::serve, this);
}

ContextThread::~ContextThread() {
    std::unique_lock lock(mutex_);
    ending_ = true;
    lock.unlock();
    changed_.notify_one();
    thread_.join();
    eglDestroyContext(display_, context_);
}

void ContextThread::run(const std::function<void()>& job) {
    std::unique_lock lock(mutex_);
    job_ = std::packaged_task<void()>([&] {
        job();
        if (const GLenum error = glGetError()) throw std::runtime_error(fmt::format("GL error {:#x}", error));
    });
    std::future<void> done = job_.get_future();
    lock.unlock();
    changed_.notify_one();
    done.get();
}

void ContextThread::serve() {
    eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_);
    std::unique_lock lock(mutex_);
    while (true) {
        changed_.wait(lock, [&] { return ending_ || job_.valid(); });
        if (ending_) break;
        std::exchange(job_, {})();
    }
    eglReleaseThread();
}

}  // namespace zink
