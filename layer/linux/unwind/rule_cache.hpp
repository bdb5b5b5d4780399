// The process's decoded rules, by address. Any thread or signal handler may use it, and none ever waits.
#pragma once

#include "layer/linux/unwind/rule.hpp"

namespace sharecheck::unwind {

// `version` comes from CodeVersions. False leaves `rule` with no meaning.
bool find_cached_rule(std::uintptr_t address, std::uint64_t version, FrameRule& rule);
// May replace another rule, or do nothing.
void cache_rule(std::uintptr_t address, std::uint64_t version, const FrameRule& rule);

}  // namespace sharecheck::unwind
