#include "tools/command/doctor/examination.hpp"

#include <fmt/format.h>

#include "report/files.hpp"
#include "report/json.hpp"
#include "session/variables.hpp"
#include "tools/command/config/input_text.hpp"
#include "tools/command/diagnostics.hpp"
#include "tools/command/doctor/timed_run.hpp"
#include "tools/command/review.hpp"

namespace sharecheck::doctor {
namespace {

namespace fs = std::filesystem;

std::string find_probe(const fs::path& folder) {
#ifdef _WIN32
    const char* name = "sharecheck-probe.exe";
#else
    const char* name = "sharecheck-probe";
#endif
    const fs::path installed = folder.parent_path() / "libexec" / "sharecheck" / name;
    // The second is in the build folder.
    for (const fs::path& place : {installed, folder / "command" / "doctor" / name})
        if (fs::exists(place)) return from_path(place);
    throw UsageError("the probe is missing: there is no " + from_path(installed));
}

// Its last line, apart from the findings and the summary, which the report has too.
std::string last_words_in(std::string_view errors) {
    std::string_view last;
    while (!errors.empty()) {
        const std::string_view line = session::take_item(errors, "\r\n");
        if (line.empty()) continue;
        diagnose(line);
        if (!line.starts_with(' ') && line.find("; saw ") == line.npos) last = line;
    }
    return std::string(last.substr(0, 400));
}

std::optional<Report> read_report(const std::string& path) {
    try {
        return report_from_json(read_file(path), path);
    } catch (const std::runtime_error& error) {
        diagnose(error.what());
        return std::nullopt;
    }
}

}  // namespace

Examiner::Examiner(const fs::path& command, std::chrono::seconds limit)
    : limit_(limit), command_(from_path(command)), probe_(find_probe(command.parent_path())) {}

Trial Examiner::run_probe(const Examination& so_far, const char* mode, Layer layer) {
    constexpr std::size_t enough = 1 << 20;
    const auto file = [&, number = ++runs_](const char* kind) {
        return folder_.path / fmt::format("{}.{}", number, kind);
    };
    const std::string report = from_path(file("json")), configuration = from_path(file("toml"));
    TimedRun run{{probe_, so_far.api, mode}, file("out"), file("err"), folder_.path, limit_};
    // The failed attempts at other displays would be findings.
    if (!so_far.bare.way.empty()) run.command.push_back(so_far.bare.way);
    if (layer == Layer::with) {
        // An empty one, in place of the user's.
        write_atomically(configuration, "");
        run.command.insert(run.command.begin(), {command_, "run", "--config", configuration, "--fail-on", "never",
                                                 "--report", report, "--"});
    }
    diagnose(fmt::format("running {}", fmt::join(run.command, " ")));
    return {.status = run_timed(run),
            .probe = read_probe_output(read_file(from_path(run.output), enough)),
            .last_words = last_words_in(read_file(from_path(run.errors), enough)),
            .report = layer == Layer::with ? read_report(report) : std::nullopt};
}

Examination Examiner::examine(const std::string& api) {
    Examination result{.api = api};
    const Trial bare = run_probe(result, "fixed", Layer::without);
    if (bare.status && !bare.probe.started)
        throw UsageError(fmt::format("{} does not start: {}", probe_, check_driver(bare).seen));
    result.bare = bare.probe;
    if (bare.probe.gave_up) return result;
    result.checks = {check_driver(bare)};
    if (!bare.ran_to_its_end()) return result;

    const Trial buggy = run_probe(result, "buggy", Layer::with);
    // The mistakes themselves may be what the driver cannot bear.
    if (buggy.probe.started && !buggy.ran_to_its_end()) {
        result.checks = {check_driver(run_probe(result, "buggy", Layer::without))};
        if (result.checks[0].result == Check::Result::failed) return result;
    }
    result.checks.insert(result.checks.end(), {check_interception(buggy), check_stacks(buggy), check_symbols(buggy)});
    // A layer that finds nothing is silent too.
    const bool finds_mistakes = buggy.report && !buggy.report->violations.empty();
    result.checks.push_back(finds_mistakes ? check_silence(run_probe(result, "fixed", Layer::with)) : Check{"silence"});
    return result;
}

}  // namespace sharecheck::doctor
