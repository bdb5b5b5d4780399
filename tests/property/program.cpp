#include "tests/property/program.hpp"

#include <array>
#include <sstream>

namespace property {
namespace {

std::ostream& operator<<(std::ostream& out, const Part& part) {
    if (!is_texture(part.object))
        return out << "buffer " << part.object << " [" << part.x << ", " << part.x + part.width << ")";
    return out << "texture " << part.object << " level " << part.level << " " << part.width << "x" << part.height << "+"
               << part.x << "+" << part.y;
}

}  // namespace

const char* name_of(Action action) {
    constexpr std::array names{"make-current", "attach",        "rebind",      "new-store", "upload", "clear",
                               "masked-clear", "render",        "blend",       "map",       "copy",   "unpack",
                               "draw-arrays",  "draw-elements", "sample",      "read-back", "flush",  "finish",
                               "fence",        "server-wait",   "client-wait", "poll"};
    static_assert(names.size() == static_cast<std::size_t>(Action::poll) + 1);
    return names.at(static_cast<std::size_t>(action));
}

std::string listing(const Program& program) {
    std::ostringstream out;
    for (std::size_t index = 0; index < program.size(); ++index) {
        const Step& step = program[index];
        out << index << ": context " << step.context << " on thread " << step.thread << ": " << name_of(step.action);
        if (step.action == Action::attach || step.action == Action::rebind) out << " " << step.target.object;
        if (step.action >= Action::fence) out << " " << step.fence;
        if (step.source.width > 0) out << " from " << step.source;
        if (step.target.width > 0) out << " to " << step.target;
        out << (step.by_name ? " by name\n" : "\n");
    }
    return out.str();
}

}  // namespace property
