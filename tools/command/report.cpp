// `sharecheck report`: reviews saved reports as if they were one run.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "report/escape.hpp"
#include "report/grouping.hpp"
#include "report/json.hpp"
#include "report/replacing.hpp"
#include "tools/command/config/duplicates.hpp"
#include "tools/command/config/input_text.hpp"
#include "tools/command/console.hpp"
#include "tools/command/diagnostics.hpp"
#include "tools/command/input_files.hpp"
#include "tools/command/subcommands.hpp"
#include "tools/command/writers/source_lines.hpp"

namespace sharecheck {
namespace {

namespace fs = std::filesystem;

constexpr InputKind json_reports{".json report", [](std::string_view name) { return name.ends_with(".json"); }};

void fold_findings(Report& report) {
    unify_causes(report);
    merge_duplicates(report);
}

// A number of findings. A fold goes through all that were folded before, so the folds come ever more seldom.
std::size_t worth_folding_at(const Report& folded) {
    std::size_t findings = 2000;
    for (const Violation& violation : folded.violations) findings += 2 + violation.also_in.size() / 16;
    return findings;
}

Report read_all(const std::vector<std::string>& files, Review& review) {
    Report whole;
    std::vector<std::string> unused_in_all;
    std::size_t next_fold = worth_folding_at(whole);
    for (const std::string& file : files) {
        diagnose("reading the report " + file);
        std::error_code error;
        const bool is_stale = fs::exists(to_path(successor_of(file)), error);
        const std::string latest = is_stale ? successor_of(file) : file;
        if (is_stale)
            write_to(Stream::err,
                     printable(fmt::format("sharecheck: {} is stale, so {} is read", file, latest)) + '\n');
        Report part = report_from_json(read_text(latest), latest);
        const std::vector<std::string> unused = std::exchange(part.unused_suppressions, {});
        if (&file == &files.front()) unused_in_all = unused;
        const std::set<std::string_view> unused_here(unused.begin(), unused.end());
        std::erase_if(unused_in_all, [&](const std::string& each) { return !unused_here.contains(each); });
        if (const int status = part.program_status.value_or(0))
            write_to(Stream::err, "sharecheck: the program of " + printable(file) + " ended with status " +
                                      std::to_string(status) + '\n');
        if (!part.complete && files.size() > 1)
            part.unchecked.push_back({file + " is the report of an incomplete check"});
        const FileTime saved = time_saved(latest);
        for (Violation& violation : std::exchange(part.violations, {}))
            if (review.admit(violation, saved)) part.violations.push_back(std::move(violation));
        append(whole, std::move(part));
        // Shards mostly repeat each other's findings, so folding them on the way keeps memory from growing with the
        // shards.
        if (whole.violations.size() >= next_fold && &file != &files.back()) {
            fold_findings(whole);
            next_fold = worth_folding_at(whole);
        }
    }
    whole.unused_suppressions = std::move(unused_in_all);
    return whole;
}

}  // namespace

int merge_reports(const std::vector<std::string>& files, Review& review) {
    Report report = read_all(list_inputs(files, json_reports, review.options()).files, review);
    fold_findings(report);
    review.print(report, report.processes.size() > 1);
    return review.conclude(report);
}

}  // namespace sharecheck
