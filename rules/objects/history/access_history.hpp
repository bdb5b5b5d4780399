// The accesses to one store that may still collide with a new one. It knows no GL.
//
// Each lane has a log of its own reads and one of its own writes, and no write erases what another lane has done.
// Any thread may call this with the Progress of its current context. It takes no lock, and allocates only while a
// lane's log grows.
#pragma once

#include <functional>

#include "rules/objects/history/access_log.hpp"

namespace sharecheck {

class AccessHistory {
public:
    using Visit = std::function<void(const Hazard&)>;

    // `site` converts to a Site, and is asked for that only if it matters.
    template <class AnySite = Site>
    [[gnu::always_inline]] void record(const Progress& progress, const Access& access, const AnySite& site) {
        const bool writes = access.mode != Mode::read;
        log_of(progress.lane(), writes).add(progress, access, site);
        if (!writes) return;
        revision_ = revision_ + 1;
        if (visible_to_ & ~progress.bit()) visible_to_.keep_bits(progress.bit());
    }

    // Changes with each write, and whenever anything is forgotten.
    std::uint32_t revision() const { return revision_; }

    // The context sees every other's writes, so a bind would change nothing.
    [[gnu::always_inline]] bool is_visible_to(const Progress& progress) const { return visible_to_ & progress.bit(); }
    // False when find() would find nothing. A test or two clear an ordinary call.
    [[gnu::always_inline]] bool may_collide(const Progress& progress, Mode mode) const {
        return !is_visible_to(progress) || (mode != Mode::read && readers_ & ~progress.bit());
    }
    void find(const Progress& progress, const Access& access, const Visit& visit) const;

    // From now on the context sees each write that is complete by now.
    void bind(const Progress& progress) {
        if (!is_visible_to(progress)) [[unlikely]]
            bind_each_log(progress);
    }
    // The levels of the range have fresh memory, so the reads so far are reads of the old.
    void forget_reads(const Region& range);
    // For work that the driver has said is done, whatever the fences say.
    void complete_writes();
    // For a store that starts a new life.
    void forget_all();
    // See Object::prefetch.
    void prefetch(unsigned depth) const {
        logs_.prefetch_newest();
        if (depth > 1)
            for (const AccessLog& log : logs_) log.prefetch();
    }
    // The memory that its logs take.
    std::size_t footprint() const;

private:
    [[gnu::always_inline]] AccessLog& log_of(Lane& lane, bool of_writes) {
        for (AccessLog& log : logs_)
            if (&log.lane == &lane && log.of_writes == of_writes) [[likely]]
                return log;
        return add_log(lane, of_writes);
    }
    AccessLog& add_log(Lane& lane, bool of_writes);
    void bind_each_log(const Progress& progress);

    static constexpr std::uint64_t all_lanes = ~std::uint64_t{0};
    Shared<std::uint64_t> visible_to_ = all_lanes;  // The lanes that see every other lane's writes.
    GrowingList<AccessLog> logs_;
    Shared<std::uint32_t> revision_;
    Shared<std::uint32_t> readers_;  // The bits of the lanes that have read. All, if one of them has no bit that fits.
};

}  // namespace sharecheck
