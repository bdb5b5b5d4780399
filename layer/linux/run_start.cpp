#include "layer/linux/run_start.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <chrono>
#include <ctime>
#include <optional>
#include <system_error>

#include "report/files.hpp"
#include "session/process_status.hpp"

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
    int parent = 0;
    nanoseconds started{};  // Since the boot, rounded up.
};

Origin origin_from(std::string_view status) {
    const nanoseconds tick = nanoseconds(std::chrono::seconds(1)) / sysconf(_SC_CLK_TCK);
    return {session::number_in<int>(status, session::StatusField::parent),
            (session::number_in<std::int64_t>(status, session::StatusField::start_time) + 1) * tick};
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
