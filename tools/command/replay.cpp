// `sharecheck replay`: checks captures, several at a time, and reviews their findings in the order of the command line.
#include "trace/replay/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <span>
#include <utility>

#include "report/grouping.hpp"
#include "report/site.hpp"
#include "session/variables.hpp"
#include "tools/command/config/duplicates.hpp"
#include "tools/command/config/input_text.hpp"
#include "tools/command/console.hpp"
#include "tools/command/diagnostics.hpp"
#include "tools/command/input_files.hpp"
#include "tools/command/replay_progress.hpp"
#include "tools/command/subcommands.hpp"
#include "tools/command/writers/source_lines.hpp"

namespace sharecheck {
namespace {

// These can be reported from a capture, but only in part, or only when the program asked for the facts itself.
constexpr Rule partly_checked[] = {
    Rule::create_no_pixel_format, Rule::create_invalid_target,         Rule::create_config_api_mismatch,
    Rule::share_address_space,    Rule::share_implementation_mismatch, Rule::share_version_mismatch,
    Rule::bind_format_mismatch,   Rule::bind_device_mismatch,          Rule::bind_surfaceless_unsupported,
    Rule::surface_invalid,        Rule::window_surface_duplicate,      Rule::render_to_destroyed_surface,
};

// One that is packed in a way that cannot be read counts too, so that it is refused with its cause.
bool is_capture_name(std::string_view name) {
    constexpr std::string_view packings[] = {".gz", ".zst", ".br",  ".xz", ".lzma", ".bz2", ".lz4",
                                             ".lz", ".lzo", ".zip", ".7z", ".rar",  ".tgz", ".tar"};
    for (const std::string_view packing : packings)
        if (name.ends_with(packing)) name.remove_suffix(packing.size());
    return name.ends_with(".trace") || name.find(session::capture_mark) != std::string_view::npos;
}

void list_passed_over(Report& report, std::span<const std::string> files) {
    constexpr std::size_t most_named = 5;
    if (files.empty()) return;
    for (const std::string& file : files) diagnose("passing over " + file);
    const std::size_t named = std::min(files.size(), most_named);
    report.unchecked.push_back(
        {fmt::format("what a folder holds besides *.trace files: {}{}", fmt::join(files.first(named), ", "),
                     named < files.size() ? fmt::format(" and {} more", files.size() - named) : "")});
}

void list_unknowable(Report& report, const RuleSet& enabled, bool any_trimmed) {
    unsigned apis = 0;
    for (const Process& process : report.processes)
        for (const Event& event : process.timeline) apis |= api_bit(event.api);
    Unchecked never{"rules that need what no capture records"};
    Unchecked partly{"rules that a capture shows only in part"};
    Unchecked trimmed{"rules that a trimmed capture shows only where the driver refused a call"};
    for (std::size_t index = 0; index < rule_count; ++index) {
        const RuleInfo& rule = catalogue()[index];
        if (!enabled[index] || (apis != 0 && (rule.apis & apis) == 0)) continue;
        if (rule.live_only)
            never.rules.emplace_back(rule.id);
        else if (std::ranges::count(partly_checked, static_cast<Rule>(index)) != 0)
            partly.rules.emplace_back(rule.id);
        if (any_trimmed && !rule.live_only && trace::needs_every_call(static_cast<Rule>(index)))
            trimmed.rules.emplace_back(rule.id);
    }
    for (Unchecked* entry : {&never, &partly, &trimmed})
        if (!entry->rules.empty()) report.unchecked.push_back(std::move(*entry));
}

Report report_of(const std::string& capture, trace::Replayed replayed) {
    using Kind = trace::Ending::Kind;
    const std::string label = capture == "-" ? "standard input" : capture;
    const Kind kind = replayed.ending.kind;
    Report report{.complete = replayed.complete && (kind == Kind::clean || kind == Kind::cut_off)};
    const std::string prefix = label + ": ";
    if (kind != Kind::clean) report.unchecked.push_back({prefix + replayed.ending.message});
    if (kind == Kind::refused && replayed.violations.empty()) return report;
    for (const std::string& reason : replayed.unchecked) report.unchecked.push_back({prefix + reason});
    report.violations = std::move(replayed.violations);
    report.processes.push_back({.name = std::string(file_name_of(replayed.process_name)),
                                .capture = label,
                                .threads = replayed.census.threads,
                                .contexts = replayed.census.contexts,
                                .share_groups = replayed.census.share_groups,
                                .names_overlap = replayed.census.names_overlap,
                                .thread_names = std::move(replayed.thread_names),
                                .timeline = std::move(replayed.timeline),
                                .events_dropped = replayed.events_dropped});
    return report;
}

struct Checked {
    Report report;
    bool trimmed = false;
};

std::vector<Checked> check_all(const std::vector<std::string>& captures, const ReplayOptions& options,
                               const RuleSet& rules) {
    using trace::Trimmed;
    const Trimmed told = options.trimmed ? Trimmed::yes : options.untrimmed ? Trimmed::no : Trimmed::unknown;
    std::vector<Checked> results(captures.size());
    ReplayProgress progress(captures);
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
        for (std::size_t index = next++; index < captures.size(); index = next++) {
            diagnose("reading the capture " + captures[index]);
            trace::FileSource source(to_path(captures[index]));
            const ReplayProgress::Reading reading(progress, source);
            trace::Replayed replayed = trace::replay(source, rules, told);
            results[index].trimmed = replayed.trimmed;
            results[index].report = report_of(captures[index], std::move(replayed));
        }
    };
    std::vector<std::future<void>> workers(std::clamp<std::size_t>(options.jobs, 1, captures.size()));
    for (std::future<void>& worker : workers) worker = std::async(std::launch::async, work);
    for (std::future<void>& worker : workers) {
        while (worker.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) progress.draw();
        worker.get();
    }
    return results;
}

}  // namespace

int replay_captures(const ReplayOptions& options, Review& review) {
    if (std::ranges::count(options.captures, "-") > 1) throw UsageError("standard input (-) can be read only once");
    if (std::ranges::count(options.captures, "-") == 1 && is_terminal(Stream::in))
        throw UsageError("standard input is a terminal; name a capture, or pipe one in");
    const InputFiles inputs = list_inputs(options.captures, {".trace capture", is_capture_name}, review.options());
    Report report;
    bool any_trimmed = false;
    for (auto& [part, trimmed] : check_all(inputs.files, options, review.enabled_rules())) {
        any_trimmed = any_trimmed || trimmed;
        for (Violation& violation : std::exchange(part.violations, {}))
            if (review.admit(violation, time_saved(part.processes.front().capture)))
                part.violations.push_back(std::move(violation));
        append(report, std::move(part));
    }
    unify_causes(report);
    merge_duplicates(report);
    list_passed_over(report, inputs.passed_over);
    if (!report.processes.empty()) list_unknowable(report, review.enabled_rules(), any_trimmed);
    review.print(report, inputs.files.size() > 1 || inputs.files != options.captures);
    return review.conclude(report);
}

}  // namespace sharecheck
