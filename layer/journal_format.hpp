// How findings leave a checked process: files in the session folder of `sharecheck run`, which the layer maps.
// A store to a mapping survives any crash and needs no open descriptor. The command reads the files as they grow.
//
// The layout is private to one build, and the same for 32-bit and 64-bit programs.
#pragma once

#include <atomic>
#include <cstdint>

#include "rules/record.hpp"

namespace sharecheck::journal {

// The session folder, and the process id of the command.
inline constexpr const char* session_variable = "SHARECHECK_SESSION";
inline constexpr const char* launcher_variable = "SHARECHECK_LAUNCHER";

// apitrace's file. Where its name ends with the mark and that many digits, each process puts in digits of its own.
inline constexpr const char* capture_variable = "TRACE_FILE";
inline constexpr const char* capture_mark = ".sharecheck-part-";
inline constexpr std::size_t capture_digits = 24;

inline constexpr const char* control_file = "control";
inline constexpr const char* suffix = ".journal";
// Empty folders, which a process can make with no free descriptor.
inline constexpr const char* loaded_marker = "loaded";
inline constexpr const char* lost_marker = "lost";

enum class Stop : std::uint32_t { never, trap, abort };

// One for the session, made by the command before the program starts, so a full disk cannot stop a store to it.
struct Control {
    std::atomic<std::uint32_t> changes;  // Steps whenever a journal has news.
    std::atomic<std::uint32_t> lost;     // Some process could not record a finding.
    Stop stop;
    std::uint8_t enabled[rule_count];
};

enum class Verdict : std::uint8_t { not_asked, asked, go_on, stop };

// The part of a finding that changes after it is written.
struct alignas(8) Tally {
    std::atomic<std::uint64_t> count;
    std::atomic<DriverAnswer> driver;
    std::atomic<bool> certain;     // False while the driver's answer may still excuse it.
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

struct Counters {
    std::atomic<std::uint64_t> end;  // The file offset after the last whole record.
    std::uint64_t pid, threads, contexts, share_groups;
};

struct Header {
    Counters counters;
    History history;
};

// A journal grows by whole segments, and no record crosses from one to the next.
inline constexpr std::uint64_t segment_size = std::uint64_t{256} * 1024;

constexpr std::uint64_t size_of(std::uint64_t length) { return (sizeof(Record) + length + 7) / 8 * 8; }

}  // namespace sharecheck::journal
