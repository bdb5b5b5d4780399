#include "trace/value_pool.hpp"

#include <algorithm>

#include "trace/limits.hpp"

namespace sharecheck::trace {

bool ValuePool::make_room(std::size_t nodes) {
    if (idle_.empty()) idle_.push_back(&stores_.emplace_back());
    idle_.back()->nodes.clear();
    return add_nodes(*idle_.back(), nodes).has_value();
}

void ValuePool::release(ValueStore* store) {
    // One outsize call must not keep the memory that later ones need.
    const std::size_t held = store->nodes.capacity() * sizeof(ValueNode) + store->bytes.capacity();
    if (held > limits::value_memory / 32) {
        *store = {};
        memory_ -= held;
    }
    store->bytes.clear();
    idle_.push_back(store);
}

std::size_t ValuePool::grant(std::size_t capacity, std::size_t needed, std::size_t item_size) {
    const std::size_t most = capacity + (limits::value_memory - memory_) / item_size;
    if (needed > most) return 0;
    const std::size_t granted = std::clamp(capacity + capacity / 2, needed, most);
    memory_ += (granted - capacity) * item_size;
    return granted;
}

}  // namespace sharecheck::trace
