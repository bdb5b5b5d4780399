// Collects the findings of one call under the process's lock, and hands them to the Sink once it is released.
// It belongs to the calling thread.
#pragma once

#include <concepts>
#include <functional>
#include <initializer_list>
#include <string>
#include <vector>

#include "rules/findings/checked_process.hpp"
#include "rules/findings/refusals.hpp"

namespace sharecheck {

enum class Case : std::uint8_t;  // See rules/advice.hpp.

struct Hex {
    Word value;
};

// A context, a surface or an object, which tells how a message names it.
template <class T>
concept Describable = requires(const T& value) {
    value.in_findings();
};

// Says whether the driver's answer, or what happened meanwhile, clears the program after all.
using Excuse = std::function<bool(DriverAnswer)>;

// The findings of a call that is in the driver now.
class OpenFindings {
public:
    // The call creates a context, and its findings wait in `refusals` if the driver refuses.
    void await_recovery(RefusedCreations& refusals) { refusals_ = &refusals; }
    Standing standing_of(Severity severity, const Excuse& excuse) const;
    void add(Ticket ticket, Severity severity, Excuse excuse) {
        open_.push_back({ticket, severity, std::move(excuse)});
    }
    // Tells the Sink at once, for a refusal that may end the process before the call returns.
    void refused(Sink& sink) const;
    // Returns the highest severity that stands.
    std::optional<Severity> close(Sink& sink, DriverAnswer answer);
    std::vector<Ticket> tickets() const;

private:
    struct Open {
        Ticket ticket;
        Severity severity;
        Excuse excuse;

        bool stands_if_refused() const { return ticket && !(excuse && excuse(DriverAnswer::rejected)); }
    };
    // Returns true when the finding is postponed.
    bool tell(Sink& sink, const Open& open, DriverAnswer answer) const;

    std::vector<Open> open_;
    RefusedCreations* refusals_ = nullptr;
};

class Reporter {
    struct Item;

public:
    // Converts to true, so that a check can return it as "found".
    class Entry {
    public:
        Entry& related(std::string_view what, const std::optional<Site>& site);
        // "texture 3 was <verb> here", for the words that it would cost to build on every repeat.
        Entry& related(const Describable auto& object, std::string_view verb, const std::optional<Site>& site) {
            if (!item_ || !item_->finding) return *this;
            return related(reporter_.describe(object) + " was " + std::string(verb) + " here", site);
        }
        // Names the mistake, in words that are equal for all its findings and for no others. Several parts add up.
        template <class... Values>
        Entry& cause(std::string_view pattern, const Values&... values) {
            return cause(std::nullopt, pattern, values...);
        }
        // For a mistake that was made in `call`. Two calls are two causes, even if their words are alike.
        template <class... Values>
        Entry& cause(const std::optional<Site>& call, std::string_view pattern, const Values&... values) {
            if (item_ && item_->finding) reporter_.add_cause(*item_, call, pattern, {identify(values)...});
            return *this;
        }
        // The cause is that `call` destroyed `what`, or its whole display.
        Entry& after_end_of(const auto& what, const std::optional<Site>& call) {
            return after_end_of_display(call) ? *this : cause(call, "the end of {}", what);
        }
        // Chooses the catalogue's advice for this case, if the rule has any.
        Entry& advise(Case applies_to);
        Entry& unless(Excuse excuse);
        // For a suspicion that only the driver's refusal proves.
        Entry& if_refused(bool applies = true);
        operator bool() const { return true; }

    private:
        friend Reporter;
        Entry(Reporter& reporter, Item* item) : reporter_(reporter), item_(item) {}
        bool after_end_of_display(const std::optional<Site>& call);

        Reporter& reporter_;
        Item* item_;
    };

    // With `open`, the findings wait there for the driver's answer.
    Reporter(CheckedProcess& process, const Site& site, std::optional<Api> api, OpenFindings* open = nullptr,
             bool thread_never_bound = false)
        : process_(process), site_(site), api_(api), open_(open), thread_never_bound_(thread_never_bound) {}

    const Site& site() const { return site_; }

    template <class... Values>
    Entry add(Rule rule, std::string_view pattern, const Values&... values) {
        return add(rule, info(rule).severity, pattern, values...);
    }

    // A repeat is only counted: it builds no text and touches nothing that the lock guards.
    template <class... Values>
    Entry add(Rule rule, Severity severity, std::string_view pattern, const Values&... values) {
        Item* item = start(rule, severity);
        if (item && item->finding) compose(*item, pattern, {describe(values)...});
        return {*this, item};
    }

    // Counts a repeat and returns true, or returns false if add() is needed. It needs no lock.
    bool repeats(Rule rule, Severity severity);
    // For findings that are not about the calling thread's present call.
    void blame(const Site& site, Api api) {
        site_ = site;
        api_ = api;
    }
    void deliver(DriverAnswer answer = DriverAnswer::unknown) {
        if (!items_.empty()) deliver_items(answer);
    }

private:
    struct Item {
        std::optional<Finding> finding;  // Empty for a repeat.
        Ticket ticket;
        Severity severity = Severity::note;
        Excuse excuse;
    };

    Item* start(Rule rule, Severity severity);
    static void compose(Item& item, std::string_view pattern, std::initializer_list<std::string> values);
    void add_cause(Item& item, const std::optional<Site>& call, std::string_view pattern,
                   std::initializer_list<std::string> values);

    void deliver_items(DriverAnswer answer);
    Place place(const Site& site) const;

    std::string describe(const Describable auto& value) { return describe(value.in_findings()); }
    std::string describe(ContextId context);
    std::string describe(ThreadId thread) const;
    std::string describe(const ObjectName& named);
    static std::string describe(Version version);
    static std::string describe(Profile profile);
    static std::string describe(ClientApi client);
    static std::string describe(Hex hex);
    static std::string describe(Function function) { return std::string(name_of(function)); }
    static std::string describe(std::string_view text) { return std::string(text); }
    static std::string describe(std::integral auto value) { return std::to_string(value); }
    template <class Tag>
    static std::string describe(Handle<Tag> handle) {
        return describe(Hex{handle.value});
    }

    // As describe(), but with no label or thread name, which may change from one finding to the next.
    static std::string identify(const Describable auto& value) { return identify(value.in_findings()); }
    static std::string identify(const auto& value) { return describe(value); }
    static std::string identify(ContextId context);
    static std::string identify(GroupId group);
    static std::string identify(ThreadId thread);
    static std::string identify(const ObjectName& named);

    CheckedProcess& process_;
    Site site_;
    std::optional<Api> api_;
    OpenFindings* open_;
    bool thread_never_bound_;
    std::vector<Item> items_;
};

}  // namespace sharecheck
