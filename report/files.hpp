// Whole-file input and output. Paths are UTF-8 on Windows too.
#pragma once

#include <string>
#include <string_view>

namespace sharecheck {

// A reader sees the old content or the new, never a part. A symbolic link is followed, and a device, a pipe or
// /dev/stdout is written as it is. Throws std::system_error.
void write_atomically(const std::string& path, std::string_view content);

// The path stands for an open descriptor or for nothing, and not for a file of its own.
inline bool names_stream(std::string_view path) {
    return path.starts_with("/dev/std") || path.starts_with("/dev/fd/") || path.starts_with("/proc/self/fd/") ||
           path == "/dev/null" || path == "/dev/tty";
}

// Throws what write_atomically would, as far as that can be known without touching the file.
void check_writable(const std::string& path);
// Throws std::system_error.
std::string read_file(const std::string& path);

#ifdef _WIN32
std::wstring to_wide(std::string_view utf8);
std::string to_utf8(std::wstring_view wide);
#endif

}  // namespace sharecheck
