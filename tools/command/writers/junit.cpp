// JUnit XML: a test case for each finding, one for the check itself so that a clean run is not an empty suite, and
// one for a program that failed. Jenkins' xUnit plugin refuses a file with any attribute that its schema lacks, such as
// `file` and `line` on a test case.
#include <fmt/format.h>

#include <map>

#include "report/escape.hpp"
#include "report/site.hpp"
#include "report/text.hpp"
#include "tools/command/writers/markup.hpp"
#include "tools/command/writers/writers.hpp"

namespace sharecheck {
namespace {

std::string attribute(std::string_view name, std::string_view value) {
    return fmt::format(" {}=\"{}\"", name, escape_markup(printable(value)));
}

// CI servers follow a test from build to build by its name, so the name holds no line or context number.
std::string case_name(const Violation& violation) {
    std::string name = violation.place.call.empty() ? violation.rule : violation.place.call;
    if (const Frame* frame = blamed_frame(violation))
        name += " in " + (frame->function.empty() ? frame->module : stable_function(frame->function));
    return name;
}

// The terminal's text names files without their folders, so a last line gives the path in the repository.
std::string details_of(const Report& report, const Violation& violation, const SourceRoot& root) {
    const Process* process = process_of(report, violation);
    std::string text = to_text(violation, {.process = process ? label_of(*process) : ""});
    if (const Frame* frame = root.best_frame(violation))
        text += fmt::format("location: {}{}\n", printable(root.shown_path(*frame)),
                            frame->line ? fmt::format(":{}", frame->line) : "");
    return escape_markup(text);
}

std::string outcome(const Violation& violation, const std::string& details, std::optional<Severity> fail_on) {
    if (fails_gate(violation, fail_on))
        return fmt::format("<failure{}{}>{}</failure>", attribute("type", name_of(violation.severity)),
                           attribute("message", headline(violation)), details);
    std::string output = "<system-out>" + details + "</system-out>";
    if (is_new(violation)) return output;
    const std::string why = violation.suppressed ? "suppressed: " + *violation.suppressed : "in the baseline";
    return "<skipped" + attribute("message", why) + "/>" + output;
}

}  // namespace

std::string to_junit(const Report& report, const SourceRoot& root, std::optional<Severity> fail_on) {
    std::string cases = fmt::format(
        "    <testcase classname=\"sharecheck\" name=\"the check is complete\">\n      <{0}{1}>{2}</{0}>\n"
        "    </testcase>\n",
        report.complete ? "system-out" : "error",
        report.complete ? "" : attribute("message", "findings may be missing"),
        escape_markup(summary_text(report, {})));
    const std::optional<std::string> failure = program_failure(report);
    if (failure)
        cases += "    <testcase classname=\"sharecheck\" name=\"the program succeeds\">\n      <error" +
                 attribute("message", *failure) + "/>\n    </testcase>\n";
    std::size_t failures = 0, skipped = 0;
    std::map<std::string, std::size_t> uses;
    for (const Violation& violation : report.violations) {
        failures += fails_gate(violation, fail_on);
        skipped += !is_new(violation);
        std::string name = case_name(violation);
        if (const std::size_t use = ++uses[violation.rule + ' ' + name]; use > 1) name += fmt::format(" ({})", use);
        cases += "    <testcase" + attribute("classname", "sharecheck." + violation.rule) + attribute("name", name);
        cases += ">\n      " + outcome(violation, details_of(report, violation, root), fail_on) + "\n    </testcase>\n";
    }
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite {0} skipped=\"{1}\">\n{2}"
        "  </testsuite>\n</testsuites>\n",
        fmt::format(R"(name="sharecheck" tests="{}" failures="{}" errors="{}")",
                    report.violations.size() + 1 + failure.has_value(), failures,
                    !report.complete + failure.has_value()),
        skipped, cases);
}

}  // namespace sharecheck
