#include "tests/zink/program.hpp"

#include <fmt/core.h>

namespace zink {
namespace {

std::string name_of(int object) {
    return is_texture(object) ? fmt::format("texture {:c}", 'A' + object) : fmt::format("buffer {:c}", 'A' + object);
}

std::string describe_part(int object, const Box& box) {
    return fmt::format("{} ({}x{} at {},{})", name_of(object), box.width, box.height, box.x, box.y);
}

std::string describe_action(const Step& step) {
    const std::string target = describe_part(step.target, step.box);
    const std::string source = describe_part(step.source, step.source_box);
    switch (step.action) {
        case Action::upload: return "uploads to " + target;
        case Action::new_store: return "gives a new store to " + target;
        case Action::clear: return "clears " + target;
        case Action::copy: return fmt::format("copies {} to {}", source, target);
        case Action::draw_texture:
        case Action::draw_vertices:
            return fmt::format("{} {} into {}", step.blend ? "blends" : "draws", source, target);
        case Action::flush: return "flushes";
        case Action::finish: return "finishes";
        case Action::fence: return fmt::format("places fence {}", step.fence);
        case Action::server_wait: return fmt::format("waits for fence {} on the server", step.fence);
        case Action::client_wait: return fmt::format("waits for fence {} on the client", step.fence);
    }
    return {};
}

}  // namespace

PixelSet Box::pixels() const {
    PixelSet set;
    for (int nth = 0; nth < size(); ++nth) set.set(pixel(nth));
    return set;
}

std::string label_of(unsigned seed, int object) { return fmt::format("{} of seed {}", name_of(object), seed); }

std::string describe(const Step& step) {
    return fmt::format("context #{} {}{}", step.context + 1, describe_action(step),
                       step.rebind ? "" : ", without rebinding");
}

}  // namespace zink
