// What a baseline compares of one call site. Plain values.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "rules/record.hpp"

namespace sharecheck {

// Decides whether two sites can be the same. An empty name is unknown.
struct SiteNames {
    std::string rule, call;
    bool has_stack = false;
    std::string function, file;  // Of the blamed frame.
    std::string top_module;
    std::vector<std::string> top_functions;   // The innermost function, and those that it was inlined into.
    std::vector<std::string> site_functions;  // Empty for a finding of release 0.1.0.
    bool top_has_source = false, site_has_source = false;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implied comparison with 0 for a pointer.
    auto operator<=>(const SiteNames&) const = default;
};

// Compares as much as both sides know, so that a baseline outlasts the loss or gain of symbols.
bool can_be_same(const SiteNames& one, const SiteNames& other);

// Only chooses which site to call new, when a function has too many.
struct SiteDetails {
    // Hashes of the function, its callers, the earlier calls and the message: the most telling comes first.
    std::array<std::size_t, 4> marks{};
    std::uint64_t position = 0;
};

struct SiteTraits {
    explicit SiteTraits(const Violation& violation);

    SiteNames names;
    SiteDetails details;
    // A function in a system header, for all of whose callers release 0.1.0 blamed the first.
    std::string wrapper;
};

}  // namespace sharecheck
