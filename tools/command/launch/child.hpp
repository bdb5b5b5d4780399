// The checked program, started with the layer in it. Each operating system has its own implementation. One thread.
#pragma once

#include <chrono>
#include <filesystem>
#include <memory>

#include "tools/command/launch/session.hpp"
#include "tools/command/subcommands.hpp"

namespace sharecheck {

// The program could not be started. The status is 126 or 127, as in a shell.
struct LaunchError : std::runtime_error {
    LaunchError(const std::string& message, int status) : std::runtime_error(message), status(status) {}
    int status;
};

// This command's file. The layers and the probe are found from there.
std::filesystem::path own_program();

// On Windows, the build of the other bitness runs this command to put the layer into a process that it cannot reach
// itself. Returns the exit status if the arguments ask for that.
std::optional<int> serve_other_build(const std::vector<std::string>& arguments);

class Child {
public:
    // Throws LaunchError, or UsageError when the layer or apitrace is missing.
    Child(const RunOptions& options, const Session& session);
    ~Child();

    std::uint32_t pid() const;
    // The file that runs: for a script that cannot take the layer, its interpreter.
    std::string program() const;
    // Why it cannot take the layer, if that is known.
    session::Obstacle obstacle() const;
    // The window system whose calls apitrace records, under --capture.
    std::optional<Api> recorded_api() const;

    // Forwards signals meanwhile, and returns early when a process ends.
    void wait(std::chrono::milliseconds longest);
    // Empty while the program runs. 128+N stands for signal N.
    std::optional<int> status() const;
    // These two are for when it has ended.
    bool may_have_descendants() const;
    bool is_told_to_stop() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace sharecheck
