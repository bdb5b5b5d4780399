// Asks the processor to bring memory into its cache. It reads nothing, so any thread may call it with any address.
#pragma once

#include <cstddef>
#include <cstdint>

namespace sharecheck {

[[gnu::always_inline]] inline void prefetch_bytes(const void* start, std::size_t size) {
    constexpr std::size_t cache_line = 64;
    for (std::size_t offset = 0; offset < size + cache_line - 1; offset += cache_line)
        __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(start) + offset));
}

}  // namespace sharecheck
