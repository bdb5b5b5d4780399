#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <system_error>

#include "report/escape.hpp"
#include "report/files.hpp"
#include "tools/command/console.hpp"
#include "tools/command/diagnostics.hpp"

namespace sharecheck {
namespace {

bool out_of_room = false;

}  // namespace

void guard_streams() {
    // Otherwise the next file that we open would take the number, and receive the findings.
    for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
        if (fcntl(descriptor, F_GETFD) < 0) open("/dev/null", O_RDONLY | O_CLOEXEC);

    // A handler ends at exec, whereas SIG_IGN would pass to the program.
    for (const int number : {SIGPIPE, SIGXFSZ}) {
        struct sigaction action {};
        if (sigaction(number, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
        action.sa_handler = [](int) {};
        action.sa_flags = SA_RESTART;
        sigaction(number, &action, nullptr);
    }
}

std::vector<std::string> command_arguments(int count, char** arguments) {
    return {arguments + (count > 0), arguments + count};
}

std::vector<std::string> expand_wildcards(std::vector<std::string> files) { return files; }

bool is_terminal(Stream stream) { return isatty(static_cast<int>(stream)); }

bool wants_colour(Stream stream) {
    const char* no_colour = std::getenv("NO_COLOR");
    const char* terminal = std::getenv("TERM");
    if ((no_colour && *no_colour) || (terminal && std::string_view(terminal) == "dumb")) return false;
    return is_terminal(stream);
}

void write_to(Stream stream, std::string_view text) {
    try {
        write_atomically(stream == Stream::out ? "/dev/fd/1" : "/dev/fd/2", without_log_marks(text));
    } catch (const std::system_error& error) {
        diagnose(error.what());
        const int cause = error.code().value();
        if (stream == Stream::out && (cause == ENOSPC || cause == EDQUOT || cause == EFBIG)) out_of_room = true;
    }
}

bool stdout_ran_out_of_room() { return out_of_room; }

}  // namespace sharecheck
