// A value that one thread may read while another writes it, with no lock. On x86 it costs a plain move.
#pragma once

#include <atomic>

namespace sharecheck {

template <class T>
class Shared {
public:
    constexpr Shared() = default;
    constexpr Shared(T value) : value_(value) {}
    Shared(const Shared& other) : value_(other.get()) {}
    Shared& operator=(const Shared& other) { return *this = other.get(); }
    Shared& operator=(T value) {
        value_.store(value, std::memory_order_release);
        return *this;
    }

    T get() const { return value_.load(std::memory_order_acquire); }
    operator T() const { return get(); }
    T operator->() const { return get(); }
    void set_bits(T bits) { value_.fetch_or(bits, std::memory_order_acq_rel); }
    void keep_bits(T bits) { value_.fetch_and(bits, std::memory_order_acq_rel); }

private:
    std::atomic<T> value_{};
};

}  // namespace sharecheck
