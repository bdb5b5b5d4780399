#include "tests/zink/races.hpp"

#include <algorithm>

namespace zink {

std::vector<RaceFinder::Access> RaceFinder::accesses_of(const Step& step) const {
    std::vector<Access> accesses;
    const auto add_access = [&](int object, const Box& box, bool writes) {
        accesses.push_back({object, box.pixels(), writes, step.context, seen_by_[step.context][step.context]});
    };
    if (step.has_source()) add_access(step.source, step.source_box, false);
    if (step.blend) add_access(step.target, step.box, false);
    if (step.writes()) add_access(step.target, step.box, true);
    return accesses;
}

std::vector<Race> RaceFinder::races_of(const Step& step) const {
    std::vector<Race> races;
    for (const Access& later : accesses_of(step)) {
        for (const Access& earlier : accesses_) {
            const bool ordered = earlier.steps_before < seen_by_[step.context][earlier.context];
            if (ordered || earlier.object != later.object || !(earlier.writes || later.writes)) continue;
            const char* write_hazard = earlier.writes ? "write-after-write" : "write-after-read";
            races.push_back({.hazard = later.writes ? write_hazard : "read-after-write",
                             .object = later.object,
                             .earlier_context = earlier.context,
                             .overlaps = (earlier.pixels & later.pixels).any()});
        }
    }
    return races;
}

void RaceFinder::add(const Step& step) {
    for (const Access& access : accesses_of(step)) accesses_.push_back(access);
    Progress& own = seen_by_[step.context];
    ++own[step.context];
    switch (step.action) {
        case Action::fence: fences_.push_back(own); break;
        case Action::server_wait: complete_for(step.context, fences_[step.fence]); break;
        case Action::client_wait: complete_for_all(fences_[step.fence]); break;
        case Action::finish: complete_for_all(own); break;
        default: break;
    }
}

void RaceFinder::complete_for(int context, const Progress& progress) {
    for (int other = 0; other < most_contexts; ++other)
        seen_by_[context][other] = std::max(seen_by_[context][other], progress[other]);
}

void RaceFinder::complete_for_all(Progress progress) {
    for (int context = 0; context < most_contexts; ++context) complete_for(context, progress);
}

}  // namespace zink
