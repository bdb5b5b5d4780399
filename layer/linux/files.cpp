// The layer's files and stderr on Linux. No descriptor stays open, and no failure reaches the program.
#include <fcntl.h>
#include <pthread.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <climits>
#include <csignal>
#include <system_error>

#include "layer/platform.hpp"
#include "report/files.hpp"

namespace sharecheck {
namespace {

// A broken pipe or a file size limit would kill the program with a signal, and a write is a cancellation point.
class Harmless {
public:
    Harmless() {
        pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state_);
        sigset_t both;
        sigemptyset(&both);
        for (const int signal : signals) sigaddset(&both, signal);
        pthread_sigmask(SIG_BLOCK, &both, &mask_);
        sigpending(&pending_);
    }
    Harmless(const Harmless&) = delete;

    ~Harmless() {
        for (const int signal : signals) {
            sigset_t one;
            sigemptyset(&one);
            sigaddset(&one, signal);
            const timespec now{};
            if (!sigismember(&pending_, signal)) sigtimedwait(&one, nullptr, &now);
        }
        pthread_sigmask(SIG_SETMASK, &mask_, nullptr);
        pthread_setcancelstate(cancel_state_, nullptr);
    }

private:
    static constexpr int signals[] = {SIGPIPE, SIGXFSZ};
    platform::KeepErrno errno_;
    sigset_t mask_{}, pending_{};
    int cancel_state_ = 0;
};

}  // namespace

std::string platform::absolute_path(const std::string& path) {
    char folder[PATH_MAX];
    return path.starts_with('/') || !getcwd(folder, sizeof folder) ? path : folder + ("/" + path);
}

bool platform::stderr_has_colour() { return isatty(STDERR_FILENO) && environment("TERM") != "dumb"; }

void platform::write_stderr(std::string_view text) {
    const Harmless harmless;
    // After a program closes stderr, the number goes to its next file or X connection. Those are close-on-exec.
    if (fcntl(STDERR_FILENO, F_GETFD) != 0) return;
    while (!text.empty()) {
        const ssize_t written = write(STDERR_FILENO, text.data(), text.size());
        if (written < 0 && errno != EINTR) return;
        if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
    }
}

bool platform::write_file(const std::string& path, std::string_view content) {
    const Harmless harmless;
    try {
        write_atomically(path, content);
        return true;
    } catch (const std::system_error&) {
        return false;
    }
}

bool platform::file_exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

void platform::make_folder(const std::string& path) { mkdir(path.c_str(), S_IRWXU); }

void* platform::map_file(const std::string& path, Mapping how, std::uint64_t offset, std::size_t size) {
    const Harmless harmless;
    const int file =
        open(path.c_str(), O_RDWR | O_CLOEXEC | (how == Mapping::create ? O_CREAT | O_EXCL : 0), S_IRUSR | S_IWUSR);
    if (file < 0) return nullptr;
    // A store to a page that has no room on the disk would raise SIGBUS.
    const bool has_room =
        how == Mapping::existing || posix_fallocate(file, static_cast<off_t>(offset), static_cast<off_t>(size)) == 0;
    void* mapping = has_room ? mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, static_cast<off_t>(offset))
                             : MAP_FAILED;
    // The mapping keeps the lock, which tells the command that the journal may still grow.
    if (how == Mapping::create) flock(file, LOCK_SH);
    close(file);
    return mapping == MAP_FAILED ? nullptr : mapping;
}

}  // namespace sharecheck
