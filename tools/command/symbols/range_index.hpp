// Finds which of many address ranges hold an address, without looking at them all. They may overlap and nest. A plain
// value.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace sharecheck {

struct AddressRange {
    std::uint64_t begin = 0, end = 0;

    bool holds(std::uint64_t address) const { return address >= begin && address < end; }
};

// An Item has a member `range`.
template <typename Item>
class RangeIndex {
public:
    RangeIndex() = default;
    explicit RangeIndex(std::vector<Item> items) : items_(std::move(items)) {
        nodes_.reserve(items_.size());
        for (std::size_t item = 0; item < items_.size(); ++item) nodes_.push_back({.item = item});
        std::ranges::sort(nodes_, {}, [&](const Node& node) { return items_[node.item].range.begin; });
        note_ends(nodes_);
    }

    // In the order in which they were given.
    std::vector<const Item*> holding(std::uint64_t address) const {
        std::vector<const Item*> found;
        search(nodes_, address, found);
        std::ranges::sort(found);
        return found;
    }

private:
    // The sorted nodes are a binary tree: the middle one of a span is the root of that span.
    struct Node {
        std::size_t item = 0;
        std::uint64_t last_end = 0;  // Of all the ranges in its tree.
    };

    std::uint64_t note_ends(std::span<Node> tree) {
        if (tree.empty()) return 0;
        const std::size_t root = tree.size() / 2;
        return tree[root].last_end = std::max(
                   {items_[tree[root].item].range.end, note_ends(tree.first(root)), note_ends(tree.subspan(root + 1))});
    }

    void search(std::span<const Node> tree, std::uint64_t address, std::vector<const Item*>& found) const {
        const std::size_t root = tree.size() / 2;
        if (tree.empty() || tree[root].last_end <= address) return;
        const Item& item = items_[tree[root].item];
        if (item.range.holds(address)) found.push_back(&item);
        search(tree.first(root), address, found);
        if (item.range.begin <= address) search(tree.subspan(root + 1), address, found);
    }

    std::vector<Item> items_;
    std::vector<Node> nodes_;
};

}  // namespace sharecheck
