// Runs a program for a limited time, and leaves none of its processes behind. Each operating system has its own
// implementation. One thread.
#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace sharecheck::doctor {

struct TimedRun {
    std::vector<std::string> command;  // It starts with a path.
    std::filesystem::path output, errors;
    // Takes its temporary files, which it cannot remove if it is killed.
    std::filesystem::path temporary_folder;
    std::chrono::seconds limit;
};

// The user has asked us to stop.
struct Interrupted : std::runtime_error {
    Interrupted() : std::runtime_error("interrupted") {}
};

// The program gets none of the SHARECHECK_ variables. Returns its status as `run` would, or nothing if its time ran
// out. Throws std::system_error when it cannot start, and Interrupted.
std::optional<int> run_timed(const TimedRun& run);

}  // namespace sharecheck::doctor
