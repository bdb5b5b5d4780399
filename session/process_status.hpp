// Takes apart the text of Linux's /proc/PID/stat. Pure functions that allocate nothing.
#pragma once

#include <charconv>
#include <cstdint>
#include <string_view>

#include "session/variables.hpp"

namespace sharecheck::session {

// Numbered as in proc_pid_stat(5).
enum class StatusField : std::uint8_t {
    pid = 1,
    name = 2,
    state = 3,
    parent = 4,
    session = 6,
    threads = 20,
    start_time = 22,
    stack_start = 28
};

// Empty when the text ends before it. The name may hold spaces and brackets, and comes without its own pair.
inline std::string_view field_of(std::string_view status, StatusField field) {
    const std::size_t name_start = status.find('(') + 1, name_end = status.rfind(')');
    if (name_end == std::string_view::npos) return {};
    if (field == StatusField::name) return status.substr(name_start, name_end - name_start);
    if (field > StatusField::name) status.remove_prefix(name_end + 1);
    for (auto number = static_cast<int>(StatusField::name); number < static_cast<int>(field); ++number)
        take_item(status, " ");
    return take_item(status, " ");
}

// 0 when it is missing.
template <class Number>
Number number_in(std::string_view status, StatusField field) {
    const std::string_view text = field_of(status, field);
    Number value = 0;
    std::from_chars(text.data(), text.data() + text.size(), value);
    return value;
}

}  // namespace sharecheck::session
