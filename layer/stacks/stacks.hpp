// Gives Site::where its meaning in a live process: a whole stack that is kept here, or else a return address. Any
// thread.
#pragma once

#include <mutex>
#include <unordered_map>

#include "layer/stacks/trails.hpp"
#include "rules/handles.hpp"
#include "rules/shared.hpp"

namespace sharecheck {

// What one thread needs to take its stacks quickly.
struct ThreadStacks {
    std::uint32_t generation = 0;
    Trails trails;
    std::vector<NativeFrame> walked;
    std::vector<ScriptFrame> script;
};

class Stacks {
public:
    explicit Stacks(std::uint32_t depth) : depth_(depth) {}

    // The calling thread's stack from `return_address` outwards. Equal stacks give equal values. One that the thread
    // has had before costs a load for each frame, and no lock.
    std::uint64_t pin(std::uintptr_t return_address);

    // Equal for stacks that differ only by recursion, or far from the call.
    static std::uint64_t path_of(std::uint64_t where) { return is_stack(where) ? kept_at(where).path : where; }
    static std::uint64_t return_address_of(std::uint64_t where) {
        return is_stack(where) ? kept_at(where).stack.native.front() : where;
    }
    // True when a stack was wanted, and there was no room for it.
    bool has_lost(std::uint64_t where) const { return depth_ > 0 && where != 0 && !is_stack(where); }

    // For the present call, the stack is walked again if what was kept falls short of the program's callers.
    Stack describe(const Site& site, bool is_present_call) const;

    // Steps when a module is unloaded, after which its addresses may mean other code, and when a runtime is added.
    Shared<std::uint32_t> generation;
    std::mutex lock;

private:
    struct Kept {
        CallStack stack;
        std::uint64_t path = 0;
    };
    static constexpr std::uint64_t stack_bit = std::uint64_t{1} << 63;

    static bool is_stack(std::uint64_t where) { return (where & stack_bit) != 0; }
    static const Kept& kept_at(std::uint64_t where) {
        return *reinterpret_cast<const Kept*>(static_cast<std::uintptr_t>(where & ~stack_bit));
    }

    std::uint64_t pin_by_walking(std::uintptr_t return_address, std::uintptr_t start, std::uint64_t key);
    Trail trail_of(std::span<const NativeFrame> native);
    std::uint64_t with_scripts(const Trail& trail);
    std::uint64_t keep(CallStack stack);

    const std::uint32_t depth_;
    std::unordered_map<std::uint64_t, Kept> kept_;  // By hash. Nothing is removed.
};

}  // namespace sharecheck
