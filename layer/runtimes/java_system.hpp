// What reading a JVM needs of the operating system. linux/ and windows/ each implement it. Any thread.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace sharecheck::platform {

// The system's own number for the calling thread.
std::uint32_t system_thread_id();
// All that the calling thread has stored under pthread keys or TLS indexes.
std::vector<std::uintptr_t> thread_specific_values();
// False when no loaded module exports a name with that text in it.
bool may_export_name_with(std::string_view text);

}  // namespace sharecheck::platform
