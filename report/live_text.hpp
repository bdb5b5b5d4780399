// The terminal's text for findings that arrive one by one. The first of each cause is printed in full at once, and
// later ones are listed under a line that names it, since anything may have been printed between. One thread at a time.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "report/grouping.hpp"
#include "report/text.hpp"

namespace sharecheck {

class LiveText {
public:
    // Takes a new violation, and returns its entry. That is empty when its cause has had one: the call then waits to be
    // listed, unless its site is known too.
    std::string add(const Violation& violation, std::uint64_t process, const TextStyle& style);
    // The calls that wait.
    std::string list(const TextStyle& style);
    // Those, and the number of calls that did not fit in their lists.
    std::string finish(const TextStyle& style);

private:
    struct Printed {
        std::string name;
        std::vector<BriefCall> waiting;
        std::size_t others = 0;
    };

    CauseGroups causes_;
    std::size_t added_ = 0;
    std::map<std::size_t, Printed> printed_;  // By the numbers that `causes_` gives.
    std::set<std::size_t> with_news_;
};

}  // namespace sharecheck
