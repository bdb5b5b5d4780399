#include <fcntl.h>
#include <sys/file.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>

#include "tools/command/diagnostics.hpp"
#include "tools/launch/child.hpp"
#include "tools/launch/preload.hpp"

namespace sharecheck {
namespace {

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
            const ElfProgram& program) {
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
        if (program.obstacle)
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
    if (cause == ENOEXEC && program.obstacle) throw UsageError("the layer cannot load: " + *program.obstacle);
    if (cause == ENOENT && access(find_program(command[0]).c_str(), F_OK) == 0)
        throw LaunchError(
            "cannot run " + command[0] + ": its interpreter does not exist (does its #! line end with CRLF?)",
            not_found);
    throw LaunchError("cannot run " + command[0] + ": " + std::strerror(cause),
                      cause == ENOENT ? not_found : not_executable);
}

}  // namespace

struct Child::State {
    ElfProgram program;
    pid_t pid = 0;
    std::optional<int> status;
    bool has_children = true, told_to_stop = false;
};

Child::Child(const RunOptions& options, const std::filesystem::path& session) : state_(std::make_unique<State>()) {
    state_->program = inspect_program(find_program(options.command[0]));
    const auto variables = preload_environment(options, state_->program, session);
    diagnose("LD_PRELOAD=" + variables.at("LD_PRELOAD"));
    // Orphans then come to us, so that a launcher that leaves the real program behind does not end the run.
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    state_->pid = spawn(options.command, variables, state_->program);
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

std::optional<int> Child::status() const { return state_->status; }
bool Child::awaits_descendants() const { return state_->has_children && !state_->told_to_stop; }
std::optional<std::string> Child::obstacle() const { return state_->program.obstacle; }
std::vector<std::string> Child::unchecked_descendants() const { return {}; }

bool has_writer(const std::filesystem::path& journal, std::uint32_t) {
    const int file = open(journal.c_str(), O_RDONLY | O_CLOEXEC);
    const bool locked = file >= 0 && flock(file, LOCK_EX | LOCK_NB) != 0;
    if (file >= 0) close(file);
    return locked;
}

}  // namespace sharecheck
