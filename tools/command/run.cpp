// `sharecheck run`: starts the program with the layer in it, and follows its processes until they have ended.
#include <fmt/format.h>

#include <random>

#include "report/escape.hpp"
#include "tools/command/console.hpp"
#include "tools/command/launch/captures.hpp"
#include "tools/command/launch/child.hpp"
#include "tools/command/launch/collector.hpp"
#include "tools/command/launch/leftovers.hpp"
#include "tools/command/launch/roll_call.hpp"
#include "tools/command/subcommands.hpp"

namespace sharecheck {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

// For processes that outlive the program, without --wait-children.
constexpr auto orphan_patience = 2s;
// For processes that have no layer. While nothing happens, the command wakes only for that search.
constexpr auto search_interval = 100ms;
constexpr auto busy_interval = 20ms;

class Watch {
public:
    Watch(const RunOptions& options, Session& session, Child& child, Review& review)
        : options_(options), session_(session), child_(child), review_(review), collector_(session, review) {
        roll_call_.expect(child.pid(), child.program(), child.obstacle());
        // Notices are lost when nobody takes them for seconds.
        review.while_waiting([this] { take_notices(); });
    }

    int until_the_end() {
        while (!child_.status()) poll(Clock::now() - last_news_ < 1s ? busy_interval : search_interval);
        const std::vector<Descendant> leftovers = await_leftovers();
        const std::set<std::uint32_t> gl_users = collector_.writers();
        Report report = collector_.finish();
        const int status = report.program_status.emplace(child_.status().value_or(0));
        for (const Descendant& process : leftovers)
            if (!gl_users.contains(process.own_pid))
                report.unchecked.push_back(still_running({.name = process.name, .pid = process.pid}));
        const bool cannot_load = account_for_processes(report) && child_.obstacle() != session::Obstacle::unknown;
        if (!options_.capture.empty()) announce_captures(report);
        const int verdict = review_.conclude(report);
        return status == 0 || cannot_load ? verdict : status;
    }

private:
    // Returns true if there were any.
    bool take_notices() {
        const std::vector<session::Notice> notices = session_.take_notices();
        for (const session::Notice& notice : notices) {
            collector_.hear(notice);
            roll_call_.hear(notice);
            tree_.hear(notice);
        }
        return !notices.empty();
    }

    void poll(std::chrono::milliseconds longest_wait) {
        child_.wait(longest_wait);
        const bool has_notices = take_notices();
        if (collector_.poll() || has_notices) last_news_ = Clock::now();
        if (Clock::now() < next_search_) return;
        for (const Sighting& seen : tree_.without_layer(session_.layers()))
            roll_call_.expect(seen.own_pid, seen.program, seen.obstacle);
        next_search_ = Clock::now() + search_interval;
    }

    // Returns those that it gave up on.
    std::vector<Descendant> await_leftovers() {
        const Clock::time_point deadline = Clock::now() + orphan_patience;
        Leftovers leftovers(options_.wait_children);
        // A process may start another and end while we look, so only two quiet looks in a row show that none is left.
        for (int quiet_looks = 0; child_.may_have_descendants() && quiet_looks < 2;) {
            std::vector<Descendant> awaited = leftovers.look(tree_, collector_.writers());
            const bool has_news = take_notices();
            if (child_.is_told_to_stop() || (!options_.wait_children && Clock::now() >= deadline)) return awaited;
            quiet_looks = awaited.empty() && !has_news ? quiet_looks + 1 : 0;
            if (!awaited.empty()) poll(busy_interval);
        }
        take_notices();
        return {};
    }

    // Returns true when the layer never loaded.
    bool account_for_processes(Report& report) {
        // A static launcher may start a program that does take the layer.
        const bool never_loaded = roll_call_.awaits(child_.pid()) && report.processes.empty();
        if (never_loaded) {
            roll_call_.excuse(child_.pid());
            const std::string cause = child_.obstacle() != session::Obstacle::unknown
                                          ? child_.program() + ' ' + cause_of(child_.obstacle())
                                      : report.program_status != 0 ? "the program ended before it could"
                                                                   : "the loader passed it over";
            mark_incomplete(report, {"the layer never loaded: " + cause});
        }
        if (session_.control().notices_lost)
            mark_incomplete(report,
                            {"sharecheck was held up for seconds, and lost track of which processes it checks"});
        roll_call_.list_absent(report);
        return never_loaded;
    }

    void announce_captures(Report& report) const {
        const std::vector<std::string> files = gather_captures(options_.capture);
        list_unrecorded(options_.capture, !files.empty(), child_.recorded_api(), report);
        if (files.size() < 2) return;
        const std::string line = fmt::format("each process has its own capture: {}", fmt::join(files, ", "));
        write_to(Stream::err, "sharecheck: " + printable(line) + '\n');
    }

    const RunOptions& options_;
    Session& session_;
    Child& child_;
    Review& review_;
    Collector collector_;
    RollCall roll_call_;
    ProcessTree tree_;
    Clock::time_point next_search_ = Clock::now() + 50ms, last_news_ = Clock::now();
};

// The session carries the variables' wishes too, into children whose environment is cleared.
session::Provocations provocations_of(const RunOptions& options) {
    const session::ProvocationVariables variables(environment_variable);
    if (!variables.complaints.empty()) throw UsageError(variables.complaints.front());
    const bool shake = options.shake || variables.shake;
    if (options.seed && !shake) throw UsageError("--seed needs --shake");
    const std::optional<std::uint32_t> seed = options.seed ? options.seed : variables.seed;
    return {.seed = seed ? *seed : std::random_device()(),
            .distinct_names = options.distinct_names || variables.distinct_names,
            .shake = shake};
}

}  // namespace

int run_program(const RunOptions& options, Review& review) {
    const session::Stop stop = options.abort  ? session::Stop::abort
                               : options.trap ? session::Stop::trap
                                              : session::Stop::never;
    Session session(review.enabled_rules(), stop, options.stack_depth, provocations_of(options));
    try {
        review.begin();
        Child child(options, session);
        if (!options.capture.empty()) remove_earlier_capture(options.capture);
        return Watch(options, session, child, review).until_the_end();
    } catch (const LaunchError& error) {
        write_to(Stream::err, "sharecheck: " + printable(error.what()) + '\n');
        review.abandon(error.what());
        return error.status;
    }
}

}  // namespace sharecheck
