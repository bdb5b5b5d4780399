#include "rules/facts.hpp"

#include <charconv>

namespace sharecheck {

std::pair<std::string_view, unsigned> split_subscript(std::string_view name) {
    const std::size_t bracket = name.rfind('[');
    if (bracket == std::string_view::npos || !name.ends_with(']')) return {name, 0};
    unsigned index = 0;
    std::from_chars(name.data() + bracket + 1, name.data() + name.size(), index);
    return {name.substr(0, bracket), index};
}

std::optional<DriverFacts> read_version(std::string_view text) {
    const std::size_t start = text.find_first_of("0123456789");
    if (start == std::string_view::npos) return std::nullopt;
    DriverFacts facts;
    const char* const end = text.data() + text.size();
    const char* const dot = std::from_chars(text.data() + start, end, facts.version.major).ptr;
    if (dot == end || *dot != '.' || std::from_chars(dot + 1, end, facts.version.minor).ec != std::errc{})
        return std::nullopt;
    if (text.starts_with("OpenGL ES"))
        facts.profile = Profile::es;
    else if (facts.version.major < 3)
        facts.profile = Profile::compatibility;
    facts.surfaceless = facts.version.major >= 3;
    return facts;
}

}  // namespace sharecheck
