#include "trace/replay/footprint.hpp"

#include "trace/cursor.hpp"

namespace sharecheck::trace {
namespace {

constexpr std::uint64_t step_size = 2 * sizeof(ListSteps::value_type);  // With what it captures.

std::uint64_t memory_of(const NameTable& table) {
    std::uint64_t size = 0;
    for (const Object* object : table.live_objects()) {
        size += sizeof(Object) + (object->container ? sizeof(Container) : 0);
        if (const Details* details = object->details.get())
            size += sizeof(Details) + details->label.size() + (details->steps ? details->steps->size() * step_size : 0);
    }
    return size;
}

std::uint64_t memory_of(const ShareGroup& group) {
    std::uint64_t size = sizeof(ShareGroup) + sizeof(Lanes);
    for (unsigned kind = 0; kind <= number(Kind::framebuffer); ++kind)
        size += memory_of(group.names(static_cast<Kind>(kind)));
    for (GlState* member : group.members) {
        size +=
            sizeof(GlState) + sizeof(Context) + (member->compiling ? member->compiling->steps.size() * step_size : 0);
        for (unsigned kind = number(Kind::framebuffer); kind < number(Kind::shader); ++kind)
            size += memory_of(member->names(static_cast<Kind>(kind)));
    }
    return size;
}

}  // namespace

void Footprint::measure() {
    const std::size_t others = model_.surfaces.select([](const Surface&) { return true; }).size() +
                               model_.egl_fences.size() + model_.egl_displays.size() + model_.wgl_pointers.size();
    std::uint64_t size = others * sizeof(Surface);
    for (const auto& [id, group] : model_.groups) size += memory_of(*group);
    if (size > limits::model_memory)
        corrupt("the contexts and objects that are alive need more bytes than the limit of", limits::model_memory);
    allowance_ = limits::model_memory / 8 / sizeof(Object);
}

}  // namespace sharecheck::trace
