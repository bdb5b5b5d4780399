#include "rules/objects/names/share_group.hpp"

#include <algorithm>
#include <utility>

namespace sharecheck {

ShareGroup::ShareGroup(GroupId id) : id(id) { std::ranges::generate(tables, std::make_shared<NameTable>); }

void ShareGroup::missed_calls(Sink& sink, std::string_view reason) {
    if (!has_missed_calls) sink.unchecked(std::string(reason) + ", so the object rules are off for its share group");
    has_missed_calls = true;
}

bool ShareGroup::empty() const { return std::ranges::all_of(tables, &NameTable::empty); }

void ShareGroup::bury(Member& member, const Site& site) {
    const NameTable::Maker name_alone = [](Kind kind) { return std::make_unique<Object>(kind); };
    for (const Kind kind :
         {Kind::framebuffer, Kind::vertex_array, Kind::pipeline, Kind::transform_feedback, Kind::query})
        for (Object* object : member.names(kind).live_objects()) {
            Object& remains = buried_[kind].create(kind, object->name, name_alone);
            remains.creator = object->creator;
            remains.created = object->created;
            remains.deleted = site;
            remains.label = std::move(object->label);
            buried_[kind].free_name(remains);
        }
}

const Object* ShareGroup::buried(Kind kind, Word name) const {
    const auto table = buried_.find(kind);
    return table == buried_.end() ? nullptr : table->second.find(name);
}

void ShareGroups::retire_names(NameTable& table, Kind kind, NameClaim::Fate fate, const Site& site) const {
    if (!distinct) return;
    const auto shares_it = [&](const auto& group) { return &group.second->names(kind) == &table; };
    if (!is_per_context(kind) && std::ranges::any_of(live, shares_it)) return;
    for (const Object* object : table.live_objects()) distinct->retire(*object, fate, site);
    distinct->drop_spares(kind, table.spare_names);
}

void ShareGroups::note_generated(const Member& member, Kind kind, Word name) {
    auto& owners = first_owners_[number(table_kind(kind))];
    Census& census = member.process.census;
    if (name >= owners.size() || census.names_overlap || distinct) return;
    const GroupId former = std::exchange(owners[static_cast<std::size_t>(name)], member.group->id);
    if (former == GroupId{} || former == member.group->id) return;
    census.names_overlap = true;
    member.process.sink().census(census);
}

void ShareGroups::leave(Member& member, const Site& site) {
    constexpr std::size_t ended_kept = 4;
    const std::shared_ptr<ShareGroup> group = live.at(member.group->id);
    for (auto kind = Kind::framebuffer; is_per_context(kind); kind = static_cast<Kind>(number(kind) + 1))
        retire_names(member.names(kind), kind, NameClaim::context_ended, site);
    group->bury(member, site);
    std::erase(group->members, &member);
    if (!group->members.empty()) return;
    live.erase(group->id);
    for (std::size_t kind = 0; kind < group->tables.size(); ++kind)
        retire_names(*group->tables[kind], static_cast<Kind>(kind), NameClaim::group_ended, site);
    group->ended = site;
    ended.push_front(group);
    if (ended.size() > ended_kept) ended.pop_back();
}

void Member::join(const std::shared_ptr<ShareGroup>& joined) {
    if (ShareGroup* former = group) {
        std::erase(former->members, this);
        if (former->members.empty()) groups.live.erase(former->id);
    }
    groups.live[joined->id] = joined;
    joined->ended.reset();
    joined->members.push_back(this);
    joined_.push_back(joined);
    group = joined.get();
    for (std::size_t index = 0; index < tables_.size(); ++index) {
        const auto kind = static_cast<Kind>(index);
        tables_[index] = is_per_context(kind) ? &own_tables_[index - number(Kind::framebuffer)] : &joined->names(kind);
    }
}

void Member::record(EventKind kind, const Site& site, std::uint32_t surface, std::uint32_t fence) const {
    process.moment = process.moment + 1;
    process.sink().event({process.moment, number(site.thread), number(context.id), number(group->id), surface, fence,
                          kind, context.api});
}

Locked::Locked(const MemberCall& call, OpenFindings* open)
    : report(call.member.process, call.site(), call.member.context.api, open), guard_(call.member.process.lock) {}

Locked::~Locked() noexcept(false) {
    guard_.unlock();
    report.deliver();
}

}  // namespace sharecheck
