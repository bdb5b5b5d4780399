// The parts of platform.hpp that sit on the path of ordinary calls, or that are types. Included only by it.
#pragma once

#include <cerrno>
#include <csignal>

#include "rules/contexts/window_call.hpp"

#define SHARECHECK_CALL
#define SHARECHECK_EXPORT __attribute__((visibility("default")))

namespace sharecheck {

// A preloaded library has its thread-locals in the static block, one load away.
extern "C" __attribute__((tls_model("initial-exec"),
                          visibility("hidden"))) constinit thread_local ThreadLocals sharecheck_locals;

namespace platform {

inline ThreadLocals& locals() { return sharecheck_locals; }

// The frames themselves prove how far a coroutine's stack reaches.
inline std::uintptr_t stack_identity() { return 0; }

// An ordinary GL call does nothing that sets errno.
struct [[maybe_unused]] KeepLastError {};

class KeepErrno {
public:
    KeepErrno() = default;
    KeepErrno(const KeepErrno&) = delete;
    ~KeepErrno() { errno = saved_; }

private:
    int saved_ = errno;
};

// Our own dl* calls would wipe a message that the program has yet to read, so it is put aside for our dlerror.
class KeepErrors {
public:
    KeepErrors();
    ~KeepErrors();

private:
    KeepErrno errno_;
};

// A broken pipe or a file size limit would kill the program with a signal, and a write is a cancellation point.
class Harmless {
public:
    Harmless();
    Harmless(const Harmless&) = delete;
    ~Harmless();

private:
    KeepErrno errno_;
    sigset_t mask_{}, pending_{};
    int cancel_state_ = 0;
};

// GLX refuses a call with an X error, which may arrive during the call or long after it.
class RefusalWatch {
public:
    RefusalWatch(const WindowMeaning& meaning, Word display);
    RefusalWatch(const RefusalWatch&) = delete;
    ~RefusalWatch();

    // Right before the call goes to the driver.
    void start(const OpenFindings& findings);
    // `told` is what the call's result says.
    DriverAnswer answer(DriverAnswer told);

    // From Xlib, for an error on the calling thread. Returns true when it belongs to this call.
    bool notice(const void* display, unsigned long serial, unsigned request_code);

private:
    void* display_ = nullptr;
    bool closes_ = false, result_decides_ = false, refused_ = false;
    unsigned long last_request_before_ = 0;
    const OpenFindings* findings_ = nullptr;
};

}  // namespace platform
}  // namespace sharecheck
