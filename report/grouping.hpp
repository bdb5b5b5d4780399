// Finds the violations that one mistake has led to. Two of them have the same cause when they come from one site, or
// when one process gave them the same rule, severity and `cause`; and so do all that a chain of such pairs connects.
// A CauseGroups belongs to one thread at a time.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "report/report.hpp"

namespace sharecheck {

// Violations are numbered from 0, in the order of their adding.
class CauseGroups {
public:
    // `process` stands in for the violation's own, which a live one does not have yet. Returns false when its site
    // has been added before.
    bool add(const Violation& violation, std::uint64_t process);
    // The earliest violation with the same cause. A later one may lower it, by connecting two causes.
    std::size_t first_of(std::size_t number);

private:
    bool join(std::string key);

    std::vector<std::size_t> earlier_;
    std::map<std::string, std::size_t> first_with_key_;
};

// What a reader is shown as one finding.
struct Entry {
    const Violation* lead = nullptr;
    std::vector<const Violation*> others;
};
// Of the new violations alone, so that one that is suppressed or in the baseline hides none.
std::vector<Entry> entries_of(const Report& report);

// Sets every `same_cause_as`.
void link_causes(Report& report);

// Gives the violations that have the same cause one spelling of it, which no other cause has. Each process spells its
// causes in its own way, and a violation that stands for several processes has room for only one.
void unify_causes(Report& report);

}  // namespace sharecheck
