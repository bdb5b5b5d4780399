// The output of a layer that was loaded without `sharecheck run`.
#include <algorithm>
#include <bit>
#include <list>
#include <system_error>
#include <utility>

#include "layer/layer.hpp"
#include "layer/output.hpp"
#include "report/escape.hpp"
#include "report/files.hpp"
#include "report/grouping.hpp"
#include "report/json.hpp"
#include "report/live_text.hpp"
#include "report/replacing.hpp"
#include "report/text.hpp"

namespace sharecheck {
namespace {

// Puts `-number` before the extension.
std::string numbered(std::string path, std::uint32_t number) {
    const std::size_t dot = path.rfind('.');
    const bool has_extension = dot != std::string::npos && path.find_first_of("/\\", dot) == std::string::npos;
    return path.insert(has_extension ? dot : path.size(), "-" + std::to_string(number));
}

std::string report_path() {
    static const std::uint32_t first_process = platform::process_id();
    const std::uint32_t process = platform::process_id();
    const std::string pattern = platform::environment("SHARECHECK_REPORT");
    std::string path = pattern;
    for (std::size_t at = path.find("%p"); at != std::string::npos; at = path.find("%p"))
        path.replace(at, 2, std::to_string(process));
    if (path.empty() || names_stream(path)) return path;
    if (path == pattern) return platform::absolute_path(process == first_process ? path : numbered(path, process));
    // A process id survives exec, and recurs.
    std::string unused = path;
    for (std::uint32_t number = 2; platform::file_exists(unused); ++number) unused = numbered(path, number);
    return platform::absolute_path(unused);
}

class Standalone final : public Output {
public:
    explicit Standalone(const Settings& settings) : stop_(settings.stop) {
        process_.distinct_names = settings.provocations.distinct_names;
        process_.shake_seed = settings.provocations.shake_seed();
    }

    journal::Tally* add(const Violation& violation, Standing standing, bool answered) override {
        Kept& kept = findings_.emplace_back();
        kept.violation = violation;
        annotate(kept.violation);
        start_tally(kept.tally, violation, standing, answered);
        // Before the driver has the call, since it may not survive it.
        if (standing == Standing::certain) print(kept);
        if (standing == Standing::forgivable && !violation.suppressed)
            platform::write_stderr("sharecheck: pending[" + violation.rule + "]: " + headline(violation) + "\n");
        save();
        return &kept.tally;
    }

    void changed(journal::Tally& tally) override {
        const auto kept =
            std::find_if(findings_.rbegin(), findings_.rend(), [&](const Kept& each) { return &each.tally == &tally; });
        if (kept == findings_.rend()) return;
        if (!kept->printed && tally.certain && tally.count > 0)
            print(*kept);
        else if (kept->has_entry && tally.driver != DriverAnswer::unknown)
            platform::write_stderr("sharecheck: the driver " +
                                   std::string(tally.driver == DriverAnswer::accepted ? "accepted" : "rejected") +
                                   " that " + kept->violation.place.call + " call\n\n");
        save();
    }

    session::Stop stop_for(journal::Tally&, Severity severity) override {
        return severity == Severity::error ? stop_ : session::Stop::never;
    }

    void event(const Event& event) override { history_.add(event); }

    void census(const Census& census) override {
        // Often enough for a process that ends without running its exit handlers, and never in a loop.
        const bool worth_saving = census.contexts + census.threads <= 32 ||
                                  (census.contexts != process_.contexts && std::has_single_bit(census.contexts));
        process_.threads = census.threads;
        process_.contexts = census.contexts;
        process_.share_groups = census.share_groups;
        process_.names_overlap = census.names_overlap;
        if (worth_saving) save();
    }

    void thread_named(const ThreadName& thread) override {
        std::erase_if(process_.thread_names, [&](const ThreadName& each) { return each.id == thread.id; });
        process_.thread_names.push_back(thread);
    }

    void unchecked(const std::string& reason) override {
        unchecked_.push_back({reason});
        save();
    }

    void lost() override {
        if (std::exchange(complete_, false)) unchecked("findings were lost: there were too many, or memory ran out");
    }

    void process_ends() override {
        platform::write_stderr(text_.finish(style_) + summary_text(report(), style_, entries_));
        save();
    }

private:
    struct Kept {
        Violation violation;
        journal::Tally tally;
        bool printed = false, has_entry = false;
    };

    static Violation present(const Kept& kept) {
        Violation violation = kept.violation;
        violation.count = kept.tally.count;
        violation.driver = kept.tally.driver;
        return violation;
    }

    void print(Kept& kept) {
        kept.printed = true;
        if (kept.violation.suppressed) return;
        const std::string entry = text_.add(present(kept), 0, style_);
        kept.has_entry = !entry.empty();
        entries_[static_cast<std::size_t>(kept.violation.severity)] += kept.has_entry;
        // Nothing may wait, since the process may not survive the call.
        platform::write_stderr(entry + text_.list(style_));
    }

    Report report() const {
        Report whole{.processes = {process_}, .unchecked = unchecked_, .complete = complete_};
        whole.processes[0].timeline = history_.kept();
        whole.processes[0].events_dropped = history_.dropped();
        for (const Kept& kept : findings_)
            if (kept.tally.count > 0) whole.violations.push_back(present(kept));
        link_causes(whole);
        return whole;
    }

    void save() {
        if (path_.empty()) return;
        const platform::KeepErrors keep;
        const platform::Harmless harmless;
        try {
            replace_report(path_, json_content(report()));
        } catch (const std::system_error& error) {
            if (!std::exchange(complained_, true))
                platform::write_stderr("sharecheck: cannot write the report: " + printable(error.what()) + "\n");
        }
    }

    const session::Stop stop_;
    const std::string path_ = report_path();
    const TextStyle style_{.colour = platform::stderr_has_colour() && platform::environment("NO_COLOR").empty()};
    Process process_{.name = platform::process_name(), .pid = platform::process_id()};
    History history_;
    std::list<Kept> findings_;
    LiveText text_;
    EntryCounts entries_{};
    std::vector<Unchecked> unchecked_;
    bool complete_ = true, complained_ = false;
};

}  // namespace

void retire_earlier_report() {
    const platform::Harmless harmless;
    const std::string path = platform::environment("SHARECHECK_REPORT");
    if (path.empty() || !holds_report(path)) return;
    Report report;
    mark_incomplete(report, {platform::process_name() + " has started, and has made no GL call"});
    // If this cannot be written, nor can the report that follows, and that says so.
    guarded([&] { replace_report(path, json_content(report)); });
}

std::unique_ptr<Output> make_standalone(const Settings& settings) { return std::make_unique<Standalone>(settings); }

}  // namespace sharecheck
