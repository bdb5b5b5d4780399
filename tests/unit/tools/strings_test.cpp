// Strings that are not UTF-8, which no JSON input can bring to the end-to-end tests.
#include <doctest/doctest.h>

#include <random>

#include "report/escape.hpp"
#include "report/json.hpp"
#include "report/text.hpp"
#include "tools/command/config/configuration.hpp"
#include "tools/command/config/input_text.hpp"
#include "tools/command/writers/writers.hpp"

namespace sharecheck {
namespace {

Violation violation_with(const std::string& text) {
    const Place place{.call = "glClear", .thread = {1, text}, .stack = {{text, "/src/" + text + ".cpp", 3, text}}};
    return {.rule = "call-without-context",
            .message = text,
            .place = place,
            .related = {{text, place}},
            .objects = {{"texture", 1, text}}};
}

TEST_CASE("malformed UTF-8 is spelt out on the terminal and replaced in JSON") {
    CHECK(printable("é€😀") == "é€😀");
    CHECK(printable("\xC0\xAF \xED\xA0\x80 \xF4\x90\x80\x80 \xE2\x82") ==
          R"(\xc0\xaf \xed\xa0\x80 \xf4\x90\x80\x80 \xe2\x82)");
    CHECK(printable("\xC2\x9B") == "\\u009b");
    const Report report{.violations = {violation_with("a\xFF\n\"z")}};
    CHECK(report_from_json(to_json(report), "report").violations[0].message == "a\xEF\xBF\xBD\n\"z");
}

TEST_CASE("any bytes give valid UTF-8 in every format, and a suppression that covers them") {
    std::mt19937 random(1);
    const SourceRoot root("/src");
    for (int round = 0; round < 300; ++round) {
        std::string text(random() % 12, '\0');
        for (char& byte : text) byte = static_cast<char>(random());
        CAPTURE(printable(text));
        const Report report{.processes = {{.name = text}}, .violations = {violation_with(text)}};
        const Violation& violation = report.violations.front();

        CHECK(to_json(violation).find('\n') == std::string::npos);
        CHECK(violation_from_json(to_json(violation)).message == violation.message);
        CHECK(to_json(report_from_json(to_json(report), "report")) == to_json(report));
        std::string timeline;
        write_timeline(report, [&](std::string_view piece) { timeline += piece; });
        for (const std::string& output :
             {to_text(violation, {}), to_sarif(report, root), to_junit(report, root, Severity::error),
              to_github_annotations(report, root), timeline, to_html(report, root)}) {
            CHECK_NOTHROW(decode_text(output, "output"));
            CHECK(output.find_first_of("\x1b\r") == std::string::npos);
        }
        CHECK(covers(parse_configuration(suppression_for(violation), "generated").suppressions.at(0), violation));
    }
}

}  // namespace
}  // namespace sharecheck
