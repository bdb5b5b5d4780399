// What the probe says of itself. A plain value.
//
// Its lines start with "probe " and a word; any other line is a driver's.
//   started, finished, gave-up         how far it came
//   lack TEXT                          why an attempt at a context failed
//   way NAME                           the kind of EGL display that worked
//   vendor, renderer, version TEXT     from glGetString
//   site NAME CALL                     the call that it is about to make, followed by its frames from the innermost
//   frame OFFSET LINE FUNCTION FILE    the offset is that of the return address, or 0
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace sharecheck::doctor {

struct KnownFrame {
    std::uint64_t return_offset = 0;
    std::uint32_t line = 0;
    std::string function, file;  // The file name alone.
};

struct KnownCall {
    std::string call;
    std::vector<KnownFrame> frames;
};

struct ProbeOutput {
    bool started = false, finished = false, gave_up = false;
    std::vector<std::string> lacks;
    std::string way, vendor, renderer, version;
    std::map<std::string, KnownCall> sites;
};

ProbeOutput read_probe_output(std::string_view text);

}  // namespace sharecheck::doctor
