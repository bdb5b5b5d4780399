// Reads a text file however an editor or a shell saved it.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace sharecheck {

// UTF-8, UTF-16 or UTF-32 with any line ends becomes UTF-8 with LF and no byte-order mark. Throws InputError.
std::string decode_text(std::string_view bytes, const std::string& file_name);
// Throws InputError or std::system_error.
std::string read_text(const std::string& path);

// Between our UTF-8 strings and paths, which would otherwise assume the ANSI code page on Windows.
std::filesystem::path to_path(const std::string& utf8);
std::string from_path(const std::filesystem::path& path);

}  // namespace sharecheck
