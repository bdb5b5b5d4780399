// Parses recorded backtraces and gives equal ones the same small id.
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "rules/record.hpp"
#include "trace/cursor.hpp"

namespace sharecheck::trace {

// Counts from 1. It is 0 when none was recorded, or when limits::backtrace_memory is used up.
using BacktraceId = std::uint32_t;

class Backtraces {
public:
    BacktraceId parse(Cursor& cursor);
    // Innermost frame first; empty for 0.
    Stack resolve(BacktraceId id) const;

private:
    using FrameList = std::vector<std::uint32_t>;  // Indices into frames_, counted from 1.
    static constexpr std::uint32_t dropped = UINT32_MAX;

    std::uint32_t define_frame(Cursor& cursor);
    bool afford(std::size_t bytes);

    std::vector<std::uint32_t> frame_by_id_;
    std::deque<Frame> frames_;
    std::map<FrameList, BacktraceId> ids_;
    std::vector<const FrameList*> lists_;
    FrameList scratch_;
    std::size_t memory_ = 0;
};

}  // namespace sharecheck::trace
