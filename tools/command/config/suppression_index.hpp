// Narrows thousands of suppressions down to the few that could cover a finding. A pattern can match only a text that
// holds its literal parts, so each suppression is filed under one such part, and a finding's names are searched for all
// the filed parts at once. A plain value.
#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "tools/command/config/suppression.hpp"

namespace sharecheck {

class SuppressionIndex {
public:
    explicit SuppressionIndex(std::span<const Suppression> suppressions);

    // Ascending indices of the suppressions. Every one that covers the violation is among them.
    std::vector<std::size_t> candidates(const Violation& violation) const;

private:
    void file_under(std::string_view part, std::size_t suppression);

    // The parts form a tree of prefixes, whose root is node 0. An edge is known by its node and its byte.
    std::unordered_map<std::uint64_t, std::size_t> edges_;
    std::vector<std::vector<std::size_t>> filed_{1};  // For each node.
};

}  // namespace sharecheck
