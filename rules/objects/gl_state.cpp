#include "rules/objects/gl_state.hpp"

#include <algorithm>
#include <numeric>

namespace sharecheck {

ShareGroup::ShareGroup(GroupId id) : id(id), free_lanes_(lane_count) {
    std::iota(free_lanes_.begin(), free_lanes_.end(), 0);
}

bool ShareGroup::empty() const { return std::ranges::all_of(tables_, &NameTable::empty); }

void ShareGroup::add(GlState& member) {
    members.push_back(&member);
    if ((*lanes)[0].owner != ContextId{}) ever_shared = true;
    std::optional<std::size_t> lane;
    if (!free_lanes_.empty()) {
        lane = free_lanes_.front();
        free_lanes_.erase(free_lanes_.begin());
    } else if (members.size() == lane_count + 1) {
        member.checker.sink().unchecked(
            "a share group has more than 64 contexts, and the order of changes is checked only among 64 of them");
    }
    member.progress.start(lanes, lane, member.context.id);
}

void ShareGroup::remove(GlState& member) {
    std::erase(members, &member);
    if (const auto lane = member.progress.index()) free_lanes_.push_back(static_cast<std::uint8_t>(*lane));
}

void ShareGroup::bury(GlState& member, const Site& site) {
    for (const Kind kind :
         {Kind::framebuffer, Kind::vertex_array, Kind::pipeline, Kind::transform_feedback, Kind::query})
        for (Object* object : member.names(kind).live_objects()) {
            // Created as a query, because it needs no room for attachments.
            Object& remains = buried_[kind].create(Kind::query, object->name);
            remains.kind = kind;
            remains.creator = object->creator;
            remains.created = object->created;
            remains.deleted = site;
            remains.details = std::move(object->details);
            buried_[kind].free_name(remains);
        }
}

const Object* ShareGroup::buried(Kind kind, Word name) const {
    const auto table = buried_.find(kind);
    return table == buried_.end() ? nullptr : table->second.find(name);
}

void GlState::enter(const std::shared_ptr<ShareGroup>& new_group) {
    groups_.push_back(new_group);
    new_group->add(*this);
    group = new_group.get();
}

void GlState::flush() {
    progress.flush();
    unflushed_drawing = false;
}

void GlState::forget_attributes() {
    switches = {.unit = texture_units, .colour_masks = 0, .depth_mask = false};
    textures = {};
}

std::pair<Learnt&, bool> GlState::learnt(const Object& object) {
    constexpr std::size_t most = 1 << 16;
    if (learnt_.size() > most) learnt_.clear();
    const auto [entry, added] = learnt_.try_emplace(&object);
    Learnt& known = entry->second;
    const bool valid = !added && known.serial == object.serial && known.revision == object.revision;
    if (!valid) known = {object.serial, object.revision};
    return {known, valid};
}

bool GlState::holds(const Object& object) const {
    bool found = buffers.holds(object) || uniform_buffers.holds(object) || storage_buffers.holds(object) ||
                 atomic_counter_buffers.holds(object) || images.holds(object) || samplers.holds(object) ||
                 bound.holds(object) || default_vertex_array.slots.holds(object) ||
                 default_transform_feedback.slots.holds(object) ||
                 std::ranges::any_of(textures, [&](const TextureUnit& unit) { return unit.holds(object); });
    for (const NameTable& table : own_names_)
        for (const Object* container : table.live_objects())
            found = found || (container->container && container->container->slots.holds(object));
    return found;
}

void GlState::drop(const Object& object) {
    const auto detach = [&](const Object* container) {
        if (container) container->container->slots.drop(object);
    };
    switch (object.kind) {
        case Kind::texture:
            for (std::uint64_t left = units_used; left; left &= left - 1) textures[std::countr_zero(left)].drop(object);
            images.drop(object);
            [[fallthrough]];
        case Kind::renderbuffer:
            detach(bound[number(Kind::framebuffer)]);
            detach(read_framebuffer.get());
            break;
        case Kind::buffer:
            buffers.drop(object);
            uniform_buffers.drop(object);
            storage_buffers.drop(object);
            atomic_counter_buffers.drop(object);
            vertex_array().slots.drop(object);
            transform_feedback().slots.drop(object);
            break;
        case Kind::sampler: samplers.drop(object); break;
        case Kind::framebuffer:
            if (bound.holds(object)) draws_to_surface = true;
            if (read_framebuffer.get() == &object) {
                read_framebuffer.set(nullptr);
                reads_from_surface = true;
            }
            break;
        default: break;
    }
    bound.drop(object);
}

Locked::Locked(const GlCall& call, OpenFindings* open)
    : model(call.state.checker.model),
      site(call.site()),
      report(call.state.checker, *call.state.thread, site, call.state.context.api(), open),
      guard_(call.state.checker.lock) {}

Locked::~Locked() noexcept(false) {
    guard_.unlock();
    report.deliver();
}

}  // namespace sharecheck
