#include "rules/objects/history/access_log.hpp"

#include <span>
#include <tuple>

namespace sharecheck {
namespace {

// Whoever would collide with `past` collides with `added` too, and with no less proof.
bool supersedes(const PastAccess& added, const PastAccess& past) {
    return added.contains(past) &&
           (added.mode == Mode::read || added.certainty == Certainty::all || past.certainty == Certainty::possible);
}

// Together the two are one range, with nothing in it that neither has.
bool join_exactly(const PastAccess& one, const PastAccess& other) {
    if (one.stamp != other.stamp || one.certainty != other.certainty || !one.is_in_step_with(other)) return false;
    if (!one.spacing) return one.range.adjoins(other.range);
    const auto next_piece = [gap = one.spacing.period - one.spacing.length](const PastAccess& each) {
        return std::uint64_t{each.range.end[Region::x]} + gap;
    };
    return one.range.start[Region::x] <= next_piece(other) && other.range.start[Region::x] <= next_piece(one);
}

PastAccess merged(const PastAccess& older, PastAccess newer) {
    if (!join_exactly(older, newer)) {
        newer.certainty = Certainty::possible;
        newer.spacing = {};
    }
    newer.range = newer.range | older.range;
    return newer;
}

std::uint64_t distance_between(const Region& one, const Region& other) {
    // Another layer or level is further off than any texel of the same one.
    const Region common = one & other;
    std::uint64_t distance = 0;
    for (std::size_t axis = 0; axis < Region::axes; ++axis)
        if (common.start[axis] >= common.end[axis])
            distance += (std::uint64_t{common.start[axis] - common.end[axis]} + 1) << (axis < Region::layer ? 0 : 16);
    return distance;
}

}  // namespace

void AccessLog::add_entry(const Progress& progress, Access access, const Site& site) {
    const PastAccess added{access, progress.owner(), progress.fences_made(), progress.now(), serial_ + 1, site};
    if (continues_latest(added)) return publish(*latest_, merged(latest_->own(), added));

    Entry* vacant = nullptr;
    for (Entry& entry : entries_) {
        const PastAccess& past = entry.own();
        if (stands_for(entry, added.stamp, access, site)) {
            latest_ = &entry;
            return;
        }
        if (!is_spent(entry) && !supersedes(added, past)) continue;
        if (vacant && vacant->own().serial) vacant->set({});
        vacant = &entry;
    }
    if (!vacant) vacant = make_room();
    if (!vacant) vacant = by_age_.emplace_back(&entries_.add());
    publish(*vacant, added);
}

// One line of the program that walks through a ring keeps one entry.
bool AccessLog::continues_latest(const PastAccess& added) const {
    const PastAccess& latest = latest_->own();
    return latest.site.where == added.site.where && is_open(*latest_) &&
           (!of_writes || added.certainty != Certainty::somewhere) && join_exactly(latest, added);
}

// A complete write stays, for the contexts that have not bound the store since.
bool AccessLog::is_spent(const Entry& entry) const {
    const PastAccess& past = entry.own();
    return past.serial <= forgotten_through_ || !(past.range.level_set() & ~entry.replaced_levels_of(past)) ||
           (!of_writes && past.stamp <= std::max<Stamp>(lane.completed, lane.reads_completed));
}

// Frees an entry once there are enough, at the least loss. A merged entry takes the later time of the two, so it may
// seem unordered to a context that has waited for a fence between them. The newest entries always stay exact.
AccessLog::Entry* AccessLog::make_room() {
    const std::size_t usual = of_writes ? most_writes : most_reads;
    if (by_age_.size() < usual) return nullptr;
    if (by_age_[0]->own().stamp <= lane.completed) return by_age_[0];

    const auto older = std::span(by_age_).first(by_age_.size() - usual / 2);
    const auto past_of = [](const Entry* entry) -> const PastAccess& { return entry->own(); };
    auto victim = std::ranges::adjacent_find(older, join_exactly, past_of);
    auto partner = victim + (victim != older.end());
    if (victim == older.end()) {
        victim = std::ranges::adjacent_find(older, {}, [](const Entry* entry) { return entry->own().fences_before; });
        if (victim == older.end() && by_age_.size() < most_between_fences) return nullptr;
        if (victim == older.end()) victim = older.begin();
        const PastAccess& gone = past_of(*victim);
        partner = std::ranges::min_element(victim + 1, older.end(), {}, [&](const Entry* entry) {
            const PastAccess& past = entry->own();
            return std::tuple(past.fences_before - gone.fences_before, past.stamp != gone.stamp,
                              distance_between(past.range, gone.range));
        });
    }
    (*partner)->set(merged(past_of(*victim), past_of(*partner)));
    return *victim;
}

void AccessLog::publish(Entry& entry, const PastAccess& added) {
    entry.set(added);
    latest_ = &entry;
    if (by_age_.size() > 1 && by_age_.back() != &entry) {
        const auto place = std::ranges::find(by_age_, &entry);
        std::rotate(place, place + 1, by_age_.end());
    }
    newest_ = added.stamp;
    serial_ = added.serial;
}

AccessLog::Horizon AccessLog::horizon_of(const Progress& later) const {
    Prefix complete{later.follows_until(lane), complete_through_};
    if (!of_writes) {
        complete.stamp = std::max<Stamp>(complete.stamp, lane.reads_completed);
        return {complete, complete};
    }
    Prefix visible;
    for (const LastBind& bind : binds_)
        if (&bind.lane == &later.lane()) visible = bind.visible;
    // The lane's former owner may have waited for more than this one has.
    return {complete,
            {std::min(visible.stamp, complete.stamp), std::max<std::uint64_t>(visible.serial, forgotten_through_)}};
}

void AccessLog::bind(const Progress& later) {
    LastBind* last = nullptr;
    for (LastBind& bind : binds_)
        if (&bind.lane == &later.lane()) last = &bind;
    (last ? *last : binds_.add(later.lane())).visible = {later.follows_until(lane), complete_through_};
}

std::size_t AccessLog::footprint() const {
    return sizeof(AccessLog) + entries_.size() * (sizeof(Entry) + sizeof(void*)) + binds_.size() * sizeof(LastBind);
}

void AccessLog::forget_levels(std::uint32_t levels) {
    for (Entry& entry : entries_)
        if (const std::optional<PastAccess> past = entry.load()) {
            entry.replaced_levels = entry.replaced_levels_of(*past) | levels;
            entry.replaced_serial = past->serial;
        }
}

}  // namespace sharecheck
