// The sharecheck command: hands over to a subcommand, and turns any failure into one line and exit status 2.
#include <exception>

#include "report/escape.hpp"
#include "tools/command/command_line.hpp"
#include "tools/command/console.hpp"
#include "tools/command/diagnostics.hpp"
#include "tools/command/launch/child.hpp"
#include "tools/command/output_paths.hpp"

namespace sharecheck {
namespace {

int dispatch(CommandLine line) {
    if (line.verbose) enable_diagnostics();
    if (line.subcommand == Subcommand::help) {
        write_to(Stream::out, line.help);
        return exit_clean;
    }
    if (line.subcommand == Subcommand::rules) return list_rules(line.rules_as_json);
    if (line.subcommand == Subcommand::explain) return explain_rule(line.rule);
    if (line.subcommand == Subcommand::doctor) return run_doctor(line.doctor);

    check_output_paths(line);
    line.review.report_is_input = report_is_input(line);
    Review review(line.review);
    if (line.subcommand == Subcommand::run) return run_program(line.run, review);
    if (line.subcommand == Subcommand::replay) return replay_captures(line.replay, review);
    return merge_reports(line.reports, review);
}

}  // namespace
}  // namespace sharecheck

int main(int count, char** arguments) {
    using namespace sharecheck;
    guard_streams();
    try {
        std::vector<std::string> words = command_arguments(count, arguments);
        if (const std::optional<int> status = serve_other_build(words)) return *status;
        const int status = dispatch(parse_command_line(std::move(words)));
        if (stdout_ran_out_of_room()) throw UsageError("cannot write to standard output: there is no room left");
        return status;
    } catch (const std::exception& error) {
        write_to(Stream::err, "sharecheck: " + printable(error.what()) + '\n');
        return exit_could_not_check;
    }
}
