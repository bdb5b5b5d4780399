// A Windows program before it starts: its file, its headers and its command line.
#pragma once

#include <windows.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace sharecheck {

using OwnedHandle = std::unique_ptr<void, decltype(&CloseHandle)>;

// Of either bitness, so only the fields up to OptionalHeader.DllCharacteristics hold. Empty if it is not a PE file.
std::optional<IMAGE_NT_HEADERS> read_headers(const std::string& path);

// Searches as the command prompt does: the present folder, then PATH, with the usual extensions. Empty if not found.
std::string search_program(const std::string& name);

// The line that the program's C library splits into these words again.
std::string command_line_of(const std::vector<std::string>& words);

}  // namespace sharecheck
