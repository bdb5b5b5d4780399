// How findings leave a checked process: its journal, a chain of segments of the session's file, which it maps.
// A store to a mapping survives any crash and needs no open descriptor. The command reads the journal as it grows.
#pragma once

#include <atomic>
#include <cstdint>

#include "rules/record.hpp"
#include "session/provocations.hpp"

namespace sharecheck::journal {

enum class Verdict : std::uint8_t { not_asked, asked, go_on, stop };

// The part of a finding that changes after it is written.
struct alignas(8) Tally {
    std::atomic<std::uint64_t> count;
    std::atomic<DriverAnswer> driver;
    std::atomic<bool> certain;     // False while it may still be taken back or forgiven.
    std::atomic<bool> answered;    // False while the call is in the driver.
    std::atomic<Verdict> verdict;  // For --break and --abort, which only the command can decide.
};

enum class RecordKind : std::uint32_t { padding, finding, process_name, thread_name, unchecked };

// Followed by `length` bytes of text, then padding to a multiple of 8. A finding's text is JSON.
struct Record {
    RecordKind kind;
    std::uint32_t length;
    std::uint64_t thread;
    Tally tally;
};

// Starts each segment. No record crosses from one segment to the next.
struct Link {
    std::atomic<std::uint64_t> next_segment;
};

// Starts a journal's first segment.
struct Header {
    Link link;
    std::atomic<std::uint64_t> end;  // The journal's length up to its last whole record, counting whole segments.
    std::uint64_t threads, contexts, share_groups, names_overlap;
    session::Provocations provocations;
    std::uint64_t is_held;  // Not 0 when session::File::is_held tells whether the process lives.
    History history;
};

constexpr std::uint64_t size_of(std::uint64_t length) { return (sizeof(Record) + length + 7) / 8 * 8; }

}  // namespace sharecheck::journal
