#include "layer/linux/unwind/rule_cache.hpp"

#include <atomic>

namespace sharecheck::unwind {
namespace {

// A sequence lock. Fields are stored with release and loaded with acquire, so a reader that gets any field of a later
// writer also sees that `sequence` has moved. An entry that a fork catches half written stays out of use in the child.
struct alignas(64) CacheEntry {
    std::atomic<std::uint64_t> sequence;  // Odd during a write.
    std::atomic<std::uintptr_t> address;
    std::atomic<std::uint64_t> version;
    std::atomic<FrameRule::Shape> shape;
    std::atomic<Location> cfa, return_address;
    std::array<std::atomic<Location>, processor::register_count> saved;
};
static_assert(std::atomic<Location>::is_always_lock_free && std::atomic<FrameRule::Shape>::is_always_lock_free);

constexpr unsigned index_bits = 11;
// An address may take any of this many neighbouring entries, so that two frames of one stack seldom compete.
constexpr std::size_t ways = 4;
constinit std::array<CacheEntry, (1U << index_bits) + ways> cache_entries{};
constinit std::atomic<std::size_t> evictions{0};

CacheEntry* first_way(std::uintptr_t address) {
    return &cache_entries[address * std::uint64_t{0x9e3779b97f4a7c15} >> (64 - index_bits)];
}

CacheEntry& entry_to_replace(std::uintptr_t address) {
    CacheEntry* const first = first_way(address);
    for (CacheEntry* entry = first; entry < first + ways; ++entry)
        if (const std::uintptr_t held = entry->address; held == address || held == 0) return *entry;
    return first[evictions++ % ways];
}

}  // namespace

bool find_cached_rule(std::uintptr_t address, std::uint64_t version, FrameRule& rule) {
    constexpr auto acquire = std::memory_order_acquire;
    const CacheEntry* const first = first_way(address);
    for (const CacheEntry* entry = first; entry < first + ways; ++entry) {
        const std::uint64_t sequence = entry->sequence.load(acquire);
        if (entry->address.load(acquire) != address) continue;
        if (sequence % 2 != 0 || entry->version.load(acquire) != version) return false;
        rule.shape = entry->shape.load(acquire);
        rule.cfa = entry->cfa.load(acquire);
        rule.return_address = entry->return_address.load(acquire);
        for (std::size_t index = 0; index < rule.shape.saved_count; ++index)
            rule.saved[index] = entry->saved[index].load(acquire);
        return entry->sequence.load(std::memory_order_relaxed) == sequence;
    }
    return false;
}

void cache_rule(std::uintptr_t address, std::uint64_t version, const FrameRule& rule) {
    constexpr auto release = std::memory_order_release;
    CacheEntry& entry = entry_to_replace(address);
    std::uint64_t sequence = entry.sequence;
    if (sequence % 2 != 0 || !entry.sequence.compare_exchange_strong(sequence, sequence + 1)) return;
    entry.address.store(address, release);
    entry.version.store(version, release);
    entry.shape.store(rule.shape, release);
    entry.cfa.store(rule.cfa, release);
    entry.return_address.store(rule.return_address, release);
    for (std::size_t index = 0; index < rule.shape.saved_count; ++index)
        entry.saved[index].store(rule.saved[index], release);
    entry.sequence.store(sequence + 2, release);
}

}  // namespace sharecheck::unwind
