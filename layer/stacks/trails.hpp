// Knows a stack again without walking it. Each belongs to one thread.
//
// A walk leaves a trail: the slots in which it found return addresses, and the frame pointers that it needed, each with
// what it held. If a walk would start at the same place and each slot holds what it held, it would find the same stack.
// Where a slot holds another word the stacks fork, and that word leads to the next trail.
#pragma once

#include <memory>
#include <vector>

#include "layer/stacks/call_stack.hpp"

namespace sharecheck {

struct Trail {
    struct Probe {
        const std::uintptr_t* slot;
        std::uintptr_t word;

        // A sanitizer would take a read of another function's frame for a mistake.
        __attribute__((no_sanitize("address", "thread"))) std::uintptr_t read() const {
            return *static_cast<const volatile std::uintptr_t*>(slot);
        }
    };

    std::vector<Probe> probes;
    std::uint64_t where = 0;
    // Empty unless a runtime may have frames here.
    std::vector<Runtime*> runtimes;
    std::vector<NativeFrame> native;
};

class Trails {
public:
    // Null when the stack is new. `key` is then the one to add its trail under.
    [[gnu::always_inline]] const Trail* follow(std::uint64_t& key) const {
        std::size_t index = 0;
        for (const Trail* trail = find(key); trail; trail = find(key)) {
            const std::span probes(trail->probes);
            while (index < probes.size() && probes[index].read() == probes[index].word) ++index;
            if (index >= probes.size()) return trail;
            key = mixed(key + index, probes[index].read());
        }
        return nullptr;
    }

    [[gnu::always_inline]] const Trail* find(std::uint64_t key) const { return places_[place_of(key)].trail.get(); }
    // The key must be new.
    const Trail& add(std::uint64_t key, Trail trail);
    bool is_full() const { return count_ >= most_trails; }

private:
    static constexpr std::size_t most_trails = 1 << 14;
    struct Place {
        std::uint64_t key = 0;
        std::unique_ptr<Trail> trail;
    };

    [[gnu::always_inline]] std::size_t place_of(std::uint64_t key) const {
        std::size_t index = key >> 40 & mask_;
        while (places_[index].key != key && places_[index].trail) index = (index + 1) & mask_;
        return index;
    }

    std::size_t mask_ = 63, count_ = 0;
    std::vector<Place> places_{mask_ + 1};
};

}  // namespace sharecheck
