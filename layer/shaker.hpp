// For --shake: holds a thread up for a seeded time, where another thread could then collide with it. Any thread.
#pragma once

#include <array>
#include <atomic>
#include <chrono>

#include "rules/contexts/contention.hpp"

namespace sharecheck {

class Shaker {
public:
    explicit Shaker(std::uint32_t seed) : seed_(seed) {}

    enum Side : std::uint8_t { before, after };
    // `site` is a call of the calling thread. No lock may be held.
    void consider(const Site& site, Side side, Contention contention);
    // The thread that was waiting is not in the child of a fork.
    void forked() { is_busy_ = false; }

private:
    using Clock = std::chrono::steady_clock;
    using Duration = std::chrono::duration<double, std::milli>;

    // From 0 to 1, and the same each time for this seed and number.
    double chance(std::uint64_t number) const;
    // Zero for no delay. Needs is_busy_.
    Duration choose(const Site& site, Side side, Contention contention);

    const std::uint32_t seed_;
    const Clock::time_point start_ = Clock::now();
    // One thread waits at a time, since two that both wait do not meet. It guards the rest.
    std::atomic<bool> is_busy_;
    Duration spent_{};
    std::uint64_t delays_ = 0;
    std::array<std::uint32_t, 64> calls_by_thread_{};
    std::array<bool, 4093> has_waited_at_{};  // By a hash of the site.
};

}  // namespace sharecheck
