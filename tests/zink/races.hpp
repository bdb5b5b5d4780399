// Which steps the specification leaves unordered. The generator asks this where a hand-over is needed, and the test
// uses it to count the kinds of hazard that it has seen. It never excuses a wrong pixel.
#pragma once

#include <string_view>

#include "tests/zink/program.hpp"

namespace zink {

struct Race {
    std::string_view hazard;  // "read-after-write", "write-after-read" or "write-after-write".
    int object = 0;
    int earlier_context = 0;
    bool overlaps = false;  // Otherwise the two steps touch different pixels of the object.
};

class RaceFinder {
public:
    // The races that the step would have with those added so far.
    std::vector<Race> races_of(const Step& step) const;
    void add(const Step& step);

private:
    // For each context, the number of its steps that are complete.
    using Progress = std::array<int, most_contexts>;

    struct Access {
        int object = 0;
        PixelSet pixels;
        bool writes = false;
        int context = 0, steps_before = 0;
    };

    std::vector<Access> accesses_of(const Step& step) const;
    void complete_for(int context, const Progress& progress);
    void complete_for_all(Progress progress);

    std::vector<Access> accesses_;
    std::array<Progress, most_contexts> seen_by_{};  // What each context's next step comes after.
    std::vector<Progress> fences_;
};

}  // namespace zink
