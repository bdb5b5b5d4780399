// The reads, or the writes, that one lane has made to one store, in a bounded number of entries.
// Only the thread whose context has the lane adds to it. Any thread may read it, or close it. Neither takes a lock.
#pragma once

#include "rules/growing_list.hpp"
#include "rules/objects/history/ordering.hpp"
#include "rules/published.hpp"

namespace sharecheck {

class AccessLog {
public:
    static constexpr std::size_t most_writes = 32, most_reads = 16;
    // A ring that has a fence for each slot needs an entry for each, since another context may wait for any of them.
    static constexpr std::size_t most_between_fences = 128;

    AccessLog(Lane& lane, bool of_writes)
        : lane(lane), of_writes(of_writes), latest_(&entries_.add()), by_age_{latest_} {}

    [[gnu::always_inline]] void add(const Progress& progress, const Access& access, const auto& site) {
        if (!stands_for(*latest_, progress.now(), access, site)) add_entry(progress, access, site);
    }

    // Calls visit(past, order) for each access that the commands of `later` are not sure to see the end of, and
    // that may touch `box`.
    template <class Visit>
    void each_unordered(const Progress& later, const Region& box, Visit&& visit) const {
        const Horizon horizon = horizon_of(later);
        if (horizon.cleared.covers(newest_, serial_)) return;
        for (const Entry& entry : entries_) {
            const std::optional<PastAccess> past = entry.load();
            if (!past || horizon.cleared.covers(past->stamp, past->serial)) continue;
            if (!past->touches(box) || !((past->range & box).level_set() & ~entry.replaced_levels_of(*past))) continue;
            visit(*past, horizon.complete.covers(past->stamp, past->serial) ? Order::unbound
                         : lane.flushed >= past->stamp                      ? Order::flushed
                                                                            : Order::unflushed);
        }
    }

    // `later` binds the store, and so will see the writes that are complete by now.
    void bind(const Progress& later);
    bool is_all_visible_to(const Progress& later) const { return horizon_of(later).cleared.covers(newest_, serial_); }

    void complete_all() { complete_through_ = serial_; }
    // For reads: these levels have a new store.
    void forget_levels(std::uint32_t levels);
    void forget_all() { complete_through_ = forgotten_through_ = serial_; }

    void prefetch() const { entries_.prefetch_newest(); }
    std::size_t footprint() const;

    Lane& lane;
    const bool of_writes;

private:
    struct Entry : Published<PastAccess> {
        std::uint32_t replaced_levels_of(const PastAccess& past) const {
            return replaced_serial == past.serial ? replaced_levels.get() : 0;
        }

        // Any thread may set these. They mean nothing once the entry holds another access.
        Shared<std::uint32_t> replaced_levels;
        Shared<std::uint64_t> replaced_serial;
    };

    // The accesses up to a time, and those up to a serial number.
    struct Prefix {
        Stamp stamp = 0;
        std::uint64_t serial = 0;

        bool covers(Stamp time, std::uint64_t number) const { return time <= stamp || number <= serial; }
    };
    struct Horizon {
        Prefix complete, cleared;  // A read is cleared when it is complete, and a write when it was so at a bind.
    };
    // Only the thread whose context has `lane` touches `visible`.
    struct LastBind {
        explicit LastBind(const Lane& lane) : lane(lane) {}

        const Lane& lane;
        Prefix visible;
    };

    // No other thread has completed or forgotten any of it, so it may stand for more.
    [[gnu::always_inline]] bool is_open(const Entry& entry) const {
        return entry.own().serial > complete_through_ && entry.own().serial != entry.replaced_serial;
    }
    // The entry tells all that a finding could say of the new access.
    [[gnu::always_inline]] bool stands_for(const Entry& entry, Stamp now, const Access& access,
                                           const auto& site) const {
        const PastAccess& past = entry.own();
        return past.stamp == now && past.contains(access) && is_open(entry) &&
               (!of_writes || access.certainty == Certainty::possible ||
                (past.certainty == Certainty::all && past.site.where == static_cast<const Site&>(site).where));
    }
    // By value, so that the caller need not have the access in memory.
    void add_entry(const Progress& progress, Access access, const Site& site);
    bool continues_latest(const PastAccess& added) const;
    bool is_spent(const Entry& entry) const;
    Entry* make_room();
    void publish(Entry& entry, const PastAccess& added);
    Horizon horizon_of(const Progress& later) const;

    GrowingList<Entry> entries_;
    Entry* latest_;
    std::vector<Entry*> by_age_;  // For the adding thread. The oldest comes first.
    Shared<Stamp> newest_;
    Shared<std::uint64_t> serial_, complete_through_, forgotten_through_;
    GrowingList<LastBind> binds_;
};

}  // namespace sharecheck
