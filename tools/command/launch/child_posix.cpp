#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>

#include "session/executable.hpp"
#include "tools/command/diagnostics.hpp"
#include "tools/command/launch/child.hpp"
#include "tools/command/launch/elf_program.hpp"
#include "tools/command/launch/preload.hpp"
#include "tools/command/launch/roll_call.hpp"

namespace sharecheck {
namespace {

using session::Obstacle;

constexpr int not_executable = 126, not_found = 127;

sigset_t watched_signals() {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int signal : {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGABRT})
        sigaddset(&signals, signal);
    for (int signal = SIGRTMIN; signal <= SIGRTMAX; ++signal) sigaddset(&signals, signal);
    return signals;
}

// Returns the child's id. The child starts with the signal state that we were given.
pid_t spawn(const std::vector<std::string>& command, const std::map<std::string, std::string>& variables,
            const std::string& obstacle) {
    std::vector<char*> arguments;
    arguments.reserve(command.size() + 1);
    for (const std::string& argument : command) arguments.push_back(const_cast<char*>(argument.c_str()));
    arguments.push_back(nullptr);

    const sigset_t signals = watched_signals();
    sigset_t given_mask;
    sigprocmask(SIG_BLOCK, &signals, &given_mask);
    const auto given_action = std::signal(SIGCHLD, SIG_DFL);
    int failure[2];
    const pid_t pid = pipe2(failure, O_CLOEXEC) == 0 ? fork() : -1;
    if (pid < 0) throw UsageError(std::string("cannot start a process: ") + std::strerror(errno));
    if (pid == 0) {
        for (const auto& [name, value] : variables) setenv(name.c_str(), value.c_str(), 1);
        std::signal(SIGCHLD, given_action);
        sigprocmask(SIG_SETMASK, &given_mask, nullptr);
        // execvp would hand a binary that the kernel cannot run to the shell.
        if (!obstacle.empty())
            execv(find_program(command[0]).c_str(), arguments.data());
        else
            execvp(arguments[0], arguments.data());
        const int cause = errno;
        _exit(write(failure[1], &cause, sizeof cause) < 0 ? not_executable : not_found);
    }
    close(failure[1]);
    int cause = 0;
    const bool failed = read(failure[0], &cause, sizeof cause) > 0;
    close(failure[0]);
    if (!failed) return pid;
    waitpid(pid, nullptr, 0);
    if (cause == ENOEXEC && !obstacle.empty()) throw UsageError("the layer cannot load: " + obstacle);
    if (cause == ENOENT && access(find_program(command[0]).c_str(), F_OK) == 0)
        throw LaunchError(
            "cannot run " + command[0] + ": its interpreter does not exist (does its #! line end with CRLF?)",
            not_found);
    throw LaunchError("cannot run " + command[0] + ": " + std::strerror(cause),
                      cause == ENOENT ? not_found : not_executable);
}

}  // namespace

std::filesystem::path own_program() { return std::filesystem::read_symlink("/proc/self/exe"); }

std::optional<int> serve_other_build(const std::vector<std::string>&) { return std::nullopt; }

struct Child::State {
    std::string program;
    Obstacle obstacle = Obstacle::unknown;
    std::optional<Api> recorded_api;
    pid_t pid = 0;
    std::optional<int> status;
    bool has_children = true, told_to_stop = false;
};

Child::Child(const RunOptions& options, const Session& session) : state_(std::make_unique<State>()) {
    State& state = *state_;
    const std::string path = find_program(options.command[0]);
    find_layers(session);
    const session::Executable file(path.c_str(), session.layers());
    const std::string binary = *file.interpreter ? file.interpreter : path;
    state.obstacle = file.obstacle;
    state.program = file.obstacle == Obstacle::unknown ? path : binary;
    if (!options.capture.empty()) state.recorded_api = choose_recorded_api(options, binary);
    auto variables = preload_environment(options, state.recorded_api, file.processor, session);
    diagnose("LD_PRELOAD=" + variables.at("LD_PRELOAD"));
    // Its loader would refuse to start it.
    if (file.obstacle == Obstacle::other_libc) variables.clear();
    // Orphans then come to us, so that a launcher that leaves the real program behind does not end the run.
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    const std::string obstacle = file.obstacle == Obstacle::unknown ? "" : binary + ' ' + cause_of(file.obstacle);
    state.pid = spawn(options.command, variables, obstacle);
}

Child::~Child() = default;

void Child::wait(std::chrono::milliseconds longest) {
    State& state = *state_;
    const sigset_t signals = watched_signals();
    const timespec timeout{longest.count() / 1000, longest.count() % 1000 * 1'000'000};
    siginfo_t signal{};
    if (sigtimedwait(&signals, &signal, &timeout) > 0 && signal.si_signo != SIGCHLD) {
        // The terminal sends its signals to the program as well.
        if (!state.status && signal.si_code != SI_KERNEL && signal.si_pid != state.pid)
            kill(state.pid, signal.si_signo);
        state.told_to_stop = state.status.has_value();
    }
    int status = 0;
    pid_t ended = 0;
    while ((ended = waitpid(-1, &status, WNOHANG)) > 0)
        if (ended == state.pid) state.status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
    state.has_children = ended == 0;
}

std::uint32_t Child::pid() const { return static_cast<std::uint32_t>(state_->pid); }
std::string Child::program() const { return state_->program; }
Obstacle Child::obstacle() const { return state_->obstacle; }
std::optional<Api> Child::recorded_api() const { return state_->recorded_api; }
std::optional<int> Child::status() const { return state_->status; }
bool Child::may_have_descendants() const { return state_->has_children; }
bool Child::is_told_to_stop() const { return state_->told_to_stop; }

}  // namespace sharecheck
