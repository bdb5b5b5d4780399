// The layer's files and stderr on Linux. No descriptor stays open, and no failure reaches the program.
#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

#include <climits>
#include <csignal>

#include "layer/platform.hpp"
#include "report/escape.hpp"

namespace sharecheck {
namespace {

constexpr int harmful_signals[] = {SIGPIPE, SIGXFSZ};

}  // namespace

platform::Harmless::Harmless() {
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state_);
    sigset_t both;
    sigemptyset(&both);
    for (const int signal : harmful_signals) sigaddset(&both, signal);
    pthread_sigmask(SIG_BLOCK, &both, &mask_);
    sigpending(&pending_);
}

platform::Harmless::~Harmless() {
    for (const int signal : harmful_signals) {
        sigset_t one;
        sigemptyset(&one);
        sigaddset(&one, signal);
        const timespec now{};
        if (!sigismember(&pending_, signal)) sigtimedwait(&one, nullptr, &now);
    }
    pthread_sigmask(SIG_SETMASK, &mask_, nullptr);
    pthread_setcancelstate(cancel_state_, nullptr);
}

std::string platform::absolute_path(const std::string& path) {
    char folder[PATH_MAX];
    return path.starts_with('/') || !getcwd(folder, sizeof folder) ? path : folder + ("/" + path);
}

bool platform::stderr_has_colour() { return isatty(STDERR_FILENO) && environment("TERM") != "dumb"; }

void platform::write_stderr(std::string_view text) {
    const Harmless harmless;
    // After a program closes stderr, the number goes to its next file or X connection. Those are close-on-exec.
    if (fcntl(STDERR_FILENO, F_GETFD) != 0) return;
    const std::string shown = without_log_marks(text);
    text = shown;
    while (!text.empty()) {
        const ssize_t written = write(STDERR_FILENO, text.data(), text.size());
        if (written < 0 && errno != EINTR) return;
        if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
    }
}

bool platform::file_exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

}  // namespace sharecheck
