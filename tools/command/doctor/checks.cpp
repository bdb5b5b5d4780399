#include "tools/command/doctor/checks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/site.hpp"

namespace sharecheck::doctor {
namespace {

using Result = Check::Result;

// The sites are as the probe names them.
struct Mistake {
    const char *rule, *site, *earlier_site;
};
constexpr Mistake mistakes[] = {{"object-use-after-delete", "use", "delete"},
                                {"context-current-elsewhere", "second-bind", "first-bind"}};

constexpr const char* ask_for_a_report = "if that does not help, report a bug with the text below";
#ifdef _WIN32
constexpr const char* layer_advice =
    "unpack sharecheck again, close any overlay, and see whether a virus scanner blocks sharecheck.dll";
#else
constexpr const char* layer_advice = "install sharecheck again, and unset LD_PRELOAD if it is set";
#endif

Check passed(const char* name) { return {name, Result::passed}; }

Check failed(const char* name, std::string expected, std::string seen, std::string_view advice) {
    return {name, Result::failed, std::move(expected), std::move(seen), std::string(advice)};
}

std::string how_it_ended(const Trial& trial) {
    const auto status = static_cast<unsigned>(trial.status.value_or(0));
    std::string text = !trial.status         ? "it was still running at the time limit"
                       : trial.probe.gave_up ? fmt::format("it gave up: {}", fmt::join(trial.probe.lacks, "; "))
                       : status > 255        ? fmt::format("it ended with status 0x{:X}", status)
                       : status > 128        ? fmt::format("it was killed by signal {}", status - 128)
                       : status == 0         ? "it ended too early"
                                             : fmt::format("it ended with status {}", status);
    return trial.last_words.empty() ? text : text + ", after \"" + trial.last_words + '"';
}

// Why a run under the layer says nothing of the findings that there should be.
std::optional<std::string> trouble_of(const Trial& trial) {
    if (!trial.ran_to_its_end() && trial.report && !trial.report->complete && trial.probe.finished &&
        !trial.report->unchecked.empty())
        return trial.report->unchecked.front().reason;
    if (!trial.ran_to_its_end() || !trial.report) return how_it_ended(trial);
    if (summarise(*trial.report).contexts == 0) return "the layer loaded, but saw no context";
    return std::nullopt;
}

std::string findings_in(const Report& report) {
    std::vector<std::string> findings;
    findings.reserve(report.violations.size());
    for (const Violation& each : report.violations) findings.push_back(fmt::format("{} ({})", each.rule, each.message));
    return findings.empty() ? "no finding" : fmt::format("{}", fmt::join(findings, "; "));
}

// A call that the probe has described, and what the layer made of it.
struct Citation {
    const KnownCall* known;
    const Place* place;
};

// Two for each mistake that was found, with its earlier call and on the right threads.
std::vector<Citation> citations_in(const Trial& trial) {
    std::vector<Citation> citations;
    const auto& sites = trial.probe.sites;
    for (const Mistake& mistake : mistakes) {
        const auto site = sites.find(mistake.site), earlier = sites.find(mistake.earlier_site);
        if (!trial.report || site == sites.end() || earlier == sites.end()) continue;
        for (const Violation& finding : trial.report->violations) {
            const auto related = std::ranges::find(finding.related, earlier->second.call,
                                                   [](const Related& each) { return each.place.call; });
            if (finding.rule != mistake.rule || finding.place.call != site->second.call ||
                related == finding.related.end())
                continue;
            citations.push_back({&site->second, &finding.place});
            citations.push_back({&earlier->second, &related->place});
            break;
        }
    }
    return citations;
}

std::string address_of(const Frame& frame) {
    return frame.offset ? fmt::format("{}+0x{:x}", frame.module, *frame.offset) : "an unknown address";
}

// By its address alone, so that the check needs no symbols. The layer's offsets lie inside the call instruction.
bool is_at(const Frame& frame, const KnownFrame& known) {
    return frame.module.starts_with("sharecheck-probe") &&
           (known.return_offset == 0 || frame.offset == known.return_offset - 1);
}

std::string name_of(const Frame& frame) {
    if (frame.function.empty()) return "no name for " + address_of(frame);
    if (frame.file.empty()) return frame.function + " with no source line";
    return fmt::format("{} at {}:{}", stable_function(frame.function), file_name_of(frame.file), frame.line);
}

}  // namespace

Check check_driver(const Trial& bare) {
    if (bare.ran_to_its_end()) return passed("driver");
    return failed("driver", "the probe runs to its end without the layer", how_it_ended(bare),
                  bare.status ? "sharecheck was not in that process; update or reinstall the graphics driver"
                              : "sharecheck was not in that process; raise --time-limit on a slow machine, or else "
                                "update the graphics driver");
}

Check check_interception(const Trial& buggy) {
    const std::string expected =
        fmt::format("{} and {}, each with its earlier call, and no other finding", mistakes[0].rule, mistakes[1].rule);
    const std::string advice =
        fmt::format("{}; {}", buggy.status ? layer_advice : "raise --time-limit on a slow machine", ask_for_a_report);
    if (const auto trouble = trouble_of(buggy)) return failed("interception", expected, *trouble, advice);
    const Report report = buggy.report.value_or(Report{});
    if (report.violations.size() == std::size(mistakes) && citations_in(buggy).size() == 2 * std::size(mistakes))
        return passed("interception");
    return failed("interception", expected, findings_in(report), advice);
}

Check check_stacks(const Trial& buggy) {
    const std::vector<Citation> citations = citations_in(buggy);
    for (const auto& [known, place] : citations) {
        for (std::size_t depth = 0; depth < known->frames.size(); ++depth) {
            const bool is_there = depth < place->stack.size();
            if (is_there && is_at(place->stack[depth], known->frames[depth])) continue;
            return failed("stacks",
                          fmt::format("frame {} of {} is in {}", depth + 1, known->call, known->frames[depth].function),
                          is_there ? "it is at " + address_of(place->stack[depth])
                                   : fmt::format("the stack ends after frame {}", depth),
                          fmt::format("findings will lack their callers; install sharecheck again with a probe that "
                                      "no tool has rewritten; {}",
                                      ask_for_a_report));
        }
    }
    return citations.empty() ? Check{"stacks"} : passed("stacks");
}

Check check_symbols(const Trial& buggy) {
    Check check{"symbols"};
    for (const auto& [known, place] : citations_in(buggy)) {
        const std::size_t depth = std::min(known->frames.size(), place->stack.size());
        for (std::size_t index = 0; index < depth && is_at(place->stack[index], known->frames[index]); ++index) {
            const KnownFrame& frame = known->frames[index];
            const std::string expected = fmt::format("{} at {}:{}", frame.function, frame.file, frame.line);
            if (const std::string seen = name_of(place->stack[index]); seen != expected)
                return failed(
                    "symbols", expected, seen,
                    fmt::format("install sharecheck again, and do not strip sharecheck-probe; {}", ask_for_a_report));
            check.result = Result::passed;
        }
    }
    return check;
}

Check check_silence(const Trial& fixed) {
    const char* expected = "the fixed program is checked, and has no finding";
    if (const auto trouble = trouble_of(fixed))
        return failed("silence", expected, *trouble, fmt::format("{}; {}", layer_advice, ask_for_a_report));
    const Report report = fixed.report.value_or(Report{});
    if (report.violations.empty()) return passed("silence");
    return failed("silence", expected, findings_in(report),
                  fmt::format("an overlay or another tool in the process may have made those calls, so turn it off; {}",
                              ask_for_a_report));
}

}  // namespace sharecheck::doctor
