#include "tools/command/launch/roll_call.hpp"

#include <fmt/format.h>

#include "report/site.hpp"

namespace sharecheck {

using session::News;
using session::Obstacle;

std::string cause_of(Obstacle obstacle) {
#ifdef _WIN32
    if (obstacle == Obstacle::is_foreign) return "runs ARM64 or other ARM code, and the layer is for x86 and x64";
#endif
    switch (obstacle) {
        case Obstacle::is_static: return "is statically linked";
        case Obstacle::is_32_bit:
            return "is built for another architecture (32-bit), and the i386 layer is not installed";
        case Obstacle::is_foreign: return "is built for another architecture, for which no layer is installed";
        case Obstacle::privileged: return "is setuid, setgid or has capabilities, so the loader ignores LD_PRELOAD";
        case Obstacle::other_libc: return "runs on another C library, in which the layer may not load";
        case Obstacle::hidden_layer: return "cannot see the layer's file";
        default: return "did not load the layer, or ended before it could say so, or could not reach sharecheck";
    }
}

bool RollCall::Start::is_settled() const {
    // The first process of a new namespace has another id there than its parent knows it by.
    return announced && (withdrawn || (pid == 0 && !answers.empty()) || answers.contains(pid) || answers.contains(1));
}

void RollCall::hear(const session::Notice& notice) {
    if (notice.news == News::loaded) excuse(notice.pid);
    if (notice.ticket == 0) return;
    Start& start = starts_[notice.ticket];
    if (notice.news == News::started) {
        start.program = notice.text;
        start.pid = notice.pid;
        start.obstacle = notice.obstacle;
        start.announced = true;
        started_ids_.insert(notice.pid);
        excuse(notice.pid);
    }
    if (notice.news == News::not_started) start.withdrawn = true;
    if (notice.news == News::shut_out) start.shut_out = notice.text;
    if (notice.news == News::loaded) start.answers.insert(notice.pid);
    if (!start.is_settled()) return;
    started_ids_.erase(started_ids_.find(start.pid));
    starts_.erase(notice.ticket);
}

void RollCall::expect(std::uint32_t pid, const std::string& program, Obstacle obstacle) {
    if (!started_ids_.contains(pid)) expected_.try_emplace(pid, Start{.program = program, .obstacle = obstacle});
}

void RollCall::list_absent(Report& report) const {
    std::map<std::pair<std::string, std::string>, std::uint64_t> absent;
    const auto add = [&](const Start& start) {
        ++absent[{start.program, start.shut_out.empty() ? cause_of(start.obstacle) : start.shut_out}];
        // The user can mend that one, by keeping the two Windows builds side by side.
        if (!start.shut_out.empty()) report.complete = false;
    };
    for (const auto& [ticket, start] : starts_)
        if (start.announced) add(start);
    for (const auto& [pid, start] : expected_) add(start);
    for (const auto& [absentee, times] : absent) {
        const auto& [program, cause] = absentee;
        const std::string often = times > 1 ? fmt::format(" ({} processes)", times) : "";
        report.unchecked.push_back({.reason = fmt::format("{}{}: it {}", program, often, cause),
                                    .process = std::string(file_name_of(program))});
    }
}

}  // namespace sharecheck
