#include "tools/command/config/spelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>

#include "rules/catalogue.hpp"

namespace sharecheck {
namespace {

int folded(char letter) { return letter == '_' ? '-' : std::tolower(static_cast<unsigned char>(letter)); }

std::size_t edit_distance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t column = 1; column <= to.size(); ++column) {
            const std::size_t replace = diagonal + (folded(letter) != folded(to[column - 1]));
            diagonal = std::exchange(row[column], std::min({replace, row[column] + 1, row[column - 1] + 1}));
        }
    }
    return row.back();
}

}  // namespace

std::string unknown_word(std::string_view kind, std::string_view word, const std::vector<std::string>& known) {
    constexpr std::size_t short_list = 7, shortest_part = 4;
    const std::string_view stem = word.substr(0, word.find('*'));
    const auto distance = [&](const std::string& candidate) {
        const bool part =
            stem.size() >= shortest_part && (candidate.find(stem) != word.npos || word.starts_with(candidate));
        return std::min(edit_distance(word, candidate), part ? 2 : std::string::npos);
    };
    const auto nearest = std::ranges::min_element(known, {}, distance);
    if (known.empty() || (known.size() <= short_list && distance(*nearest) > 2))
        return fmt::format("unknown {} '{}'; expected one of {}", kind, word, fmt::join(known, ", "));
    return fmt::format("unknown {} '{}'; did you mean '{}'?", kind, word, *nearest);
}

std::string unknown_rule(std::string_view id) {
    std::vector<std::string> ids;
    for (const RuleInfo& rule : catalogue()) ids.emplace_back(rule.id);
    return unknown_word("rule", id, ids);
}

}  // namespace sharecheck
