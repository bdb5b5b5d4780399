#include "layer/linux/run_start.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <charconv>
#include <chrono>
#include <ctime>
#include <optional>
#include <system_error>

#include "report/files.hpp"
#include "session/variables.hpp"

namespace sharecheck {
namespace {

using std::chrono::nanoseconds;

nanoseconds length_of(timespec time) { return std::chrono::seconds(time.tv_sec) + nanoseconds(time.tv_nsec); }

nanoseconds now_on(clockid_t clock) {
    timespec now{};
    clock_gettime(clock, &now);
    return length_of(now);
}

struct Origin {
    long long parent = 0;
    nanoseconds started{};  // Since the boot, rounded up.
};

// The fields are numbered as in proc_pid_stat(5).
Origin origin_from(std::string_view status) {
    const auto field = [&](int number) {
        std::string_view rest = status.substr(status.rfind(')') + 1);
        for (int skipped = 2; skipped < number; ++skipped) session::take_item(rest, " ");
        long long value = 0;
        std::from_chars(rest.data(), rest.data() + rest.size(), value);
        return value;
    };
    const nanoseconds tick = nanoseconds(std::chrono::seconds(1)) / sysconf(_SC_CLK_TCK);
    return {field(4), (field(22) + 1) * tick};
}

std::optional<Origin> member_of_run(const std::string& process) {
    const std::string folder = "/proc/" + process;
    try {
        const std::string variables = '\0' + read_file(folder + "/environ");
        if (variables.find('\0' + std::string("SHARECHECK_REPORT=")) == std::string::npos) return std::nullopt;
        return origin_from(read_file(folder + "/stat"));
    } catch (const std::system_error&) {
        return std::nullopt;
    }
}

}  // namespace

bool was_written_in_this_run(const std::string& path) {
    std::optional<nanoseconds> started;
    for (auto each = member_of_run("self"); each; each = member_of_run(std::to_string(each->parent)))
        started = each->started;
    struct stat file {};
    return started && stat(path.c_str(), &file) == 0 &&
           now_on(CLOCK_REALTIME) - length_of(file.st_mtim) <= now_on(CLOCK_BOOTTIME) - *started;
}

}  // namespace sharecheck
