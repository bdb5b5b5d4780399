#include "tools/command/review.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "report/grouping.hpp"
#include "report/json.hpp"
#include "report/live_text.hpp"
#include "report/text.hpp"
#include "tools/command/config/baseline.hpp"
#include "tools/command/config/configuration.hpp"
#include "tools/command/config/coverage.hpp"
#include "tools/command/config/input_text.hpp"
#include "tools/command/config/spelling.hpp"
#include "tools/command/console.hpp"
#include "tools/command/diagnostics.hpp"
#include "tools/command/outputs.hpp"
#include "tools/command/symbols/symboliser.hpp"
#include "tools/command/writers/source_lines.hpp"
#include "tools/command/writers/writers.hpp"

namespace sharecheck {
namespace {

constexpr const char* unfinished = "sharecheck has not finished: it is still running, or has failed or been killed";

std::optional<Configuration> load_configuration(std::string path) {
    if (path.empty()) {
        path = "sharecheck.toml";
        std::error_code error;
        if (!std::filesystem::exists(std::filesystem::symlink_status(path, error))) return std::nullopt;
    }
    diagnose("reading the configuration " + path);
    return parse_configuration(read_text(path), path);
}

Report load_baseline(const std::string& path, Symboliser& symboliser) {
    diagnose("reading the baseline " + path);
    Report report = report_from_json(read_text(path), path);
    for (Violation& violation : report.violations) symboliser.symbolise(violation);
    return report;
}

Rule rule_named(const std::string& id) {
    const auto rule = find_rule(id);
    if (!rule) throw UsageError(unknown_rule(id));
    return *rule;
}

}  // namespace

struct Review::State {
    explicit State(const ReviewOptions& given) : options(given), root(given.source_root), outputs(options, root) {
        outputs.mark_unfinished(unfinished, Outputs::Which::earlier_reports);
        configuration = load_configuration(options.config);
        if (configuration) coverage = Coverage(configuration->suppressions);
        if (!options.baseline.empty()) baseline.emplace(load_baseline(options.baseline, symboliser));
        choose_rules();
    }

    // The command line wins over the configuration, and --disable over --enable.
    void choose_rules() {
        const auto set = [&](Rule rule, bool on) { enabled[static_cast<std::size_t>(rule)] = on; };
        for (std::size_t index = 0; index < rule_count; ++index)
            enabled[index] = options.saved_reports || catalogue()[index].enabled;
        if (configuration)
            for (const auto& [rule, setting] : configuration->rules) set(rule, setting.enabled);
        for (const std::string& id : options.enable) set(rule_named(id), true);
        for (const std::string& id : options.disable) set(rule_named(id), false);
    }

    void apply_configuration(const Configuration& settings, Violation& violation) {
        if (const auto rule = find_rule(violation.rule))
            if (const auto setting = settings.rules.find(*rule); setting != settings.rules.end())
                violation.severity = setting->second.severity.value_or(violation.severity);
        if (violation.suppressed != muted_reason) violation.suppressed.reset();
        for (const Suppression* suppression : coverage.of(violation)) {
            used_suppressions.insert(suppression);
            if (!violation.suppressed) violation.suppressed = suppression->reason;
        }
    }

    bool shows(const Violation& violation) const { return !options.quiet || fails_gate(violation, options.fail_on); }

    void print_entry(const Report& report, const Entry& entry, bool name_process) {
        ++entries[static_cast<std::size_t>(entry.lead->severity)];
        const Process* process = name_process ? process_of(report, *entry.lead) : nullptr;
        if (shows(*entry.lead))
            write_to(Stream::err, to_text(*entry.lead, {colour, process ? label_of(*process) : ""}, entry.others));
    }

    // A finding that looked like one in the baseline was held back. Only now is it known which of them are too many.
    void settle_baseline(const Baseline& known, Report& report) {
        std::set<const Violation*> held_back;
        for (const Violation& violation : report.violations)
            if (violation.in_baseline) held_back.insert(&violation);
        known.mark(report);
        std::erase_if(held_back, [](const Violation* violation) { return !is_new(*violation); });
        if (std::ranges::any_of(held_back, [&](const Violation* violation) { return shows(*violation); }))
            write_to(Stream::err, fmt::format("sharecheck: the baseline has fewer sites like the following; {} new\n\n",
                                              held_back.size() == 1 ? "this one looks" : "these look"));
        for (Entry& entry : entries_of(report)) {
            std::vector<const Violation*>& calls = entry.others;
            calls.insert(calls.begin(), entry.lead);
            const auto was_printed = [&](const Violation* violation) { return !held_back.contains(violation); };
            const auto printed = std::ranges::find_if(calls, was_printed);
            if (printed == calls.end()) {
                calls.erase(calls.begin());
                print_entry(report, entry, report.processes.size() > 1);
            } else if (shows(**printed)) {
                const std::string name = short_name(**printed);
                std::erase_if(calls, was_printed);
                write_to(Stream::err, later_calls_text(name, list_of(calls), {colour}));
            }
        }
    }

