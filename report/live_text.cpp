#include "report/live_text.hpp"

#include <utility>

namespace sharecheck {

std::string LiveText::add(const Violation& violation, std::uint64_t process, const TextStyle& style) {
    const std::size_t number = added_++;
    if (!causes_.add(violation, process)) return "";
    const std::size_t first = causes_.first_of(number);
    if (first == number) {
        printed_[number].name = short_name(violation);
        return list(style) + to_text(violation, style);
    }
    Printed& entry = printed_.at(first);
    if (entry.others < most_listed_calls) entry.waiting.push_back(brief_call(violation));
    if (entry.others <= most_listed_calls) with_news_.insert(first);
    ++entry.others;
    return "";
}

std::string LiveText::list(const TextStyle& style) {
    std::string text;
    for (const std::size_t number : std::exchange(with_news_, {})) {
        Printed& entry = printed_.at(number);
        const std::string rest = entry.others > most_listed_calls ? "and more, which are only counted" : "";
        text += later_calls_text(entry.name, {std::exchange(entry.waiting, {}), rest}, style);
    }
    return text;
}

std::string LiveText::finish(const TextStyle& style) {
    std::string text;
    for (auto& [number, entry] : printed_)
        text += later_calls_text(entry.name, {std::exchange(entry.waiting, {}), unlisted_calls(entry.others)}, style);
    with_news_.clear();
    return text;
}

}  // namespace sharecheck
