// Workflow commands, which GitHub Actions shows beside the lines of a pull request.
#include <fmt/format.h>

#include "report/escape.hpp"
#include "report/grouping.hpp"
#include "report/text.hpp"
#include "tools/command/writers/writers.hpp"

namespace sharecheck {
namespace {

std::string encoded(std::string_view text, std::string_view special) {
    std::string result;
    for (const char letter : text) {
        if (special.find(letter) == special.npos)
            result += letter;
        else
            result += fmt::format("%{:02X}", static_cast<unsigned char>(letter));
    }
    return result;
}

std::string property(std::string_view text) { return encoded(printable(text), "%:,"); }

std::string message(std::string text) {
    text.erase(text.find_last_not_of('\n') + 1);
    return encoded(text, "%\n") + '\n';
}

}  // namespace

std::string to_github_annotations(const Report& report, const SourceRoot& root) {
    std::string text;
    for (const Entry& entry : entries_of(report)) {
        const Violation& violation = *entry.lead;
        text += fmt::format("::{} ", violation.severity == Severity::note ? "notice" : name_of(violation.severity));
        if (const Frame* frame = root.best_frame(violation)) {
            text += "file=" + property(root.shown_path(*frame)) + ',';
            if (frame->line) text += fmt::format("line={},", frame->line);
        }
        const Process* process = process_of(report, violation);
        text += "title=" + property(violation.rule) + "::";
        text += message(to_text(violation, {.process = process ? label_of(*process) : ""}, entry.others));
    }
    if (!report.complete) text += "::error title=sharecheck could not check::" + message(summary_text(report, {}));
    if (const auto failure = program_failure(report)) text += "::error title=sharecheck::" + message(*failure);
    // A command must start a line, and the program may have left one unfinished.
    return text.empty() ? text : '\n' + text;
}

}  // namespace sharecheck
