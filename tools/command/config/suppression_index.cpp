#include "tools/command/config/suppression_index.hpp"

#include <algorithm>
#include <set>

#include "report/escape.hpp"
#include "report/site.hpp"

namespace sharecheck {
namespace {

// Some patterns ignore case and the kind of slash, so the search always does.
std::string searchable(std::string_view text) { return folded_path(valid_utf8(text)); }

std::vector<std::string> literal_parts(const Suppression& suppression) {
    std::vector<std::string> parts;
    for (const SuppressionKey& key : suppression_keys) {
        std::string pattern = searchable(suppression.*key.pattern);
        if (pattern.starts_with("./")) pattern.erase(0, 2);
        for (std::size_t start = 0; start < pattern.size();) {
            const std::size_t end = std::min(pattern.find_first_of("*?", start), pattern.size());
            if (end > start) parts.push_back(pattern.substr(start, end - start));
            start = end + 1;
        }
    }
    return parts;
}

// All that `covers` may compare with a pattern.
std::set<std::string> names_in(const Violation& violation) {
    std::set<std::string> names{searchable(violation.rule), searchable(violation.place.call)};
    for (const Frame& frame : blamed_stack(violation))
        for (const std::string& name : {frame.function, stable_name(frame), frame.symbol, stable_function(frame.symbol),
                                        frame.file, frame.module, frame.module_path})
            names.insert(searchable(name));
    return names;
}

std::uint64_t edge_of(std::uint64_t node, char byte) { return node << 8 | static_cast<unsigned char>(byte); }

}  // namespace

SuppressionIndex::SuppressionIndex(std::span<const Suppression> suppressions) {
    std::unordered_map<std::string, std::size_t> uses;
    for (const Suppression& suppression : suppressions)
        for (const std::string& part : literal_parts(suppression)) ++uses[part];
    // The rarest part tells most, and then the longest.
    const auto vagueness = [&](const std::string& part) { return std::pair(uses.at(part), ~part.size()); };
    for (std::size_t index = 0; index < suppressions.size(); ++index) {
        const std::vector<std::string> parts = literal_parts(suppressions[index]);
        file_under(parts.empty() ? "" : std::ranges::min(parts, {}, vagueness), index);
    }
}

void SuppressionIndex::file_under(std::string_view part, std::size_t suppression) {
    std::size_t node = 0;
    for (const char byte : part) {
        node = edges_.try_emplace(edge_of(node, byte), filed_.size()).first->second;
        if (node == filed_.size()) filed_.emplace_back();
    }
    filed_[node].push_back(suppression);
}

std::vector<std::size_t> SuppressionIndex::candidates(const Violation& violation) const {
    std::set<std::size_t> found(filed_.front().begin(), filed_.front().end());
    for (const std::string& name : names_in(violation))
        for (std::size_t start = 0; start < name.size(); ++start) {
            std::size_t node = 0;
            for (const char byte : std::string_view(name).substr(start)) {
                const auto edge = edges_.find(edge_of(node, byte));
                if (edge == edges_.end()) break;
                node = edge->second;
                found.insert(filed_[node].begin(), filed_[node].end());
            }
        }
    return {found.begin(), found.end()};
}

}  // namespace sharecheck
