// A value too large for Shared, that one thread writes and any thread reads with no lock.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>

#include "rules/shared.hpp"

namespace sharecheck {

// A sequence lock: the version is odd during a write, and a reader that sees it change drops its copy.
template <class T>
class Published {
public:
    // For the writing thread.
    const T& own() const { return value_; }
    void set(const T& value) {
        const std::uint32_t version = version_;
        version_ = version + 1;
        const auto source = std::bit_cast<Chunks>(value);
        for (std::size_t index = 0; index < source.size(); ++index)
            __atomic_store_n(reinterpret_cast<Chunk*>(&value_) + index, source[index], __ATOMIC_RELEASE);
        version_ = version + 2;
    }

    // Empty while it is being written. A reader never waits, since the writer may not exist in the child of a fork.
    std::optional<T> load() const {
        for (int attempt = 0; attempt < 16; ++attempt) {
            const std::uint32_t version = version_;
            Chunks copy;
            for (std::size_t index = 0; index < copy.size(); ++index)
                copy[index] = __atomic_load_n(reinterpret_cast<const Chunk*>(&value_) + index, __ATOMIC_ACQUIRE);
            if (version % 2 == 0 && version == version_) return std::bit_cast<T>(copy);
        }
        return std::nullopt;
    }

private:
    using Chunk [[gnu::may_alias]] = std::uintptr_t;
    using Chunks = std::array<std::uintptr_t, sizeof(T) / sizeof(std::uintptr_t)>;

    alignas(std::uintptr_t) alignas(T) T value_{};
    Shared<std::uint32_t> version_;
};

}  // namespace sharecheck
