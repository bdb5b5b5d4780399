// Reads memory at addresses that may be wrong. One object serves one walk, on the thread that walks.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace sharecheck::unwind {

// The live part of the thread's own stack is read at once. Any other page is read after the kernel has shown that it
// can read it, and that proof lasts for this walk only: a coroutine's stack may be gone by the next.
class Memory {
public:
    explicit Memory(std::uintptr_t stack_pointer);

    bool is_own_stack(std::uintptr_t address, std::size_t size) const {
        return address >= stack_begin_ && address < stack_end_ && size <= stack_end_ - address;
    }
    bool is_readable(std::uintptr_t address, std::size_t size) {
        return is_own_stack(address, size) || prove(address, size);
    }

    template <class T>
    std::optional<T> read(std::uintptr_t address) {
        if (!is_readable(address, sizeof(T))) return std::nullopt;
        last_read = address;
        return load<T>(address);
    }

    std::uintptr_t last_read = 0;

private:
    // A sanitizer would take a read of another function's frame for a mistake.
    template <class T>
    __attribute__((no_sanitize("address", "thread"))) static T load(std::uintptr_t address) {
        struct [[gnu::packed, gnu::may_alias]] Unaligned {
            T value;
        };
        return reinterpret_cast<const Unaligned*>(address)->value;
    }

    bool prove(std::uintptr_t address, std::size_t size);

    std::uintptr_t stack_begin_ = 0, stack_end_ = 0;
    std::array<std::uintptr_t, 8> proven_pages_{};
};

}  // namespace sharecheck::unwind
