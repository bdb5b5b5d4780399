// Lends value storage to the calls in progress, within one memory limit for all of them.
#pragma once

#include <deque>

#include "trace/value.hpp"

namespace sharecheck::trace {

class ValuePool {
public:
    // A store that starts with `nodes` unknown values, or null when the limit is reached.
    [[gnu::always_inline]] ValueStore* acquire(std::size_t nodes) {
        if (idle_.empty() || idle_.back()->nodes.capacity() < nodes) [[unlikely]]
            if (!make_room(nodes)) return nullptr;
        ValueStore* store = idle_.back();
        idle_.pop_back();
        // An idle store keeps its old nodes, since overwriting them is quicker than growing the vector.
        store->nodes.resize(nodes);
        for (ValueNode& node : store->nodes) node = {};
        return store;
    }
    void release(ValueStore* store);

    // Each appends `count` items and returns the index of the first, or nothing when the limit is reached.
    std::optional<std::size_t> add_nodes(ValueStore& store, std::size_t count) { return extend(store.nodes, count); }
    std::optional<std::size_t> add_bytes(ValueStore& store, std::size_t count) { return extend(store.bytes, count); }

private:
    template <typename Item>
    std::optional<std::size_t> extend(std::vector<Item>& items, std::size_t count) {
        const std::size_t first = items.size();
        if (first + count > items.capacity()) [[unlikely]] {
            const std::size_t capacity = grant(items.capacity(), first + count, sizeof(Item));
            if (capacity == 0) return std::nullopt;
            items.reserve(capacity);
        }
        items.resize(first + count);
        return first;
    }
    bool make_room(std::size_t nodes);
    std::size_t grant(std::size_t capacity, std::size_t needed, std::size_t item_size);

    std::deque<ValueStore> stores_;
    std::vector<ValueStore*> idle_;
    std::size_t memory_ = 0;
};

}  // namespace sharecheck::trace
