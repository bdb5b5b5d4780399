#include "layer/error_checks.hpp"

#include <algorithm>

#include "report/site.hpp"

namespace sharecheck {

bool ErrorChecks::follows_a_finding(const Violation& violation) {
    const Frame* blamed = blamed_frame(violation.place.stack);
    if (!blamed || !is_script(*blamed)) return false;
    std::string line = violation.rule;
    for (const Frame* frame : site_frames(violation.place.stack)) line += '\n' + position_of(*frame);
    // PyOpenGL's accelerator checks in native code.
    const auto is_binding = [](const Frame& frame) {
        return is_script(frame) || frame.module_path.find("OpenGL_accelerate") != std::string::npos;
    };
    if (violation.place.call == "glGetError" && std::any_of(violation.place.stack.data(), blamed, is_binding))
        return lines_.contains(line);
    lines_.insert(std::move(line));
    return false;
}

}  // namespace sharecheck
