// The checked program, started with the layer in it. Each operating system has its own implementation. One thread.
#pragma once

#include <chrono>
#include <filesystem>
#include <memory>

#include "tools/command/subcommands.hpp"

namespace sharecheck {

// The program could not be started. The status is 126 or 127, as in a shell.
struct LaunchError : std::runtime_error {
    LaunchError(const std::string& message, int status) : std::runtime_error(message), status(status) {}
    int status;
};

class Child {
public:
    // Throws LaunchError, or UsageError when the layer or apitrace is missing.
    Child(const RunOptions& options, const std::filesystem::path& session);
    ~Child();

    // Forwards signals meanwhile, and returns early when a process ends.
    void wait(std::chrono::milliseconds longest);
    // Empty while the program runs. 128+N stands for signal N.
    std::optional<int> status() const;
    // Once it has ended: whether processes that it started still run, and the user has not asked us to stop.
    bool awaits_descendants() const;
    // The cause, if the program is one that cannot take the layer.
    std::optional<std::string> obstacle() const;
    // A sentence for each process that the program started and that is known to run without the layer.
    std::vector<std::string> unchecked_descendants() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

// Whether the process that made a journal can still write to it.
bool has_writer(const std::filesystem::path& journal, std::uint32_t pid);

}  // namespace sharecheck
