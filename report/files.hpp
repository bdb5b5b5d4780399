// Whole-file input and output. Paths are UTF-8 on Windows too.
#pragma once

#include <string>
#include <string_view>

#include "report/content.hpp"

namespace sharecheck {

// A reader sees the old content or the new, never a part. A symbolic link is followed, and a device, a pipe or
// /dev/stdout is written as it is. Throws std::system_error.
void write_atomically(const std::string& path, const Content& content);
inline void write_atomically(const std::string& path, std::string_view text) {
    write_atomically(path, content_of(text));
}

// For a file that cannot be replaced, because another program has it open or it is a mount point.
void overwrite_file(const std::string& path, const Content& content);
// Says nothing if it cannot.
void remove_file(const std::string& path);

// The path stands for an open descriptor or for nothing, and not for a file of its own.
inline bool names_stream(std::string_view path) {
    return path.starts_with("/dev/std") || path.starts_with("/dev/fd/") || path.starts_with("/proc/self/fd/") ||
           path == "/dev/null" || path == "/dev/tty";
}

// A device, a pipe, or anything else that exists and is not a plain file.
bool is_special_file(const std::string& path);

// It takes what is written as it comes, and keeps nothing that could be read or replaced.
inline bool is_stream(const std::string& path) { return names_stream(path) || is_special_file(path); }

// Throws what write_atomically would, as far as that can be known without touching the file.
void check_writable(const std::string& path);
// It may stop once it has `enough` bytes. Throws std::system_error.
std::string read_file(const std::string& path, std::size_t enough = std::string::npos);

#ifdef _WIN32
std::wstring to_wide(std::string_view utf8);
std::string to_utf8(std::wstring_view wide);
#endif

}  // namespace sharecheck
