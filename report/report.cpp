#include "report/report.hpp"

#include <algorithm>
#include <iterator>

#include "report/fingerprint.hpp"
#include "report/site.hpp"
#include "rules/advice.hpp"

namespace sharecheck {
namespace {

template <typename Item>
void add_new(std::vector<Item>& whole, std::vector<Item>& part) {
    for (Item& item : part)
        if (std::ranges::find(whole, item) == whole.end()) whole.push_back(std::move(item));
}

std::optional<Api> api_of(const Violation& violation) {
    for (const Api api : {Api::wgl, Api::glx, Api::egl})
        if (name_of(api) == violation.api) return api;
    return std::nullopt;
}

}  // namespace

std::string_view tool_version() { return SHARECHECK_VERSION; }

Summary summarise(const Report& report) {
    Summary summary{.processes = report.processes.size()};
    for (const Violation& violation : report.violations) {
        if (violation.suppressed) {
            ++summary.suppressed;
            continue;
        }
        summary.errors += violation.severity == Severity::error;
        summary.warnings += violation.severity == Severity::warning;
        summary.notes += violation.severity == Severity::note;
        summary.in_baseline += violation.in_baseline;
    }
    for (const Process& process : report.processes) {
        summary.threads += process.threads;
        summary.contexts += process.contexts;
        summary.share_groups += process.share_groups;
        summary.names_overlap |= process.names_overlap;
        summary.distinct_names |= process.distinct_names;
        if (process.shake_seed && std::ranges::count(summary.shake_seeds, *process.shake_seed) == 0)
            summary.shake_seeds.push_back(*process.shake_seed);
    }
    return summary;
}

bool program_crashed(const Report& report) {
    constexpr int signalled = 128, last_signal = 64;
    const int status = report.program_status.value_or(0);
    // An exception's code has both top bits set, or only the first. A program's own -1 does not count.
    return (status > signalled && status <= signalled + last_signal) || status < -0xFFFF;
}

void mark_incomplete(Report& report, Unchecked cause) {
    report.complete = false;
    if (std::ranges::count(report.unchecked, cause) == 0) report.unchecked.push_back(std::move(cause));
}

void append(Report& whole, Report part) {
    const auto first_process = static_cast<std::uint32_t>(whole.processes.size());
    for (Violation& violation : part.violations) {
        violation.process += first_process;
        for (std::uint32_t& process : violation.also_in) process += first_process;
        whole.violations.push_back(std::move(violation));
    }
    std::ranges::move(part.processes, std::back_inserter(whole.processes));
    add_new(whole.unchecked, part.unchecked);
    add_new(whole.unused_suppressions, part.unused_suppressions);
    whole.complete = whole.complete && part.complete;
    // The first failure stands for them all.
    if (part.program_status && whole.program_status.value_or(0) == 0) whole.program_status = part.program_status;
}

void annotate(Violation& violation) {
    if (const auto rule = find_rule(violation.rule)) {
        const std::optional<Api> api = api_of(violation);
        if (violation.source.empty()) violation.source = source_for(*rule, api);
        if (violation.fix.empty()) violation.fix = fix_for(*rule, api);
    }
    violation.fingerprint = fingerprint_of(violation);
    if (violation.callers_apart) violation.site_fingerprint = site_fingerprint_of(violation);
}

}  // namespace sharecheck
