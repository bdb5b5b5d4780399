// Opens each module of a report once, for either system's symboliser. One thread at a time.
#pragma once

#include <algorithm>
#include <iterator>
#include <map>

#include "rules/record.hpp"

namespace sharecheck {

// A Module is made from its path, and has `Stack resolve(frame, offset)`.
template <class Module>
class ModuleCache {
public:
    Stack resolve(const Stack& stack) {
        Stack result;
        for (const Frame& frame : stack) {
            if (!frame.function.empty() || !frame.file.empty() || !frame.offset || frame.module_path.empty()) {
                result.push_back(frame);
                continue;
            }
            Module& module = open_.try_emplace({frame.module_path, frame.build_id}, frame.module_path).first->second;
            std::ranges::move(module.resolve(frame, *frame.offset), std::back_inserter(result));
        }
        return result;
    }

private:
    // The build id is part of the key, because a program may be rebuilt and run again while we watch.
    std::map<std::pair<std::string, std::string>, Module> open_;
};

}  // namespace sharecheck
