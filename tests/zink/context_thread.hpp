// An EGL context that is current on a thread of its own. Only the thread that made this object may use it.
#pragma once

#include <EGL/egl.h>

#include <condition_variable>
#include <functional>
#include <future>
#include <mutex>
#include <stdexcept>
#include <thread>

namespace zink {

// This machine cannot give us a context on zink.
struct Unavailable : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// Mesa's surfaceless display.
class Display {
public:
    Display();
    ~Display();
    Display(const Display&) = delete;
    Display& operator=(const Display&) = delete;

    EGLDisplay handle() const { return handle_; }

private:
    EGLDisplay handle_;
};

class ContextThread {
public:
    ContextThread(const Display& display, const ContextThread* share);
    ~ContextThread();

    // Returns when the context's thread has done the job. Throws what the job threw, or for a GL error.
    void run(const std::function<void()>& job);

private:
    void serve();

    EGLDisplay display_;
    EGLContext context_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::packaged_task<void()> job_;
    bool ending_ = false;
    std::thread thread_;
};

}  // namespace zink
