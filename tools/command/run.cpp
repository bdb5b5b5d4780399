// `sharecheck run`: starts the program with the layer in it, and reviews the journals of its processes as they grow.
#include <fmt/format.h>

#include <map>
#include <set>

#include "report/escape.hpp"
#include "report/text.hpp"
#include "tools/command/console.hpp"
#include "tools/command/diagnostics.hpp"
#include "tools/command/subcommands.hpp"
#include "tools/config/duplicates.hpp"
#include "tools/config/input_text.hpp"
#include "tools/launch/captures.hpp"
#include "tools/launch/child.hpp"
#include "tools/launch/journal_reader.hpp"
#include "tools/launch/session.hpp"
#include "tools/symbols/symboliser.hpp"
#include "tools/writers/writers.hpp"

namespace sharecheck {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

// A finding is printed with the driver's answer, unless the driver hangs.
constexpr auto answer_patience = 1s;
// For processes that outlive the program, without --wait-children. A daemon must not hold up the run.
constexpr auto orphan_patience = 2s;

class Collector {
public:
    Collector(const Session& session, Review& review) : session_(session), review_(review) {}

    void poll() {
        const std::uint32_t changes = session_.changes();
        if (changes == changes_seen_ && Clock::now() < next_look_) return;
        changes_seen_ = changes;
        next_look_ = Clock::now() + 500ms;
        read_journals(false);
    }

    Report finish() {
        read_journals(true);
        if (session_.findings_lost())
            incomplete("findings were lost: a process could not write to the temporary folder, or had too many");
        merge_duplicates(report_);
        return std::move(report_);
    }

private:
    void incomplete(std::string reason) {
        report_.complete = false;
        report_.unchecked.push_back({std::move(reason)});
    }

    void read_journals(bool last_time) {
        std::error_code error;
        for (const fs::directory_entry& file : fs::directory_iterator(session_.folder(), error)) {
            if (file.path().extension() != journal::suffix) continue;
            const std::uint64_t order = std::strtoull(file.path().stem().string().c_str(), nullptr, 10);
            if (!closed_.contains(order)) open_.try_emplace(order, file.path());
        }
        for (auto& [order, reader] : open_) {
            reader.read(false);
            const bool running = reader.may_grow(), closing = last_time || !running;
            if (closing) reader.read(true);
            review_entries(reader, closing);
            if (!closing) continue;
            close(reader, running);
            closed_.insert(order);
            fs::remove(reader.path(), error);
        }
        std::erase_if(open_, [&](const auto& entry) { return closed_.contains(entry.first); });
    }

    void review_entries(JournalReader& reader, bool closing) {
        for (JournalReader::Entry& entry : reader.entries) {
            const bool ripe = entry.certain && (entry.answered || entry.awaits_verdict ||
                                                Clock::now() > entry.first_seen + answer_patience);
            if (!entry.reviewed && entry.violation.count > 0 && (ripe || closing)) {
                symboliser_.symbolise(entry.violation);
                entry.reviewed = true;
                entry.admitted = review_.admit(entry.violation);
                if (entry.admitted)
                    review_.print(entry.violation, open_.size() + closed_.size() > 1 ? label_of(reader.process) : "");
            }
            if (!entry.awaits_verdict) continue;
            const bool stop = entry.admitted && is_new(entry.violation) && entry.violation.severity == Severity::error;
            reader.give_verdict(entry, stop ? journal::Verdict::stop : journal::Verdict::go_on);
        }
    }

    void close(JournalReader& reader, bool running) {
        if (!reader.process.pid) return;
        const std::string label = label_of(reader.process);
        diagnose("read the journal of " + label);
        Report part{.processes = {std::move(reader.process)}};
        for (JournalReader::Entry& entry : reader.entries)
            if (entry.admitted && entry.violation.count > 0) part.violations.push_back(std::move(entry.violation));
        for (const std::string& reason : reader.unchecked) part.unchecked.push_back({reason});
        append(report_, std::move(part));
        if (reader.damaged) incomplete("findings were lost: " + label + " overwrote its journal");
        if (running)
            report_.unchecked.push_back({label + " was still running when the check ended (see --wait-children)"});
    }

    const Session& session_;
    Review& review_;
    Symboliser symboliser_;
    std::map<std::uint64_t, JournalReader> open_;
    std::set<std::uint64_t> closed_;
    Report report_;
    std::uint32_t changes_seen_ = 0;
    Clock::time_point next_look_;
};

void announce_captures(const std::string& path, Report& report) {
    const std::vector<std::string> files = gather_captures(path);
    if (files.empty()) report.unchecked.push_back({"apitrace recorded nothing to " + path + " (see --capture-api)"});
    if (files.size() > 1)
        write_to(
            Stream::err,
            printable(fmt::format("sharecheck: each process has its own capture: {}", fmt::join(files, ", "))) + '\n');
}

int watch(const RunOptions& options, const Session& session, Child& child, Review& review) {
    Collector collector(session, review);
    const auto wait_while = [&](auto condition) {
        while (condition()) {
            child.wait(20ms);
            collector.poll();
        }
    };
    wait_while([&] { return !child.status(); });
    const Clock::time_point deadline = Clock::now() + orphan_patience;
    wait_while([&] { return child.awaits_descendants() && (options.wait_children || Clock::now() < deadline); });

    Report report = collector.finish();
    const int status = report.program_status.emplace(child.status().value_or(0));
    if (child.awaits_descendants())
        report.unchecked.push_back(
            {"processes that the program started were still running when the check ended (see --wait-children)"});
    for (std::string& reason : child.unchecked_descendants()) {
        report.complete = false;
        report.unchecked.push_back({std::move(reason)});
    }
    // A static launcher may start a program that does take the layer.
    const bool never_loaded = !session.layer_loaded() && report.processes.empty();
    if (never_loaded) {
        report.complete = false;
        report.unchecked.push_back(
            {"the layer never loaded: " + child.obstacle().value_or(status != 0 ? "the program ended before it could"
                                                                                : "the loader passed it over")});
    }
    if (!options.capture.empty()) announce_captures(options.capture, report);
    const int verdict = review.conclude(report);
    return status == 0 || (never_loaded && child.obstacle()) ? verdict : status;
}

}  // namespace

int run_program(const RunOptions& options, Review& review) {
    const journal::Stop stop = options.abort  ? journal::Stop::abort
                               : options.trap ? journal::Stop::trap
                                              : journal::Stop::never;
    const Session session(review.enabled_rules(), stop);
    try {
        Child child(options, session.folder());
        return watch(options, session, child, review);
    } catch (const LaunchError& error) {
        write_to(Stream::err, "sharecheck: " + printable(error.what()) + '\n');
        review.abandon(error.what());
        return error.status;
    }
}

}  // namespace sharecheck
