#include "layer/runtimes/java_system.hpp"

#include <windows.h>

namespace sharecheck {

std::uint32_t platform::system_thread_id() { return GetCurrentThreadId(); }

std::vector<std::uintptr_t> platform::thread_specific_values() {
    constexpr DWORD index_count = TLS_MINIMUM_AVAILABLE + 1024;
    std::vector<std::uintptr_t> values;
    for (DWORD index = 0; index < index_count; ++index)
        if (const void* value = TlsGetValue(index)) values.push_back(reinterpret_cast<std::uintptr_t>(value));
    return values;
}

}  // namespace sharecheck
