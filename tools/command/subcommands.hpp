// The subcommands, one file each. Each returns the exit status. Strings are UTF-8 on Windows too.
#pragma once

#include <string>
#include <vector>

#include "session/control.hpp"
#include "tools/command/review.hpp"

namespace sharecheck {

struct RunOptions {
    std::vector<std::string> command;
    std::string capture;         // --capture FILE: also record with apitrace.
    std::string capture_api;     // --capture-api gl|egl; empty to guess.
    bool trap = false;           // --break
    bool abort = false;          // --abort
    bool wait_children = false;  // --wait-children: wait for processes that outlive the program.
    std::uint32_t stack_depth = session::default_stack_depth;
    bool distinct_names = false, shake = false;
    std::optional<std::uint32_t> seed;
};

struct ReplayOptions {
    std::vector<std::string> captures;  // Files or folders; "-" is standard input.
    unsigned jobs = 1;
    bool trimmed = false, untrimmed = false;
};

struct DoctorOptions {
    unsigned time_limit = 20;  // In seconds, for each run of the probe.
};

int run_program(const RunOptions& options, Review& review);
int replay_captures(const ReplayOptions& options, Review& review);
int merge_reports(const std::vector<std::string>& files, Review& review);
int list_rules(bool as_json);
int explain_rule(const std::string& id);
int run_doctor(const DoctorOptions& options);

}  // namespace sharecheck
