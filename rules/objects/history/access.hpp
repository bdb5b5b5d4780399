// What one command does to one store, and what it may collide with. Plain values.
#pragma once

#include "rules/handles.hpp"
#include "rules/objects/history/region.hpp"

namespace sharecheck {

// A context's time, with the number of its lane in the low bits. See ordering.hpp.
using Stamp = std::uint64_t;

enum class Mode : std::uint8_t {
    read,
    write,
    replace  // A write that needs nothing of what was there, so that a driver may give it fresh memory.
};

enum class Certainty : std::uint8_t {
    possible,   // It may not happen at all.
    somewhere,  // It happens, at places within its range that we do not know.
    all         // It touches all of its range.
};

// Pieces at even distances along x, as of an interleaved vertex array. The first starts where the range does.
struct Spacing {
    std::uint32_t period = 0, length = 0;  // 0 for a range with no gaps.

    explicit operator bool() const { return period != 0; }
    bool operator==(const Spacing&) const = default;
};

struct Access {
    Region range;
    Spacing spacing;
    Certainty certainty = Certainty::all;
    Mode mode = Mode::read;

    // Whether `box` holds anything that it may touch.
    bool touches(const Region& box) const {
        const Region common = range & box;
        if (common.empty()) return false;
        if (!spacing) return true;
        const std::uint32_t phase = (common.start[Region::x] - range.start[Region::x]) % spacing.period;
        return phase < spacing.length || spacing.period - phase < common.end[Region::x] - common.start[Region::x];
    }
    // The pieces of the two fall on one grid.
    bool is_in_step_with(const Access& other) const {
        return spacing == other.spacing &&
               (!spacing || range.start[Region::x] % spacing.period == other.range.start[Region::x] % spacing.period);
    }
    [[gnu::always_inline]] bool contains(const Access& other) const {
        return range.contains(other.range) && (!spacing || is_in_step_with(other));
    }
};

struct PastAccess : Access {
    ContextId context{};
    std::uint32_t fences_before = 0;  // How many fences its context had made.
    Stamp stamp = 0;
    std::uint64_t serial = 0;  // Counts the accesses of one log from 1.
    Site site;
};

enum class HazardKind : std::uint8_t { read_after_write, write_after_read, write_after_write };

// How far the earlier access has come, as the later one's context sees it.
enum class Order : std::uint8_t {
    unflushed,
    flushed,
    unbound  // A write that is complete, but was not when that context last bound the store.
};

struct Hazard {
    HazardKind kind = HazardKind::read_after_write;
    Order order = Order::unflushed;
    bool proven = false;  // Both accesses surely happen, and surely overlap.
    PastAccess earlier;
};

}  // namespace sharecheck
