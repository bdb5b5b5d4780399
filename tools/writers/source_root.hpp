// Turns the compiler's source paths into paths inside the repository.
#pragma once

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
    // Empty for a file outside the repository.
    std::optional<std::string> relative(const std::string& file) const;

    // The frame to show in a code review: the first inside the repository, else the blamed one. It has a file, or is
    // null.
    const Frame* best_frame(const Stack& stack) const;
    // Falls back on the related calls.
    const Frame* best_frame(const Violation& violation) const;

private:
    std::optional<std::string> below(const std::string& file) const;

    std::string folder_, real_folder_;
};

}  // namespace sharecheck
