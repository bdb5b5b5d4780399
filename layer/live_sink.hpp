// Takes the findings of a live process: counts repeats with no lock, adds stacks to new ones and passes them on.
#pragma once

#include <array>
#include <map>
#include <mutex>

#include "layer/error_checks.hpp"
#include "layer/include/sharecheck.h"
#include "layer/output.hpp"
#include "layer/settings.hpp"
#include "layer/stacks/stacks.hpp"

namespace sharecheck {

class LiveSink final : public Sink {
public:
    explicit LiveSink(const Settings& settings) : stacks(settings.stack_depth), settings_(settings) {}

    std::uint64_t pin(std::uint64_t where) override { return stacks.pin(static_cast<std::uintptr_t>(where)); }
    std::optional<Ticket> repeat(Rule rule, Severity severity, const Site& site) override;
    Ticket add(Finding finding) override;
    void settle(Ticket ticket, DriverAnswer answer) override;
    void retract(Ticket ticket) override;
    void postpone(Ticket ticket) override;
    void forgive(Ticket ticket) override;
    void event(const Event& event) override;
    void census(const Census& census) override;
    void thread_named(const ThreadName& thread) override;
    void unchecked(const std::string& reason) override;

    void set_callback(sharecheck_callback callback, void* data);
    void lost();
    void process_ends();
    // The child of a fork gets its own outputs, if it ever needs one.
    void forked();

    Stacks stacks;
    std::mutex lock;

private:
    // A finding as one output keeps it.
    struct Copy {
        Output* output;
        journal::Tally* tally;
    };
    // One rule on one path to a call.
    struct Entry {
        std::uint64_t key = 0;
        std::vector<Copy> copies;
        Rule rule{};
        Severity severity = Severity::note;
        bool muted = false;
        std::string message, call;
        // For a forgivable finding: what it would become, and where its forgiven occurrences are counted.
        std::unique_ptr<Violation> as_note;
        const Entry* note = nullptr;

        // Null when no output could keep it.
        Ticket ticket() const;
        Ticket count() const;
        const journal::Tally& first() const { return *copies.front().tally; }
    };
    static constexpr std::size_t table_size = 1 << 15, most_entries = table_size / 2;
    // Beyond this many for one call instruction and rule, one entry counts all further paths.
    static constexpr std::size_t most_paths = 256;

    static Entry& entry_of(Ticket ticket) { return *reinterpret_cast<Entry*>(ticket.value); }
    // `path` is a stack's path, or a return address.
    std::uint64_t key_of(Rule rule, Severity severity, Function function, std::uint64_t path) const;
    Shared<Entry*>& place_of(std::uint64_t key);
    // These two need the lock. There is an output for each session, or else the standalone one.
    const std::vector<Output*>& outputs();
    Entry* record(Rule rule, const Violation& violation, Standing standing, bool answered);
    // Returns true when this makes the finding certain.
    bool answer(const Entry& entry, DriverAnswer answer, bool certain);
    // Tells the program's callback, and stops if the user asked for that.
    void announce(const Entry& entry);
    static void stop_if_asked(const Entry& entry);

    const Settings& settings_;
    std::vector<Output*> outputs_;
    std::array<Shared<Entry*>, table_size> table_;
    std::size_t entries_ = 0;
    std::map<std::uint64_t, std::size_t> paths_;  // By the key of the return address.
    std::vector<const Entry*> forgivable_;
    ErrorChecks error_checks_;
    std::set<std::string> unchecked_;
    sharecheck_callback callback_ = nullptr;
    void* callback_data_ = nullptr;
};

}  // namespace sharecheck
