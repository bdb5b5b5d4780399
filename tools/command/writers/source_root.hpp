// Turns the compiler's source paths into paths inside the repository. It remembers its answers, so it belongs to one
// thread at a time.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "rules/record.hpp"

namespace sharecheck {

class SourceRoot {
public:
    // An empty folder means the git top level, or else the working folder.
    explicit SourceRoot(const std::string& folder);

    // Absolute, with forward slashes, and ending in one.
    const std::string& folder() const { return folder_; }
    // Empty for a file outside the repository. Links within it are resolved, since a code review cannot show a line of
    // one.
    std::optional<std::string> relative(const Frame& frame) const;
    std::string shown_path(const Frame& frame) const { return relative(frame).value_or(frame.file); }
    // The frame's own path leads into the repository, and is not another checkout's.
    bool holds(const Frame& frame) const { return locate(frame).is_below; }
    // The frame's file with links resolved, if that lies in the repository and is not hidden there, as .git is.
    std::optional<std::string> public_file(const Frame& frame) const;

    // The frame to show in a code review: the program's first inside the repository, else the blamed one. It has
    // a file, or is null.
    const Frame* best_frame(const Stack& stack) const;
    // Falls back on the related calls.
    const Frame* best_frame(const Violation& violation) const;

private:
    struct Location {
        std::optional<std::string> path;
        bool is_below = false;
    };

    const Location& locate(const Frame& frame) const;
    std::optional<std::string> below(const std::string& file) const;
    std::optional<std::string> real_path_below(const std::string& path) const;
    std::optional<std::string> by_tail(const std::string& file) const;
    std::optional<std::string> by_package(const std::string& file) const;

    std::string folder_, real_folder_;
    mutable std::map<std::string, Location> locations_;
    // The paths of the Java machine's source files, by file name.
    mutable std::optional<std::multimap<std::string, std::string>> class_sources_;
};

}  // namespace sharecheck
