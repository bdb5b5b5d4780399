#include "tools/command/review.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <set>

#include "report/escape.hpp"
#include "report/files.hpp"
#include "report/json.hpp"
#include "report/text.hpp"
#include "tools/command/console.hpp"
#include "tools/command/diagnostics.hpp"
#include "tools/config/baseline.hpp"
#include "tools/config/configuration.hpp"
#include "tools/config/input_text.hpp"
#include "tools/config/spelling.hpp"
#include "tools/symbols/symboliser.hpp"
#include "tools/writers/writers.hpp"

namespace sharecheck {
namespace {

std::optional<Configuration> load_configuration(std::string path) {
    if (path.empty()) {
        path = "sharecheck.toml";
        std::error_code error;
        if (!std::filesystem::exists(std::filesystem::symlink_status(path, error))) return std::nullopt;
    }
    diagnose("reading the configuration " + path);
    return parse_configuration(read_text(path), path);
}

std::optional<Baseline> load_baseline(const std::string& path) {
    if (path.empty()) return std::nullopt;
    diagnose("reading the baseline " + path);
    Report report = report_from_json(read_text(path), path);
    Symboliser symboliser;
    for (Violation& violation : report.violations) symboliser.symbolise(violation);
    return Baseline(report);
}

Rule rule_named(const std::string& id) {
    const auto rule = find_rule(id);
    if (!rule) throw UsageError(unknown_rule(id));
    return *rule;
}

struct Output {
    std::string path;
    std::function<std::string(const Report&)> render;
};

}  // namespace

struct Review::State {
    explicit State(const ReviewOptions& given) : options(given), root(given.source_root) {
        choose_rules();
        choose_outputs();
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

    void choose_outputs() {
        outputs = {{options.report, [](const Report& report) { return to_json(report); }},
                   {options.sarif, [this](const Report& report) { return to_sarif(report, root); }},
                   {options.junit, [this](const Report& report) { return to_junit(report, root, options.fail_on); }},
                   {options.html, [this](const Report& report) { return to_html(report, root); }}};
        std::erase_if(outputs, [](const Output& output) { return output.path.empty(); });
        for (const Output& output : outputs)
            if (output.path == "/dev/stdout") listings = Stream::err;
    }

    void apply_configuration(const Configuration& settings, Violation& violation) {
        if (const auto rule = find_rule(violation.rule))
            if (const auto setting = settings.rules.find(*rule); setting != settings.rules.end())
                violation.severity = setting->second.severity.value_or(violation.severity);
        if (violation.suppressed != muted_reason) violation.suppressed.reset();
        for (const Suppression& suppression : settings.suppressions) {
            if (!covers(suppression, violation)) continue;
            used_suppressions.insert(&suppression);
            if (!violation.suppressed) violation.suppressed = suppression.reason;
        }
    }

    // A finding that looked like one in the baseline was held back. Only now is it known which of them are too many.
    void settle_baseline(const Baseline& known, Report& report) const {
        std::vector<const Violation*> held_back;
        for (const Violation& violation : report.violations)
            if (violation.in_baseline) held_back.push_back(&violation);
        known.mark(report);
        std::erase_if(held_back, [](const Violation* violation) { return !is_new(*violation); });
        if (held_back.empty()) return;
        write_to(Stream::err, fmt::format("sharecheck: the baseline has fewer sites like the following; {} new\n\n",
                                          held_back.size() == 1 ? "this one looks" : "these look"));
        for (const Violation* violation : held_back) {
            const Process* process = report.processes.size() > 1 ? process_of(report, *violation) : nullptr;
            write_to(Stream::err, to_text(*violation, {colour, process ? label_of(*process) : ""}));
        }
    }

    void print_listings(const Report& report) const {
        if (options.timeline) write_to(listings, to_timeline(report));
        if (options.github) write_to(listings, to_github_annotations(report, root));
        if (!options.gen_suppressions) return;
        std::set<std::string> printed;
        for (const Violation& violation : report.violations)
            if (const auto [entry, added] = printed.insert(is_new(violation) ? suppression_for(violation) : ""); added)
                write_to(listings, *entry);
    }

    // One file's failure does not cost the others.
    bool write_outputs(const Report& report) const {
        bool written = true;
        for (const Output& output : outputs) {
            try {
                write_atomically(output.path, output.render(report));
                diagnose("wrote " + output.path);
            } catch (const std::system_error& error) {
                write_to(Stream::err, "sharecheck: " + printable(error.what()) + '\n');
                written = false;
            }
        }
        return written;
    }

    const ReviewOptions options;
    const SourceRoot root;
    const std::optional<Configuration> configuration = load_configuration(options.config);
    const std::optional<Baseline> baseline = load_baseline(options.baseline);
    const bool colour = wants_colour(Stream::err);
    Stream listings = options.owns_stdout ? Stream::out : Stream::err;
    std::bitset<rule_count> enabled;
    std::vector<Output> outputs;
    std::set<const Suppression*> used_suppressions;
};

Review::Review(const ReviewOptions& options) : state_(std::make_unique<State>(options)) {}
Review::~Review() = default;

const ReviewOptions& Review::options() const { return state_->options; }
std::bitset<rule_count> Review::enabled_rules() const { return state_->enabled; }

bool Review::admit(Violation& violation) {
    // A rule that this release does not know came from a later one, and still counts.
    const auto rule = find_rule(violation.rule);
    if (rule && !state_->enabled[static_cast<std::size_t>(*rule)]) return false;
    annotate(violation);
    // Without a configuration or a baseline, a saved report keeps the verdicts that it was written with.
    if (const auto& configuration = state_->configuration) state_->apply_configuration(*configuration, violation);
    if (const auto& baseline = state_->baseline) violation.in_baseline = baseline->may_hold(violation);
    if (violation.suppressed) violation.in_baseline = false;
    return true;
}

void Review::print(const Violation& violation, const std::string& process) {
    if (is_new(violation)) write_to(Stream::err, to_text(violation, {state_->colour, process}));
}

void Review::abandon(const std::string& reason) {
    std::erase_if(state_->outputs, [&](const Output& output) {
        std::error_code error;
        return std::filesystem::equivalent(to_path(output.path), to_path(state_->options.baseline), error);
    });
    state_->write_outputs({.unchecked = {{reason}}, .complete = false});
}

int Review::conclude(Report& report) {
    const ReviewOptions& options = state_->options;
    if (const auto& baseline = state_->baseline) state_->settle_baseline(*baseline, report);
    if (const auto& configuration = state_->configuration) {
        report.unused_suppressions.clear();
        for (const Suppression& suppression : configuration->suppressions)
            if (!state_->used_suppressions.contains(&suppression))
                report.unused_suppressions.push_back(describe(suppression));
    }
    if (options.require_context && report.complete && summarise(report).contexts == 0) {
        report.complete = false;
        report.unchecked.push_back({"no OpenGL context was seen, and --require-context asks for one"});
    }

    state_->print_listings(report);
    // The files come before the summary, so that they are safe even if nobody drains stderr.
    const bool written = state_->write_outputs(report);
    write_to(Stream::err, summary_text(report, {state_->colour}));
    if (!written || !report.complete) return exit_could_not_check;
    const auto fails = [&](const Violation& violation) { return fails_gate(violation, options.fail_on); };
    return std::ranges::any_of(report.violations, fails) ? exit_findings : exit_clean;
}

}  // namespace sharecheck
