// Where a replay has got to, and how a Site names a recorded call.
#pragma once

#include "rules/contexts/model.hpp"
#include "trace/call.hpp"

namespace sharecheck::trace {

struct Position {
    const Thread* thread = nullptr;  // Of the present event.
    std::uint64_t frame = 0;         // Swaps that have returned.
};

// What Site::where holds. The reader's limits keep backtrace ids far below 23 bits.
struct Whereabouts {
    std::uint64_t call;
    BacktraceId backtrace;
    bool fake;

    static std::uint64_t pack(const Call& call) {
        return call.number << 24 | std::uint64_t{call.backtrace} << 1 | (call.fake ? 1 : 0);
    }
    static Whereabouts of(const Site& site) {
        return {site.where >> 24, static_cast<BacktraceId>(site.where >> 1 & 0x7FFFFF), (site.where & 1) != 0};
    }
};

}  // namespace sharecheck::trace
