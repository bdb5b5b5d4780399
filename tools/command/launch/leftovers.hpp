// The processes that outlive the program, apart from those that are plainly daemons. One thread.
//
// A daemon has not used GL, has detached itself from our terminal and output, and lies idle waiting for requests.
// One that sleeps in another way, and has no GL library, counts too unless the user has asked us to wait.
#pragma once

#include <chrono>
#include <map>
#include <set>

#include "report/report.hpp"
#include "tools/command/launch/process_tree.hpp"

namespace sharecheck {

class Leftovers {
public:
    explicit Leftovers(bool waits_for_sleepers) : waits_for_sleepers_(waits_for_sleepers) {}

    // Call it again and again: idleness takes time to show. `gl_users` holds ids in the processes' own namespaces.
    std::vector<Descendant> look(ProcessTree& tree, const std::set<std::uint32_t>& gl_users);

private:
    struct Rest {
        std::uint64_t progress = 0;
        std::chrono::steady_clock::time_point since;
    };

    bool is_at_rest(const Habits& habits) const;

    bool waits_for_sleepers_;
    std::map<std::uint32_t, Rest> resting_;
};

Unchecked still_running(const Process& process);

}  // namespace sharecheck
