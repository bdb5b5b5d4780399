#include "tools/command/config/suppression.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/escape.hpp"
#include "report/fingerprint.hpp"
#include "report/json_writer.hpp"
#include "report/site.hpp"
#include "tools/command/config/first_release.hpp"

namespace sharecheck {
namespace {

std::size_t character_length(std::string_view text) { return std::max<std::size_t>(utf8_length(text), 1); }

bool allows(const std::string& pattern, std::string_view text) {
    return pattern.empty() || glob_matches(pattern, text);
}

// The pattern may describe the whole path or any run of its last parts.
bool allows_path(std::string pattern, std::string path) {
    std::ranges::replace(pattern, '\\', '/');
    std::ranges::replace(path, '\\', '/');
    if (pattern.starts_with("./")) pattern.erase(0, 2);
    if (pattern.ends_with('/')) pattern += '*';
    return pattern.empty() || (!path.empty() && (glob_matches(pattern, path) || glob_matches("*/" + pattern, path)));
}

bool allows_module(const std::string& pattern, const Frame& frame) {
    const bool names_folder = pattern.find_first_of("/\\") != std::string::npos;
    const std::string& module = names_folder ? frame.module_path : frame.module;
    const std::string folded = folded_path(module);
    if (folded.ends_with(".dll") || folded.ends_with(".exe")) return allows_path(folded_path(pattern), folded);
    return allows_path(pattern, module) || allows_path(pattern, std::string(stable_module(module)));
}

bool allows_source(const std::string& pattern, const std::string& file) {
    const bool is_of_windows = file.find(':') == 1 || file.starts_with("\\\\");
    return is_of_windows ? allows_path(folded_path(pattern), folded_path(file)) : allows_path(pattern, file);
}

bool allows_function(const std::string& pattern, const Frame& frame) {
    return allows(pattern, frame.function) || glob_matches(pattern, stable_name(frame));
}

bool covers_stack(const Suppression& suppression, const Stack& stack) {
    const auto is_caller = [&](const Frame& frame) { return allows_function(suppression.caller, frame); };
    if (!suppression.caller.empty() && std::ranges::none_of(stack, is_caller)) return false;
    if (suppression.module.empty() && suppression.function.empty() && suppression.source.empty()) return true;

    // Frames further out do not count: a toolkit's event loop, or main, lies under every call of the program.
    const Frame* blamed = blamed_frame(stack);
    return blamed && std::any_of(stack.data(), blamed + 1, [&](const Frame& frame) {
               return allows_module(suppression.module, frame) && allows_function(suppression.function, frame) &&
                      allows_source(suppression.source, frame.file);
           });
}

// A JSON string is a TOML string too. What cannot be shown, or would be trimmed on reading, becomes a wildcard.
std::string quoted_pattern(std::string_view text) {
    std::string pattern;
    while (!text.empty()) {
        const std::string_view character = text.substr(0, character_length(text));
        const bool outer_space = character == " " && (pattern.empty() || text.size() == 1);
        pattern += printable(character) == character && !outer_space ? character : "?";
        text.remove_prefix(character.size());
    }
    JsonWriter json;
    json.value(pattern);
    return json.text();
}

}  // namespace

bool glob_matches(std::string_view pattern, std::string_view text) {
    std::optional<std::string_view> after_star;
    std::string_view resume;
    while (!text.empty()) {
        if (pattern.starts_with('*')) {
            pattern.remove_prefix(1);
            after_star = pattern;
            resume = text;
        } else if (pattern.starts_with(replacement_character) && utf8_length(text) == 0) {
            text.remove_prefix(1);
            pattern.remove_prefix(replacement_character.size());
        } else if (pattern.starts_with('?') || pattern.starts_with(text.front())) {
            text.remove_prefix(pattern.front() == '?' ? character_length(text) : 1);
            pattern.remove_prefix(1);
        } else if (after_star) {
            resume.remove_prefix(character_length(resume));
            pattern = *after_star;
            text = resume;
        } else {
            return false;
        }
    }
    return pattern.find_first_not_of('*') == pattern.npos;
}

bool covers(const Suppression& suppression, const Violation& violation) {
    if (!allows(suppression.rule, violation.rule) || !allows(suppression.call, violation.place.call)) return false;
    const Stack& stack = blamed_stack(violation);
    const auto is_plain = [](const Frame& frame) { return !is_script(frame) && frame.symbol.empty(); };
    return covers_stack(suppression, stack) ||
           (!std::ranges::all_of(stack, is_plain) && covers_stack(suppression, native_view(stack)));
}

std::string describe(const Suppression& suppression) {
    std::string text = suppression.origin + ':';
    for (const auto& [name, pattern] : suppression_keys)
        if (!(suppression.*pattern).empty()) text += fmt::format(" {} = \"{}\",", name, suppression.*pattern);
    return text + fmt::format(" reason = \"{}\"", suppression.reason);
}

std::string suppression_for(const Violation& violation) {
    Suppression suppression{.rule = violation.rule, .call = violation.place.call};
    if (const Frame* frame = identifying_frame(violation)) {
        suppression.function = stable_name(*frame);
        suppression.source = file_name_of(frame->file);
        if (frame->file.empty()) suppression.module = stable_module(frame->module);
        // Without this it would be read as an entry of release 0.1.0.
        if (blamed_its_first_caller(native_view(violation))) suppression.caller = suppression.function;
    }
    std::string text = "\n[[suppress]]\n";
    for (const auto& [name, pattern] : suppression_keys)
        if (!(suppression.*pattern).empty())
            text += fmt::format("{} = {}\n", name, quoted_pattern(suppression.*pattern));
    return text + "reason = \"Generated entry: say here why this is accepted\"\n";
}

}  // namespace sharecheck