    void print_listings(const Report& report) const {
        if (options.timeline) write_timeline(report, [&](std::string_view text) { write_to(listings, text); });
        if (options.github) write_to(listings, to_github_annotations(report, root));
        if (!options.gen_suppressions) return;
        std::set<std::string> printed;
        for (const Violation& violation : report.violations)
            if (const auto [entry, added] = printed.insert(is_new(violation) ? suppression_for(violation) : ""); added)
                write_to(listings, *entry);
    }

    std::string symbol_advice(const Report& report) const {
        std::vector<const Violation*> printed;
        for (const Violation& violation : report.violations)
            if (is_new(violation) && shows(violation)) printed.push_back(&violation);
        return symboliser.advice_for(printed);
    }

    const ReviewOptions options;
    const SourceRoot root;
    SourceLines source_lines{root};
    Outputs outputs;
    Symboliser symboliser{options.symbols};
    std::optional<Configuration> configuration;
    Coverage coverage;
    std::optional<Baseline> baseline;
    const bool colour = wants_colour(Stream::err);
    const Stream listings = options.owns_stdout && !outputs.use_stdout() ? Stream::out : Stream::err;
    std::bitset<rule_count> enabled;
    std::set<const Suppression*> used_suppressions;
    // What --quiet leaves out is grouped too, so that the totals are the same.
    LiveText live, live_unshown;
    // Counted as they are printed, since a later finding may show that two entries had one cause.
    EntryCounts entries{};
};

Review::Review(const ReviewOptions& options) : state_(std::make_unique<State>(options)) {}
Review::~Review() = default;

const ReviewOptions& Review::options() const { return state_->options; }
std::bitset<rule_count> Review::enabled_rules() const { return state_->enabled; }

void Review::while_waiting(const std::function<void()>& work) { state_->symboliser.while_waiting(work); }

bool Review::admit(Violation& violation, std::optional<FileTime> saved) {
    // A rule that this release does not know came from a later one, and still counts.
    const auto rule = find_rule(violation.rule);
    if (rule && !state_->enabled[static_cast<std::size_t>(*rule)]) return false;
    if (!violation.place.call_no) state_->symboliser.symbolise(violation);
    annotate(violation);
    state_->source_lines.add_to(violation, saved);
    // Without a configuration or a baseline, a saved report keeps the verdicts that it was written with.
    if (const auto& configuration = state_->configuration) state_->apply_configuration(*configuration, violation);
    if (const auto& baseline = state_->baseline) violation.in_baseline = baseline->may_hold(violation);
    if (violation.suppressed) violation.in_baseline = false;
    return true;
}

void Review::print(const Report& report, bool name_processes) {
    for (const Entry& entry : entries_of(report)) state_->print_entry(report, entry, name_processes);
}

void Review::announce(const Violation& violation, std::uint64_t process, const std::string& process_label) {
    if (!is_new(violation)) return;
    const bool shown = state_->shows(violation);
    LiveText& live = shown ? state_->live : state_->live_unshown;
    const std::string text = live.add(violation, process, {state_->colour, process_label});
    state_->entries[static_cast<std::size_t>(violation.severity)] += !text.empty();
    if (shown) write_to(Stream::err, text);
}

void Review::list_calls() { write_to(Stream::err, state_->live.list({state_->colour})); }

void Review::begin() { state_->outputs.mark_unfinished(unfinished, Outputs::Which::all); }
void Review::abandon(const std::string& reason) { state_->outputs.abandon(reason); }

int Review::conclude(Report& report) {
    const ReviewOptions& options = state_->options;
    write_to(Stream::err, state_->live.finish({state_->colour}));
    if (const auto& baseline = state_->baseline) state_->settle_baseline(*baseline, report);
    link_causes(report);
    if (const auto& configuration = state_->configuration) {
        report.unused_suppressions.clear();
        for (const Suppression& suppression : configuration->suppressions)
            if (!state_->used_suppressions.contains(&suppression))
                report.unused_suppressions.push_back(describe(suppression));
    }
    if (options.require_context && report.complete && summarise(report).contexts == 0)
        mark_incomplete(report, {"no OpenGL context was seen, and --require-context asks for one"});
    const auto is_process = [](const Unchecked& unchecked) { return !unchecked.process.empty(); };
    if (options.require_all && std::ranges::any_of(report.unchecked, is_process))
        mark_incomplete(report, {"a process went unchecked, and --require-all asks for all"});

    state_->print_listings(report);
    // The files come before the summary, so that they are safe even if nobody drains stderr.
    const bool written = state_->outputs.write(report);
    const auto fails = [&](const Violation& violation) { return fails_gate(violation, options.fail_on); };
    const int verdict = !written || !report.complete                    ? exit_could_not_check
                        : std::ranges::any_of(report.violations, fails) ? exit_findings
                                                                        : exit_clean;
    if (!options.quiet || verdict != exit_clean || program_crashed(report))
        write_to(Stream::err, state_->symbol_advice(report) + summary_text(report, {state_->colour}, state_->entries));
    return verdict;
}

}  // namespace sharecheck
