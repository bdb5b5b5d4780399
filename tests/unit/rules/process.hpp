// A model with a driver that the test plays. A "thread" is only the model's record of one, so a test can put the
// before and after phases of several threads' calls in any order.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "rules/contexts/window_call.hpp"
#include "rules/functions.hpp"

namespace sharecheck::test {

inline constexpr Word refused = 0, accepted = 1;
inline constexpr DisplayHandle display{0xD0};

// Keeps each finding that has not been retracted.
class Findings final : public Sink {
public:
    // "severity:rule severity:rule" in the order in which they were raised, since the last take().
    std::string take();
    const Violation& last() const { return all_.back(); }

    std::optional<Ticket> repeat(Rule, Severity, const Site&) override { return {}; }
    Ticket add(Finding finding) override;
    void settle(Ticket ticket, DriverAnswer answer) override { all_[ticket.value - 1].driver = answer; }
    void retract(Ticket ticket) override { all_[ticket.value - 1].count = 0; }
    void postpone(Ticket ticket) override { settle(ticket, DriverAnswer::rejected); }
    void forgive(Ticket ticket) override { all_[ticket.value - 1] = as_forgiven(all_[ticket.value - 1]); }
    void event(const Event&) override {}
    void census(const Census&) override {}
    void thread_named(const ThreadName&) override {}
    void unchecked(const std::string&) override {}

private:
    std::vector<Violation> all_;
    std::size_t taken_ = 0;
};

// Answers what the test has filled in, and "unknown" to the rest.
struct Answers final : Facts {
    const bool live;
    std::optional<bool> something_current = false;
    std::optional<DriverFacts> driver = DriverFacts{{4, 5}, Profile::compatibility, "first driver", true};
    std::map<Word, DcFacts> dcs;
    std::map<Word, Config> configs;
    std::map<Word, XWindowFacts> x_windows;
    WindowHandle dead_window;

    explicit Answers(bool live) : live(live) {}
    bool sees_whole_process() const override { return live; }
    std::optional<bool> has_current_context() override { return something_current; }
    std::optional<DriverFacts> current_driver() override { return driver; }
    std::optional<Config> config(Api, DisplayHandle, Word config) override;
    std::optional<XWindowFacts> x_window(DisplayHandle, WindowHandle window) override;
    std::optional<DcFacts> device_context(SurfaceHandle dc) override;
    std::optional<bool> window_exists(WindowHandle window) override { return window != dead_window; }
};

// A call that is in the driver.
class Pending {
public:
    explicit Pending(std::unique_ptr<WindowCall> call) : call_(std::move(call)) {}
    void returns(Word result);

private:
    std::unique_ptr<WindowCall> call_;
};

// One thread's calls to one API. Each has run its checks on return, and waits for the driver's result.
class Caller {
public:
    Caller(Checker& checker, Api api, std::uint32_t id);

    Pending call(Function function, Action action);
    // `target` is a DC or a config.
    Pending create(Word target, Word share = 0, const Attributes& attributes = {});
    Pending bind(Word context, Word surface) { return bind(context, surface, surface); }
    Pending bind(Word context, Word draw, Word read);
    Pending release() { return bind(0, 0); }
    Pending destroy(Word context);

    Pending share_lists(Word source, Word target);
    Pending copy(Word source, Word target, Word mask = 0xFFFFF);
    Pending get_dc(Word window);
    Pending release_dc(Word dc);

    Pending initialise();
    Pending terminate();
    Pending create_pbuffer(Word config);
    Pending destroy_surface(Word surface);

    // A GL call, through the given driver entry point. Returns the state that it works on.
    GlState* call_gl(Word pointer = 0);
    void end() { checker_.end_thread(thread_); }

private:
    Function pick(Function wgl, Function glx, Function egl) const;
    DisplayHandle own_display() const { return api_ == Api::wgl ? DisplayHandle{} : display; }

    Checker& checker_;
    Api api_;
    Gate gate_;
    Thread& thread_;
};

// Two threads, with every rule on but share-across-threads. In EGL the display is initialised.
struct Process {
    explicit Process(Api api, bool live = true);
    std::string found() { return findings.take(); }

    Findings findings;
    Answers facts;
    Checker checker;
    Caller main, worker;
};

// Handles for WGL tests. The contexts `first` and `second` exist, both made for `dc`.
inline constexpr Word first = 0x10, second = 0x20, third = 0x30;
inline constexpr Word window = 0x100, dc = 0x101, second_dc = 0x201, other_format_dc = 0x301, software_dc = 0x401;
struct Wgl : Process {
    Wgl();
};

}  // namespace sharecheck::test
