#include "rules/objects/history/access_history.hpp"

namespace sharecheck {
namespace {

bool is_solid(const Access& access) { return access.certainty == Certainty::all && !access.spacing; }

// The accesses of a log that have come no further than `limit`, as a context sees them.
struct Unordered {
    const AccessLog& log;
    const Progress& later;
    Order limit;

    // Such a one is the call to cite.
    bool have_one_over(const Region& box) const {
        bool found = false;
        log.each_unordered(later, box, [&](const PastAccess& past, Order order) {
            found = found || (order <= limit && is_solid(past) && past.range.contains(box));
        });
        return found;
    }

    // Whether they touch all of `box` between them, as six faces do a cube map.
    bool cover(Region box) const {
        std::optional<Region> found;
        log.each_unordered(later, box, [&](const PastAccess& past, Order order) {
            if (!found && order <= limit && is_solid(past)) found = past.range & box;
        });
        if (!found) return false;
        for (const Region::Axis axis : {Region::level, Region::layer, Region::y, Region::x}) {
            for (const Region& rest : {box.between(axis, box.start[axis], found->start[axis]),
                                       box.between(axis, found->end[axis], box.end[axis])})
                if (!rest.empty() && !cover(rest)) return false;
            box = box.between(axis, found->start[axis], found->end[axis]);
        }
        return true;
    }
};

// For two accesses that may overlap.
bool is_proven(const Access& access, const PastAccess& past, const Unordered& all) {
    if (past.stamp <= all.log.lane.doubted) return false;
    if (access.certainty == Certainty::somewhere)
        return is_solid(past) &&
               (past.range.contains(access.range) || (!all.have_one_over(access.range) && all.cover(access.range)));
    if (past.certainty == Certainty::somewhere) return is_solid(access) && access.range.contains(past.range);
    return access.certainty == Certainty::all && past.certainty == Certainty::all && !(access.spacing && past.spacing);
}

// Given that `other` touches the range of `one`.
bool may_overlap(const Access& one, const Access& other) {
    if (!one.touches(other.range)) return false;
    if (!one.spacing || one.spacing.period != other.spacing.period) return true;
    // Two columns of one table.
    const std::uint64_t period = one.spacing.period;
    const std::uint64_t shift =
        (other.range.start[Region::x] % period + period - one.range.start[Region::x] % period) % period;
    return shift < one.spacing.length || period - shift < other.spacing.length;
}

}  // namespace

void AccessHistory::find(const Progress& progress, const Access& access, const Visit& visit) const {
    const bool reads = access.mode == Mode::read;
    for (const AccessLog& log : logs_) {
        if (&log.lane == &progress.lane() || (reads && !log.of_writes)) continue;
        const HazardKind kind = reads           ? HazardKind::read_after_write
                                : log.of_writes ? HazardKind::write_after_write
                                                : HazardKind::write_after_read;
        log.each_unordered(progress, access.range, [&](const PastAccess& past, Order order) {
            if (!may_overlap(access, past)) return;
            if (!log.of_writes) log.lane.overwritten = true;
            visit({kind, order, is_proven(access, past, {log, progress, order}), past});
        });
    }
}

AccessLog& AccessHistory::add_log(Lane& lane, bool of_writes) {
    const auto bit = static_cast<std::uint32_t>(lane.bit);
    if (!of_writes) readers_.set_bits(bit ? bit : ~std::uint32_t{0});
    return logs_.add(lane, of_writes);
}

void AccessHistory::bind_each_log(const Progress& progress) {
    const auto is_hidden = [&](const AccessLog& log) {
        return log.of_writes && &log.lane != &progress.lane() && !log.is_all_visible_to(progress);
    };
    bool sees_all = true;
    for (AccessLog& log : logs_) {
        if (!is_hidden(log)) continue;
        log.bind(progress);
        sees_all = sees_all && !is_hidden(log);
    }
    if (!sees_all || !progress.bit()) return;
    visible_to_.set_bits(progress.bit());
    // A write that came in the meantime has not seen the bit.
    for (const AccessLog& log : logs_)
        if (is_hidden(log)) visible_to_.keep_bits(~progress.bit());
}

void AccessHistory::forget_reads(const Region& range) {
    for (AccessLog& log : logs_)
        if (!log.of_writes) log.forget_levels(range.level_set());
    revision_ = revision_ + 1;
}

void AccessHistory::complete_writes() {
    for (AccessLog& log : logs_)
        if (log.of_writes) log.complete_all();
}

std::size_t AccessHistory::footprint() const {
    std::size_t size = 0;
    for (const AccessLog& log : logs_) size += log.footprint();
    return size;
}

void AccessHistory::forget_all() {
    for (AccessLog& log : logs_) log.forget_all();
    visible_to_ = all_lanes;
    revision_ = revision_ + 1;
}

}  // namespace sharecheck
