// One HTML file that needs nothing else. The scripts in html/ draw it from the JSON report, which it embeds.

#include "report/json.hpp"
#include "report/text.hpp"
#include "tools/writers/markup.hpp"
#include "tools/writers/writers.hpp"

namespace sharecheck {
namespace {

constexpr std::string_view page =
#include "tools/html_page.inc"
    ;

// In JSON a '<' can only be inside a string, where it could otherwise end the script element.
std::string script_data(std::string_view json) {
    std::string result;
    for (const char letter : json) {
        if (letter == '<')
            result += "\\u003c";
        else
            result += letter;
    }
    return result;
}

void shorten_paths(Stack& stack, const SourceRoot& root) {
    for (Frame& frame : stack) frame.file = root.relative(frame.file).value_or(frame.file);
}

}  // namespace

std::string to_html(const Report& report, const SourceRoot& root) {
    Report shown = report;
    // Some CI servers forbid scripts in the pages that they serve, and then this text is what remains.
    std::string plain = summary_text(report, {}) + '\n';
    for (Violation& violation : shown.violations) {
        if (is_new(violation)) plain += to_text(violation, {});
        shorten_paths(violation.place.stack, root);
        for (Related& related : violation.related) shorten_paths(related.place.stack, root);
    }
    constexpr std::string_view plain_mark = "@PLAIN@", data_mark = "@REPORT@";
    const std::size_t plain_at = page.find(plain_mark), data_at = page.find(data_mark);
    // The later mark goes first, so that the earlier one stays where it was found.
    return std::string(page)
        .replace(data_at, data_mark.size(), script_data(to_json(shown)))
        .replace(plain_at, plain_mark.size(), escape_markup(plain));
}

}  // namespace sharecheck
