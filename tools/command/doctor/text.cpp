#include "tools/command/doctor/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "report/escape.hpp"
#include "report/site.hpp"

namespace sharecheck::doctor {
namespace {

std::string api_name(const Examination& examination) {
    std::string name = examination.api;
    for (char& letter : name) letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
    return name;
}

const char* result_word(const Check& check) {
    if (check.result == Check::Result::not_tried) return "not tried";
    return check.result == Check::Result::passed ? "ok" : "FAILED";
}

std::string lack_text(const ProbeOutput& bare) { return fmt::format("{}", fmt::join(bare.lacks, "; ")); }

std::string driver_text(const ProbeOutput& bare) {
    if (bare.renderer.empty()) return "a driver that has not named itself";
    return fmt::format("{}; {}; {}{}", bare.vendor, bare.renderer, bare.version,
                       bare.way.empty() ? "" : fmt::format("; {} display", bare.way));
}

// Paths of Windows come in either case and with either slash.
void replace_whole(std::string& text, std::string word, std::string_view replacement) {
    word = folded_path(std::move(word));
    while (word.ends_with('/')) word.pop_back();
    const auto is_letter_at = [&](std::size_t at) {
        return at < text.size() && std::isalnum(static_cast<unsigned char>(text[at]));
    };
    for (std::size_t at = 0; !word.empty() && (at = folded_path(text).find(word, at)) != std::string::npos; ++at) {
        if ((at > 0 && word[0] != '/' && is_letter_at(at - 1)) || is_letter_at(at + word.size())) continue;
        text.replace(at, word.size(), replacement);
        at += replacement.size() - 1;
    }
}

}  // namespace

std::string without_identity(std::string text, const Identity& identity) {
    for (const std::string& home : identity.homes) replace_whole(text, home, "~");
    for (const std::string& name : identity.user_names) replace_whole(text, name, "USER");
    return text;
}

std::string examination_text(const Examination& examination) {
    if (examination.checks.empty())
        return fmt::format("{}: not found: {}\n\n", api_name(examination), printable(lack_text(examination.bare)));
    std::string text = fmt::format("{}: found {}\n", api_name(examination), printable(driver_text(examination.bare)));
    for (const Check& check : examination.checks) {
        text += fmt::format("  {:<14}{}\n", check.name, result_word(check));
        if (check.result == Check::Result::failed)
            text += fmt::format("    expected: {}\n    seen:     {}\n    try:      {}\n", printable(check.expected),
                                printable(check.seen), check.advice);
    }
    return text + '\n';
}

std::string bug_report_text(const std::vector<MachineFact>& machine, const std::vector<Examination>& examinations,
                            const Identity& identity) {
    // Only messages can hold a path. A user called "debian" or "nvidia" is not to hide the system or the driver.
    const auto anonymous = [&](const std::string& message) { return without_identity(message, identity); };
    std::string text;
    const auto add = [&](const std::string& label, const std::string& value) {
        text += fmt::format("{:<13}{}\n", label.empty() ? "" : label + ':', printable(value));
    };
    add("sharecheck", fmt::format("{}, {}-bit", tool_version(), sizeof(void*) * 8));
    for (const MachineFact& fact : machine) add(fact.label, fact.value);
    for (const Examination& each : examinations) {
        add(api_name(each),
            each.checks.empty() ? "not found: " + anonymous(lack_text(each.bare)) : driver_text(each.bare));
        std::string results;
        for (const Check& check : each.checks)
            results += fmt::format("{}{} {}", results.empty() ? "" : ", ", check.name, result_word(check));
        if (!results.empty()) add("", results);
        for (const Check& check : each.checks)
            if (check.result == Check::Result::failed)
                add("", fmt::format("{}: expected {}; seen: {}", check.name, check.expected, anonymous(check.seen)));
    }
    return text;
}

}  // namespace sharecheck::doctor
