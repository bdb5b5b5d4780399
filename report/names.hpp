// The words that reports use for enumerations, in the order of their values.
#pragma once

#include <array>
#include <string_view>

#include "rules/record.hpp"

namespace sharecheck {

inline constexpr std::array<std::string_view, 3> driver_answer_names{"unknown", "accepted", "rejected"};
inline constexpr std::array<std::string_view, 10> event_kind_names{"create", "share",  "bind",  "release", "destroy",
                                                                   "flush",  "finish", "fence", "wait",    "swap"};
static_assert(event_kind_names.size() == static_cast<std::size_t>(EventKind::swap) + 1);

constexpr std::string_view name_of(DriverAnswer answer) {
    return driver_answer_names[static_cast<std::size_t>(answer)];
}
constexpr std::string_view name_of(EventKind kind) { return event_kind_names[static_cast<std::size_t>(kind)]; }

}  // namespace sharecheck
