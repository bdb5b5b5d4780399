// Holds a capture's findings until its end, since later calls can show that one of them rested on too little.
// One thread uses it.
#pragma once

#include <functional>
#include <map>
#include <tuple>

#include "trace/reader.hpp"
#include "trace/replay/position.hpp"
#include "trace/replay/replay.hpp"
#include "trace/replay/trimming.hpp"

namespace sharecheck::trace {

// What only the whole capture tells.
struct Hindsight {
    bool began_with_program = false;
    std::function<std::uint64_t(ThreadId)> last_call;
};

class Findings final : public Sink {
public:
    explicit Findings(const Position& position) : position_(position) {}

    std::optional<Ticket> repeat(Rule rule, Severity severity, const Site& site) override;
    Ticket add(Finding finding) override;
    void settle(Ticket ticket, DriverAnswer answer) override;
    void retract(Ticket ticket) override;
    void postpone(Ticket ticket) override { settle(ticket, DriverAnswer::rejected); }
    void forgive(Ticket ticket) override;
    void event(const sharecheck::Event& event) override { history_->add(event); }
    void census(const Census& census) override { result_.census = census; }
    void thread_named(const ThreadName& thread) override { result_.thread_names.push_back(thread); }
    void unchecked(const std::string& reason) override;

    // The thread has a context that the capture does not show, so it was wrong to say that it had none.
    void withdraw_missing_context(ThreadId thread);
    // The model no longer matches the program, so later findings are not believed.
    void lose_track(const std::string& reason);

    Replayed conclude(const Reader& reader, const Trimming& trimming, const Hindsight& hindsight);

private:
    // The last but one is the backtrace, or the thread where there is none. The last is Finding::thread_never_bound.
    using Key = std::tuple<Rule, Severity, sharecheck::Function, bool, std::uint32_t, bool>;
    struct Entry {
        Key key;
        Finding finding;
    };

    Key key_of(Rule rule, Severity severity, const Site& site) const;
    void locate(Place& place, const Site& site, const Reader& reader);

    const Position& position_;
    std::map<Key, Ticket> tickets_;
    std::map<Ticket, Entry> entries_;  // In the order in which they were found.
    Word tickets_issued_ = 0;
    std::size_t stack_memory_ = 0;
    bool lost_track_ = false;
    std::unique_ptr<History> history_ = std::make_unique<History>();
    Replayed result_;
};

}  // namespace sharecheck::trace
