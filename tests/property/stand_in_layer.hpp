// Makes calls to the rules as the layer would, on behalf of any number of threads, and collects the findings.
#pragma once

#include <map>

#include "layer/arguments.hpp"
#include "tests/property/product.hpp"

namespace property::calls {

using namespace sharecheck;

template <Function>
struct MeaningOf;
#define MEANING(function, name) \
    template <>                 \
    struct MeaningOf<Function::function> : meanings::name {};
#include "rules/gl_meanings.inc"
#include "rules/window_meanings.inc"
#undef MEANING

class Verdicts final : public Sink {
public:
    std::optional<Ticket> repeat(Rule, Severity, const Site&) override { return std::nullopt; }
    Ticket add(Finding finding) override {
        const Violation& violation = finding.violation;
        Reported& reported = found_[++tickets_];
        reported.verdict = {finding.site.where, violation.rule, std::string(sharecheck::name_of(violation.severity))};
        for (const ObjectName& object : violation.objects)
            if (object.kind == "texture" || object.kind == "buffer")
                reported.verdict.object = static_cast<int>(object.name) - 1;
        for (const Site& site : finding.related_sites) reported.cited.push_back(site.where);
        return {tickets_};
    }
    void settle(Ticket, DriverAnswer) override {}
    void retract(Ticket ticket) override { found_.erase(ticket.value); }
    void postpone(Ticket) override {}
    void forgive(Ticket ticket) override {
        found_.at(ticket.value).verdict.severity = sharecheck::name_of(Severity::note);
    }
    void event(const Event&) override {}
    void census(const Census&) override {}
    void thread_named(const ThreadName&) override {}
    void unchecked(const std::string& reason) override { found_[++tickets_] = {{0, reason, "unchecked"}, {}}; }

    std::vector<Reported> standing() const {
        std::vector<Reported> verdicts;
        verdicts.reserve(found_.size());
        for (const auto& [ticket, verdict] : found_) verdicts.push_back(verdict);
        return verdicts;
    }

private:
    Word tickets_ = 0;
    std::map<Word, Reported> found_;
};

class StandInLayer {
public:
    // The calls that follow come from this thread, and findings name them by this step.
    void move_to(int thread, std::size_t step) {
        where_ = step;
        const auto [entry, is_new] = threads_.try_emplace(thread);
        host_ = &entry->second;
        if (is_new) host_->thread = &checker_.start_thread(ThreadId(thread + 1), host_->gate, thread == 0);
    }

    template <Function function, class... Values>
    void gl(Word result, Values... values) {
        const LiveArguments<16> arguments{{to_word(values)...}};
        const GlCall call{*host_->gate.get(), where_, function};
        MeaningOf<function>::before(call, arguments);
        if constexpr (MeaningOf<function>::has_after) MeaningOf<function>::after(call, arguments, result);
    }

    template <Function function, class... Values>
    void glx(Word result, Values... values) {
        constexpr Word display = 1;
        const LiveArguments<16> arguments{{display, to_word(values)...}};
        WindowCall(checker_, *host_->thread, where_, function, MeaningOf<function>::describe(arguments))
            .finish(result, DriverAnswer::accepted);
    }

    std::vector<Reported> findings() const { return verdicts_.standing(); }

private:
    class NoFacts final : public Facts {};

    struct Host {
        Gate gate;
        Thread* thread = nullptr;
    };

    Verdicts verdicts_;
    NoFacts facts_;
    std::map<int, Host> threads_;
    Checker checker_{verdicts_, facts_, default_rules()};
    Host* host_ = nullptr;
    std::size_t where_ = 0;
};

}  // namespace property::calls
