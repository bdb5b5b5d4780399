#include "rules/objects/state/gl_state.hpp"

#include <fmt/format.h>

namespace sharecheck {
namespace {

template <std::size_t index = 0>
std::unique_ptr<Object> make_object(Kind kind) {
    using Type = ObjectOf<static_cast<Kind>(index)>;
    if constexpr (index < number(Kind::shader))
        if (number(kind) != index) return make_object<index + 1>(kind);
    if constexpr (std::is_constructible_v<Type, Kind>)
        return std::make_unique<Type>(kind);
    else
        return std::make_unique<Type>();
}

template <Kind kind, class Holds>
bool any_own(const GlState& state, Holds holds) {
    return std::ranges::any_of(state.names(kind).live_objects(),
                               [&](const Object* each) { return holds(static_cast<const ObjectOf<kind>&>(*each)); });
}

}  // namespace

std::string EglImage::in_findings() const { return fmt::format("image {:#x}", key.handle); }

GlState::GlState(CheckedProcess& process, ProcessObjects& objects, const ContextFacts& context)
    : Member(process, objects.groups, make_object, context),
      objects(objects),
      progress(objects.lanes.take(), context.id) {}

void GlState::flush() {
    progress.flush();
    surfaces.unflushed_drawing = false;
}

void GlState::forget_attributes() {
    switches = {.unit = texture_units, .depth_mask = false, .some_channels = 0};
    textures.units = {};
}

bool GlState::holds(const Object& object) const {
    return buffers.holds(object) || textures.holds(object) || programs.program.get() == &object ||
           vertices.nameless.buffers.holds(object) || feedback.nameless.holds(object) ||
           any_own<Kind::framebuffer>(*this, [&](const auto& each) { return each.attachments.holds(object); }) ||
           any_own<Kind::vertex_array>(*this, [&](const auto& each) { return each.contents.buffers.holds(object); }) ||
           any_own<Kind::transform_feedback>(*this, [&](const auto& each) { return each.contents.holds(object); }) ||
           any_own<Kind::pipeline>(*this, [&](const auto& each) { return each.stages.holds(object); });
}

void GlState::drop(const Object& object) {
    switch (object.kind) {
        case Kind::sampler:
        case Kind::texture:
        case Kind::renderbuffer: textures.drop(object); [[fallthrough]];
        case Kind::framebuffer: draw_framebuffer.drop(object); return read_framebuffer.drop(object);
        case Kind::buffer:
            buffers.drop(object);
            vertices.current().buffers.drop(object);
            return feedback.current().drop(object);
        case Kind::vertex_array: return vertices.bound.drop(object);
        case Kind::transform_feedback: return feedback.bound.drop(object);
        case Kind::pipeline: return programs.pipeline.drop(object);
        default: break;
    }
}

}  // namespace sharecheck
