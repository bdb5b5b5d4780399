// Keeps the causes of one process's findings apart when their words are alike. The process's lock guards it.
#pragma once

#include <map>
#include <string>
#include <tuple>

#include "rules/handles.hpp"

namespace sharecheck {

class Causes {
public:
    // `words` for the first call that they are used for, then "<words> (2)" and so on.
    // Once too many are remembered, each finding has a cause of its own.
    std::string name(const std::string& words, const Site& call);

private:
    using Call = std::tuple<std::uint64_t, Moment, ThreadId, Function>;
    std::map<std::string, std::map<Call, std::size_t>> numbers_;
    std::size_t size_ = 0;
};

}  // namespace sharecheck
