// What one context's commands are known to have done before another's: a happens-before relation.
//
// Each context has a lane, with a clock that steps at every flush and fence. An access is stamped with the lane and
// its time. The access is flushed or complete once the lane's mark has passed the stamp. glFinish and client waits
// move the lane's own mark, which every context sees. A server wait holds only for the waiting context, so that one
// keeps the mark, and hands it on in its own fences.
//
// Changing Lanes or a Progress needs the process's lock. The thread that has the context current may read it without.
#pragma once

#include <deque>
#include <vector>

#include "rules/objects/history/access.hpp"
#include "rules/shared.hpp"

namespace sharecheck {

struct Lane {
    Shared<Stamp> flushed, completed;
    Shared<Stamp> reads_completed;  // May be ahead of `completed`.
    Shared<Stamp> doubted;          // What came before may have been refused, or flushed unseen, and so proves nothing.
    Shared<bool> overwritten;       // Another context has written what this one may still be reading.
    Stamp next_start = 0;           // Where the clock of its next owner starts.
    std::uint64_t bit = 0;          // The first 64 lanes have one, for shortcuts.
};

// The lanes of a process. Stores point to them, so they are reused and never freed.
class Lanes {
public:
    Lane& take();
    void give_back(Lane& lane) { free_.push_back(&lane); }
    // For a wait that may follow any work that the driver has been sent.
    void complete_all_flushed();

private:
    std::deque<Lane> lanes_;
    std::deque<Lane*> free_;  // The one that has been free longest comes first.
};

// Everything that a lane did up to a time.
struct Mark {
    Lane* lane = nullptr;
    Stamp stamp = 0;
};

struct Fence {
    std::uint32_t id = 0;
    ContextId context{};
    Site site;
    Mark own;
    std::vector<Mark> inherited;

    bool is_complete() const { return own.lane->completed >= own.stamp; }
    bool flushed() const { return own.lane->flushed >= own.stamp || is_complete(); }
    // The host has seen it signalled.
    void complete() const;
};

class Progress {
public:
    // Whatever the lane's last owner left unfinished counts as complete.
    Progress(Lane& lane, ContextId owner);

    Lane& lane() const { return lane_; }
    ContextId owner() const { return owner_; }
    std::uint64_t bit() const { return bit_; }
    Stamp now() const { return now_; }
    std::uint32_t fences_made() const { return fences_made_; }
    bool has_unflushed_fence() const { return lane_.flushed < latest_fence_; }
    // The time up to which the commands of `other` come before this context's later ones.
    Stamp follows_until(const Lane& other) const;

    void flush();
    void cast_doubt() { lane_.doubted = step(); }
    // The host has seen a result that depends on the reads so far.
    void complete_reads();
    void finish();
    Fence fence();
    void wait_on_server(const Fence& fence);

private:
    Stamp step();

    Lane& lane_;
    const std::uint64_t bit_;
    Shared<Stamp> now_;
    const ContextId owner_;
    Shared<std::uint32_t> fences_made_;
    Stamp latest_fence_ = 0;
    std::vector<Mark> awaited_;
};

}  // namespace sharecheck
