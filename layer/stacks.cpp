#include "layer/stacks.hpp"

#include <algorithm>

#include "layer/platform.hpp"

namespace sharecheck {
namespace {

constexpr std::uint64_t id_bit = std::uint64_t{1} << 63;
constexpr std::size_t deepest = 32, our_frames = 24, most_stacks = 1 << 16;

std::vector<std::uintptr_t> stack_from(std::uintptr_t return_address) {
    std::array<std::uintptr_t, deepest + our_frames> all{};
    const auto end = all.begin() + static_cast<std::ptrdiff_t>(platform::walk_stack(all));
    const auto first = std::find(all.begin(), end, return_address);
    if (first == end) return {return_address};
    return {first, first + std::min<std::ptrdiff_t>(end - first, deepest)};
}

}  // namespace

std::uint64_t Stacks::remember(std::uintptr_t return_address) {
    std::pair key{generation.get(), stack_from(return_address)};
    const std::lock_guard guard(lock);
    if (const auto known = ids_.find(key); known != ids_.end()) return known->second;
    if (stacks_.size() == most_stacks) return return_address;
    const auto added = ids_.emplace(std::move(key), id_bit | stacks_.size()).first;
    stacks_.push_back(&added->first.second);
    return added->second;
}

Stack Stacks::describe(const Site& site, bool is_present_call) {
    Addresses addresses;
    if (site.where & id_bit) {
        const std::lock_guard guard(lock);
        addresses = *stacks_[site.where & ~id_bit];
    } else if (const auto address = static_cast<std::uintptr_t>(site.where)) {
        addresses = is_present_call ? stack_from(address) : Addresses{address};
    }
    Stack stack;
    for (const std::uintptr_t address : addresses) stack.push_back(platform::frame_at(address, site.moment));
    return stack;
}

}  // namespace sharecheck
