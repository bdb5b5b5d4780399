// What one context's commands are known to have done before another's: a happens-before relation.
//
// Each context of a share group has a lane, with a clock that steps at every flush and fence. A change to an object
// is stamped with the lane and its time. The change is flushed or complete once the lane's mark has passed the stamp.
// glFinish and client waits move the lane's own mark, which every context sees. A server wait holds only for the
// waiting context, so that one keeps the mark, and hands it on in its own fences.
//
// Changing a Progress needs the model's lock. The thread that has the context current may read it without.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "rules/objects/object.hpp"

namespace sharecheck {

inline constexpr std::size_t lane_count = 64;

struct Lane {
    Shared<Stamp> flushed, completed;
    Stamp next_start = 0;  // Where the clock of its next owner starts.
    ContextId owner{};
};
using Lanes = std::array<Lane, lane_count>;
constexpr std::size_t lane_of(Stamp stamp) { return stamp % lane_count; }

// Everything that a lane did up to a time.
struct Mark {
    std::shared_ptr<Lane> lane;
    Stamp stamp = 0;
};

struct Fence {
    std::uint32_t id = 0;
    ContextId context{};
    Site site;
    Mark own;
    std::vector<Mark> inherited;

    bool flushed() const { return own.lane->flushed >= own.stamp; }
    // The host has seen it signalled.
    void complete() const;
};

class Progress {
public:
    // Takes a lane, forgiving the changes of its last owner. With no `index` left, the context gets a lane outside
    // its group: its changes and its uses are not checked, but its waits still order those of others.
    void start(const std::shared_ptr<Lanes>& lanes, std::optional<std::size_t> index, ContextId owner);
    std::optional<std::size_t> index() const;

    std::uint64_t bit() const { return bit_; }
    Stamp now() const { return now_; }
    bool owns(const Fence& fence) const { return fence.own.lane == lane_; }
    // True when this context's later commands come after the change.
    bool follows(const Lane& lane, Stamp change) const;

    void flush();
    void finish();
    Fence fence();
    void wait_on_server(const Fence& fence);

private:
    Stamp step();

    Shared<std::uint64_t> bit_;
    Shared<Stamp> now_;
    std::shared_ptr<Lane> lane_;
    std::vector<Mark> awaited_;
};

}  // namespace sharecheck
