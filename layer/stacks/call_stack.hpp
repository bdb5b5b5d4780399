// A call's stack as the process keeps it: return addresses, and the frames that runtimes gave. A plain value.
#pragma once

#include <vector>

#include "layer/runtimes/runtime.hpp"
#include "rules/record.hpp"

namespace sharecheck {

constexpr std::uint64_t mixed(std::uint64_t hash, std::uint64_t value) {
    hash = (hash ^ hash >> 29) * 0x9E3779B97F4A7C15 + value;
    return (hash ^ hash >> 32) * 0xD6E8FEB86659FD93;
}

struct CallStack {
    std::vector<std::uintptr_t> native;  // Innermost first, as is `script`.
    std::vector<ScriptFrame> script;

    std::uint64_t hash() const;
    // Keeps only the outermost of equal frames, and then the innermost `depth` of each kind.
    CallStack without_recursion(std::size_t depth) const;
    // With the modules that held the addresses at that moment.
    Stack describe(Moment moment) const;
};

std::uint64_t hash_of(std::uint64_t start, std::span<const ScriptFrame> frames);

}  // namespace sharecheck
