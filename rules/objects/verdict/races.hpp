// From a hazard that has a verdict to a finding: which ones are news to a context, and what is said of them.
// For the thread that has the context current.
#pragma once

#include <map>
#include <tuple>

#include "rules/objects/names/share_group.hpp"
#include "rules/objects/verdict/verdict.hpp"

namespace sharecheck {

struct Race {
    const Object* object = nullptr;
    Data data = Data::bytes;
    Hazard hazard;
    Verdict verdict;

    // Of two that are equally severe, contents say more than parameters, and a later write more than an earlier.
    bool is_worse_than(const Race& other) const;
};

// One missing wait shows again at each later call, and under other rules as the earlier access is flushed and
// completed. Repeats under the first rule are counted; the rest is left out unless it is more severe.
class KnownRaces {
public:
    // Remembers it, and returns whether it deserves a finding.
    bool admit(const Race& race);

private:
    struct Known {
        Order order;
        Verdict verdict;
    };
    // By object, and by the time and the direction of the earlier access.
    std::map<std::tuple<const Object*, Stamp, bool>, Known> known_;
};

// `races` has the worst of a call for each object. Each rule gets one finding, which cites all of its objects.
void report_races(const MemberCall& call, std::vector<Race> races);
// For a proven read after a write that came while the draw call was running.
void report_write_during_draw(const MemberCall& call, const Race& race);

}  // namespace sharecheck
