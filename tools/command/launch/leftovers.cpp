#include "tools/command/launch/leftovers.hpp"

#include "report/text.hpp"

namespace sharecheck {

bool Leftovers::is_at_rest(const Habits& habits) const {
    if (!habits.detached || habits.doing == Habits::Doing::working) return false;
    return habits.doing == Habits::Doing::serving || (!waits_for_sleepers_ && !habits.has_gl_library);
}

std::vector<Descendant> Leftovers::look(ProcessTree& tree, const std::set<std::uint32_t>& gl_users) {
    // A program that is starting waits now and then too, for the X server for instance.
    constexpr std::chrono::milliseconds long_enough(100);
    const auto now = std::chrono::steady_clock::now();
    std::vector<Descendant> awaited;
    std::map<std::uint32_t, Rest> resting;
    for (Descendant& process : tree.running()) {
        if (const Habits habits = tree.habits_of(process); !gl_users.contains(process.own_pid) && is_at_rest(habits)) {
            const auto known = resting_.find(process.pid);
            const bool undisturbed = known != resting_.end() && known->second.progress == habits.progress;
            const Rest& rest = resting[process.pid] = undisturbed ? known->second : Rest{habits.progress, now};
            if (now - rest.since >= long_enough) continue;
        }
        awaited.push_back(std::move(process));
    }
    resting_ = std::move(resting);
    return awaited;
}

Unchecked still_running(const Process& process) {
    return {.reason = label_of(process) + " was still running when the check ended (see --wait-children)",
            .process = process.name};
}

}  // namespace sharecheck
