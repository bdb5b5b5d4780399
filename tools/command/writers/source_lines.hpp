// Copies the text of each blamed line from its file into the frame. A wrong line would mislead, so any doubt leaves the
// frame without one. One thread at a time.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tools/command/writers/source_root.hpp"

namespace sharecheck {

using FileTime = std::filesystem::file_time_type;
// Nothing for what is not a plain file.
std::optional<FileTime> time_of(const std::string& path);
// When a report or a capture was written. A stream is being written now.
FileTime time_saved(const std::string& path);

class SourceLines {
public:
    explicit SourceLines(const SourceRoot& root) : root_(root) {}

    // `saved` is set for a violation that was read from a file. Anyone may have chosen its paths, so they are followed
    // only to the repository's own files. A line that a frame has already stays.
    void add_to(Violation& violation, std::optional<FileTime> saved);

private:
    struct File {
        FileTime written;
        std::vector<std::string> lines;
    };

    void add_to(Stack& stack, std::optional<FileTime> saved);
    std::optional<std::string> path_of(const Frame& frame, bool is_saved) const;
    const std::vector<std::string>& lines_in(const std::string& path, FileTime written);

    const SourceRoot& root_;
    std::map<std::string, File> files_;
    std::size_t lines_kept_ = 0;
};

}  // namespace sharecheck
