// A rule and a severity at one step, in the words of the report. The oracle and the product both answer in these.
#pragma once

#include <string>

namespace property {

struct Verdict {
    std::size_t step = 0;
    std::string rule, severity;
    int object = -1;  // None, for a wait.

    bool operator==(const Verdict&) const = default;
    std::string label() const { return severity + ":" + rule; }
    int weight() const { return severity == "error" ? 2 : severity == "warning" ? 1 : 0; }
};

}  // namespace property
