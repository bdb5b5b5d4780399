#include "tools/command/outputs.hpp"

#include <algorithm>

#include "report/escape.hpp"
#include "report/files.hpp"
#include "report/grouping.hpp"
#include "report/json.hpp"
#include "report/replacing.hpp"
#include "tools/command/config/input_text.hpp"
#include "tools/command/console.hpp"
#include "tools/command/diagnostics.hpp"
#include "tools/command/writers/writers.hpp"

namespace sharecheck {
namespace {

Content holding(std::string text) {
    return [text = std::move(text)](const TakePiece& take) { take(text); };
}

}  // namespace

Outputs::Outputs(const ReviewOptions& options, const SourceRoot& root)
    : files_{{options.report, json_content, options.report_is_input},
             {options.sarif, [&](const Report& report) { return holding(to_sarif(report, root)); }},
             {options.junit, [&](const Report& report) { return holding(to_junit(report, root, options.fail_on)); }},
             {options.html, [&](const Report& report) { return holding(to_html(report, root)); }}} {
    std::erase_if(files_, [](const File& file) { return file.path.empty(); });
}

bool Outputs::use_stdout() const { return std::ranges::count(files_, "/dev/stdout", &File::path) > 0; }

bool Outputs::save(const File& file, const Content& content) {
    try {
        // Writing over an input could destroy it, if the disk is full.
        if (file.is_input)
            write_atomically(file.path, content);
        else
            replace_report(file.path, content);
        diagnose("wrote " + file.path);
        return true;
    } catch (const std::system_error& error) {
        write_to(Stream::err, "sharecheck: " + printable(error.what()) + '\n');
        return false;
    }
}

void Outputs::mark_unfinished(const std::string& reason, Which which) {
    for (const File& file : files_) {
        if (is_stream(file.path)) continue;
        if (which == Which::earlier_reports && (file.is_input || !holds_report(file.path))) continue;
        Report report;
        if (file.is_input) {
            input_content_ = read_file(file.path);
            report = report_from_json(read_text(file.path), file.path);
            link_causes(report);
        }
        mark_incomplete(report, {reason});
        save(file, file.render(report));
    }
}

void Outputs::abandon(const std::string& reason) {
    for (const File& file : files_) {
        if (!file.is_input) save(file, file.render({.unchecked = {{reason}}, .complete = false}));
        if (file.is_input && input_content_) save(file, content_of(*input_content_));
    }
}

bool Outputs::write(const Report& report) const {
    bool written = true;
    for (const File& file : files_) written = save(file, file.render(report)) && written;
    return written;
}

}  // namespace sharecheck
