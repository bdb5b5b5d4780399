// Declaring scenarios: small GL programs, each with the findings that it must raise and no others.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "tests/scenarios/stage.hpp"

namespace scenario {

struct Scenario {
    const char* name;
    void (*run)();
    const char* rule;      // The rule that it shows, or narrowly misses.
    const char* severity;  // Null for a near miss.
    unsigned apis = all_apis;
    unsigned profiles = compatibility;
    const char* also = "";          // Further findings that it cannot avoid: "severity:rule severity:rule".
    const char* environment = "";   // "NAME=value NAME=value"
    const char* live_only = "";     // Why a capture of it cannot give the same findings.
    const char* unrecordable = "";  // Why apitrace cannot make a capture of it.
    bool fake_driver = false;       // Real drivers cannot show it.
    bool crashes = false;           // The driver does not survive it.
    bool indirect = false;          // It uses indirect GLX, which some X servers do not survive.
    bool extended_mesa = false;     // It needs what tests/fake_driver/extended_mesa.cpp adds to Mesa's EGL.
    bool picks_numbers = false;     // It relies on which names it gets, or takes another context's for its own.
};

// The usual reasons for `live_only`.
inline constexpr const char* needs_config = "a capture lacks the attributes of configs and visuals";
inline constexpr const char* needs_version = "a capture lacks the version that the driver gave";
inline constexpr const char* needs_renderer = "a capture lacks the renderer's name";
inline constexpr const char* needs_directness = "a capture does not tell whether a context is direct";
inline constexpr const char* needs_xlib = "a capture holds no Xlib call and no X error";
inline constexpr const char* needs_both_apis = "a capture holds GLX or EGL, never both";

bool add(const Scenario& scenario);

// Ends the program with status 3 when the driver does not do what the scenario relies on.
void require(bool condition, const char* text, const char* file, int line);

// Ends the program with status 77 when the driver lacks a habit that drivers are free to lack. The test is then
// skipped with this reason, provided that the program ends so without the layer too.
void skip_unless(bool condition, const char* reason);

// A second thread that runs one step at a time while the caller waits, so the order of calls is fixed.
class Worker {
public:
    Worker();
    ~Worker();
    void operator()(const std::function<void()>& step);

private:
    std::mutex lock_;
    std::condition_variable changed_;
    const std::function<void()>* step_ = nullptr;
    bool done_ = false;
    std::thread thread_;
};

}  // namespace scenario

#define REQUIRE(condition) ::scenario::require(static_cast<bool>(condition), #condition, __FILE__, __LINE__)

#define SCENARIO(function, ...)                                               \
    static void function();                                                   \
    [[maybe_unused]] static const bool function##_added =                     \
        ::scenario::add({.name = #function, .run = (function), __VA_ARGS__}); \
    static void function()

// The optional arguments are Scenario's further fields: FIRES(name, "rule", "error", .apis = glx | egl) { ... }
#define FIRES(name, rule_id, level, ...) SCENARIO(name, .rule = (rule_id), .severity = (level), __VA_ARGS__)
#define SILENT(name, rule_id, ...) SCENARIO(name, .rule = (rule_id), .severity = nullptr, __VA_ARGS__)
