#include "layer/runtimes/java_system.hpp"

#include <pthread.h>

#include <climits>

#include "layer/linux/unwind/processor.hpp"

namespace sharecheck {

std::uint32_t platform::system_thread_id() {
    return static_cast<std::uint32_t>(unwind::processor::system_call(SYS_gettid));
}

// glibc gives null for a key that nobody has made.
std::vector<std::uintptr_t> platform::thread_specific_values() {
    std::vector<std::uintptr_t> values;
    for (pthread_key_t key = 0; key < PTHREAD_KEYS_MAX; ++key)
        if (const void* value = pthread_getspecific(key)) values.push_back(reinterpret_cast<std::uintptr_t>(value));
    return values;
}

}  // namespace sharecheck
