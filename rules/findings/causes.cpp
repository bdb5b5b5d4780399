#include "rules/findings/causes.hpp"

namespace sharecheck {

std::string Causes::name(const std::string& words, const Site& call) {
    constexpr std::size_t most = 65536;
    if (size_ >= most) return words + " (" + std::to_string(++size_) + ")";
    auto& calls = numbers_[words];
    const auto [entry, is_new] =
        calls.try_emplace({call.where, call.moment, call.thread, call.function}, calls.size() + 1);
    size_ += is_new;
    return entry->second == 1 ? words : words + " (" + std::to_string(entry->second) + ")";
}

}  // namespace sharecheck
