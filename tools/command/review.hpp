// What every checking subcommand does with findings: apply the configuration and the baseline, print, write the
// output files and decide the exit status. One thread at a time may use a Review.
#pragma once

#include <bitset>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "report/report.hpp"
#include "tools/command/symbols/options.hpp"

namespace sharecheck {

inline constexpr int exit_clean = 0;
inline constexpr int exit_findings = 1;
inline constexpr int exit_could_not_check = 2;

// Ends the command with this one line and exit_could_not_check.
struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct ReviewOptions {
    std::string report, sarif, junit, html, config, baseline, source_root;
    std::optional<Severity> fail_on = Severity::error;  // Empty for "never".
    std::vector<std::string> enable, disable;
    bool github = false, timeline = false, gen_suppressions = false, require_context = false, require_all = false;
    bool quiet = false;  // Prints only what fails the check.
    // --report names the baseline, or one of the reports to merge.
    bool report_is_input = false;
    // False under `run`, where stdout is the program's: the timeline and its like then go to stderr.
    bool owns_stdout = false;
    // The rules were chosen when the findings were made, so one that is off by default is not dropped.
    bool saved_reports = false;
    SymbolOptions symbols;
};

class Review {
public:
    // Replaces earlier results with unfinished ones, and reads the configuration and the baseline.
    // Throws UsageError or InputError.
    explicit Review(const ReviewOptions& options);
    ~Review();

    const ReviewOptions& options() const;
    // Indexed by Rule.
    std::bitset<rule_count> enabled_rules() const;

    // Has this called now and then while `admit` waits for a debuginfod server. It must not use the Review.
    void while_waiting(const std::function<void()>& work);
    // Symbolises and annotates a violation, and sets its severity, `suppressed` and `in_baseline`.
    // Returns false when its rule is off, so that it belongs in no report.
    // `saved` is the time of the report or capture that it was read from.
    bool admit(Violation& violation, std::optional<std::filesystem::file_time_type> saved = {});
    // Prints the admitted violations of a whole report to stderr, but for those suppressed or in the baseline.
    void print(const Report& report, bool name_processes);
    // The same for one of a running program, whose processes the caller numbers. If its cause has been printed, it
    // waits for list_calls, so that calls that come together are listed together.
    void announce(const Violation& violation, std::uint64_t process, const std::string& process_label);
    void list_calls();
    // Takes a report of admitted violations, prints the summary, writes the files and returns the exit status.
    // It may find that a violation is not in the baseline after all, and then prints it.
    // The program's own status is the caller's business.
    int conclude(Report& report);
    // Before a program runs: writes all files as unfinished, so that a run that is killed is not simply missing.
    void begin();
    // Writes the files of a check that never began.
    void abandon(const std::string& reason);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace sharecheck
