#include "report/grouping.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "report/site.hpp"

namespace sharecheck {
namespace {

std::string cause_key(const Violation& violation, std::string_view cause) {
    return fmt::format("{}\n{}\n{}", violation.rule, name_of(violation.severity), cause);
}

}  // namespace

bool CauseGroups::add(const Violation& violation, std::uint64_t process) {
    earlier_.push_back(earlier_.size());
    if (!violation.cause.empty()) {
        const std::string key = cause_key(violation, violation.cause);
        join(fmt::format("{}\n{}", process, key));
        for (const std::uint32_t other : violation.also_in) join(fmt::format("{}\n{}", other, key));
    }
    // A site that the user has accepted, such as a library's, must not make one of two mistakes.
    if (!is_new(violation)) return true;
    const std::string site = site_key(violation);
    return site.empty() || join("site\n" + site);
}

// Joins the latest violation to the first that had this key. Returns true if there is none.
bool CauseGroups::join(std::string key) {
    const std::size_t latest = earlier_.size() - 1;
    const auto [known, added] = first_with_key_.try_emplace(std::move(key), latest);
    const std::size_t one = first_of(known->second), other = first_of(latest);
    earlier_[std::max(one, other)] = std::min(one, other);
    return added;
}

std::size_t CauseGroups::first_of(std::size_t number) {
    while (earlier_[number] != number) {
        earlier_[number] = earlier_[earlier_[number]];
        number = earlier_[number];
    }
    return number;
}

std::vector<Entry> entries_of(const Report& report) {
    CauseGroups causes;
    std::vector<Entry> entries;
    for (const Violation& violation : report.violations) {
        if (!is_new(violation)) continue;
        causes.add(violation, violation.process);
        entries.push_back({&violation});
    }
    for (std::size_t number = 0; number < entries.size(); ++number) {
        const std::size_t first = causes.first_of(number);
        if (first == number) continue;
        entries[first].others.push_back(entries[number].lead);
        entries[number].lead = nullptr;
    }
    std::erase_if(entries, [](const Entry& entry) { return !entry.lead; });
    return entries;
}

void link_causes(Report& report) {
    const Violation* first = report.violations.data();
    for (Violation& violation : report.violations) violation.same_cause_as.reset();
    for (const Entry& entry : entries_of(report))
        for (const Violation* other : entry.others)
            report.violations[other - first].same_cause_as = static_cast<std::uint32_t>(entry.lead - first);
}

void unify_causes(Report& report) {
    CauseGroups causes;
    for (const Violation& violation : report.violations) causes.add(violation, violation.process);
    std::vector<std::string> spellings(report.violations.size());
    std::set<std::string> taken;
    for (std::size_t number = 0; number < spellings.size(); ++number) {
        const Violation& violation = report.violations[number];
        std::string& spelling = spellings[causes.first_of(number)];
        if (!spelling.empty() || violation.cause.empty()) continue;
        spelling = violation.cause;
        while (!taken.insert(cause_key(violation, spelling)).second) spelling += fmt::format(" [{}]", number);
    }
    for (std::size_t number = 0; number < spellings.size(); ++number)
        report.violations[number].cause = spellings[causes.first_of(number)];
}

}  // namespace sharecheck
