// Every limit on a capture. They lie above real captures, and the reader's own keep it under 64 MB.
#pragma once

#include <cstddef>
#include <cstdint>

namespace sharecheck::trace::limits {

constexpr std::size_t kib = 1024;
constexpr std::size_t mib = 1024 * kib;
constexpr std::uint64_t gib = 1024 * mib;

constexpr std::uint64_t stream_version = 6;

// A capture that exceeds one of these is corrupt.
constexpr std::size_t snappy_chunk = 4 * mib;  // apitrace writes 1 MiB.
constexpr int window_bits = 24;                // zstd; also the most that standard Brotli allows.
constexpr std::uint64_t blob_bytes = 16 * gib;
constexpr std::uint64_t string_bytes = gib;
constexpr std::uint64_t elements = 256 * mib;  // Of an array, a wide string, or an enum's or bitmask's table.
constexpr unsigned nesting = 32;
constexpr std::size_t name_bytes = 4 * kib;
constexpr std::size_t arguments = 256;
constexpr std::size_t members = 4096;
constexpr std::size_t signature_id = 65535;
constexpr std::size_t signature_memory = 4 * mib;  // Properties, and names of functions, arguments and members.
constexpr std::size_t frame_id = mib - 1;
constexpr std::size_t backtrace_frames = 4096;
constexpr std::size_t calls_in_progress = 4096;

// Beyond these the capture is still read, but a value is unknown, a text is shortened or a backtrace is left out.
constexpr std::size_t kept_elements = 64 * kib;
constexpr std::size_t kept_string = 2 * mib;
constexpr std::size_t kept_blob = 256 * kib;
constexpr std::size_t value_memory = 8 * mib;  // For all calls in progress together.
constexpr std::size_t kept_property = 64 * kib;
constexpr std::size_t kept_frame_text = 4 * kib;
constexpr std::size_t backtrace_memory = 6 * mib;

// The check stops at these.
constexpr std::size_t threads = 64 * kib;
constexpr std::uint64_t model_memory = 256 * mib;  // For the contexts and objects that are alive at one time.

// Beyond these the check goes on, but a fact is unknown or something is left out of the report.
constexpr std::size_t findings = 2000;
constexpr std::size_t reported_stack_memory = 8 * mib;
constexpr std::size_t unchecked_reasons = 32;
constexpr std::size_t configs = 16 * kib;
constexpr std::size_t shader_text = 512 * kib;
constexpr std::size_t resources = 1024;  // Of one program.
constexpr std::size_t resource_name = 256;
constexpr std::size_t program_memory = 12 * mib;

}  // namespace sharecheck::trace::limits
