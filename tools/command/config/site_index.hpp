// Finds the saved sites that a site can be, without comparing it with them all. Sites are filed in a tree, under the
// names that `can_be_same` compares, and a search takes every branch where a name is unknown. One thread at a time.
#pragma once

#include <map>
#include <span>

#include "tools/command/config/site_traits.hpp"

namespace sharecheck {

class SiteIndex {
public:
    SiteIndex() = default;
    // It points into itself.
    SiteIndex(const SiteIndex&) = delete;
    SiteIndex& operator=(const SiteIndex&) = delete;

    // Equal names get one number. The numbers count from 0.
    std::size_t add(const SiteNames& names);
    // Ascending numbers of all that `can_be_same` accepts.
    std::vector<std::size_t> like(const SiteNames& names) const;

private:
    struct Node {
        std::map<std::string, std::size_t> branches;
        std::vector<std::size_t> filed;
    };

    void search(std::size_t node, std::span<const std::string> path, std::vector<std::size_t>& found) const;

    std::map<SiteNames, std::size_t> numbers_;
    std::vector<const SiteNames*> names_;  // By number.
    std::vector<Node> nodes_{1};
};

}  // namespace sharecheck
