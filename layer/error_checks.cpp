#include "layer/error_checks.hpp"

#include "report/site.hpp"

namespace sharecheck {

bool ErrorChecks::follows_a_finding(const Violation& violation) {
    const Frame* blamed = blamed_frame(violation.place.stack);
    if (!blamed || !is_script(*blamed)) return false;
    std::string line = violation.rule;
    for (const Frame* frame : site_frames(violation.place.stack)) line += '\n' + position_of(*frame);
    if (violation.place.call == "glGetError") return lines_.contains(line);
    lines_.insert(std::move(line));
    return false;
}

}  // namespace sharecheck
