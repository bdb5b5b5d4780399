// Where findings go: a journal in a live process, a report for a capture. Any thread may call a Sink.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rules/handles.hpp"
#include "rules/record.hpp"

namespace sharecheck {

// What may still become of a finding.
enum class Standing : std::uint8_t {
    certain,
    provisional,  // The driver's answer may clear the program: Sink::retract.
    forgivable    // It is about a creation, from whose refusal the program may recover: Sink::forgive.
};

struct Finding {
    Rule rule{};
    Violation violation;  // Complete but for the stacks and call numbers.
    Site site;
    std::vector<Site> related_sites;  // One for each of violation.related.
    bool awaits_answer = false;       // Sink::settle or Sink::retract follows when the driver returns.
    Standing standing = Standing::certain;
    bool thread_never_bound = false;  // Rests on our having seen all of the thread's earlier calls.
};

// Names the record that counts one rule at one call site.
using Ticket = Handle<struct TicketTag>;

struct Census {
    std::uint64_t threads = 0, contexts = 0, share_groups = 0;
    bool names_overlap = false;  // Two share groups were handed the same name.
};

class Sink {
public:
    // Turns the `where` of the thread's present call into one that keeps its meaning after the call has returned. It
    // must be quick for a call that it has seen before. It may walk the stack, so no lock of the model may be held.
    virtual std::uint64_t pin(std::uint64_t where) { return where; }
    // Counts the finding if this site has had it before. It must be quick, as a bug may repeat on every call.
    virtual std::optional<Ticket> repeat(Rule rule, Severity severity, const Site& site) = 0;
    // Called with no lock of the model held, so it may walk the stack. A null ticket is ignored from then on.
    virtual Ticket add(Finding finding) = 0;
    virtual void settle(Ticket ticket, DriverAnswer answer) = 0;
    // Takes back one occurrence.
    virtual void retract(Ticket ticket) = 0;
    // The driver has refused the call of a forgivable finding. It stands in the end, unless it is forgiven.
    virtual void postpone(Ticket ticket) = 0;
    // Turns one postponed occurrence into a note.
    virtual void forgive(Ticket ticket) = 0;

    // These are called under the model's lock.
    virtual void event(const Event& event) = 0;
    virtual void census(const Census& census) = 0;
    virtual void thread_named(const ThreadName& thread) = 0;
    // The same reason may come many times.
    virtual void unchecked(const std::string& reason) = 0;

protected:
    ~Sink() = default;
};

}  // namespace sharecheck
