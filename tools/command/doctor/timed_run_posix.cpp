#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <system_error>

#include "tools/command/doctor/timed_run.hpp"

namespace sharecheck::doctor {
namespace {

// The program has a process group of its own, which the terminal's signals do not reach, so we must take them.
class HeldSignals {
public:
    HeldSignals() : child_action_(std::signal(SIGCHLD, SIG_DFL)) {
        sigemptyset(&held_);
        for (const int number : {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM})
            if (struct sigaction action{}; sigaction(number, nullptr, &action) == 0 && action.sa_handler != SIG_IGN)
                sigaddset(&held_, number);
        sigprocmask(SIG_BLOCK, &held_, &given);
    }
    HeldSignals(const HeldSignals&) = delete;
    ~HeldSignals() {
        sigprocmask(SIG_SETMASK, &given, nullptr);
        std::signal(SIGCHLD, child_action_);
    }

    // Waits a moment, or until a process ends.
    bool is_told_to_stop() const {
        const timespec moment{0, 100'000'000};
        const int number = sigtimedwait(&held_, nullptr, &moment);
        return number > 0 && number != SIGCHLD;
    }

    sigset_t given{};

private:
    sigset_t held_{};
    sighandler_t child_action_;
};

std::vector<char*> pointers_to(const std::vector<std::string>& words) {
    std::vector<char*> pointers;
    pointers.reserve(words.size() + 1);
    for (const std::string& word : words) pointers.push_back(const_cast<char*>(word.c_str()));
    pointers.push_back(nullptr);
    return pointers;
}

pid_t start_in_own_group(const TimedRun& run, const sigset_t& mask) {
    std::vector<std::string> variables{"TMPDIR=" + run.temporary_folder.string()};
    for (char** next = environ; *next; ++next)
        if (const std::string_view each = *next; !each.starts_with("SHARECHECK_") && !each.starts_with("TMPDIR="))
            variables.emplace_back(each);
    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, run.output.c_str(), O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_addopen(&streams, STDERR_FILENO, run.errors.c_str(), O_WRONLY | O_CREAT, 0600);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &mask);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
    pid_t pid = 0;
    const int cause = posix_spawn(&pid, run.command[0].c_str(), &streams, &attributes, pointers_to(run.command).data(),
                                  pointers_to(variables).data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&streams);
    if (cause != 0) throw std::system_error(cause, std::generic_category(), "cannot run " + run.command[0]);
    return pid;
}

// It is left unreaped, so that the id of its group stays ours.
std::optional<int> status_of(pid_t pid) {
    siginfo_t end{};
    if (waitid(P_PID, static_cast<id_t>(pid), &end, WEXITED | WNOHANG | WNOWAIT) != 0 || end.si_pid == 0)
        return std::nullopt;
    return end.si_code == CLD_EXITED ? end.si_status : 128 + end.si_status;
}

}  // namespace

std::optional<int> run_timed(const TimedRun& run) {
    const HeldSignals signals;
    const auto deadline = std::chrono::steady_clock::now() + run.limit;
    const pid_t pid = start_in_own_group(run, signals.given);
    std::optional<int> status;
    bool interrupted = false;
    while (!status && !interrupted && std::chrono::steady_clock::now() < deadline) {
        interrupted = signals.is_told_to_stop();
        status = status_of(pid);
    }
    kill(-pid, SIGKILL);
    // One that hangs inside the kernel's driver may never end.
    waitpid(pid, nullptr, WNOHANG);
    if (interrupted) throw Interrupted();
    return status;
}

}  // namespace sharecheck::doctor
