// Gives Site::where its meaning in a live process: a return address, or the id of a whole stack. Any thread.
#pragma once

#include <map>
#include <mutex>
#include <vector>

#include "rules/handles.hpp"
#include "rules/record.hpp"
#include "rules/shared.hpp"

namespace sharecheck {

class Stacks {
public:
    // The calling thread's stack from `return_address` outwards. Equal stacks get equal ids.
    std::uint64_t remember(std::uintptr_t return_address);
    // With `is_present_call`, a bare return address grows into the stack that the thread has now.
    Stack describe(const Site& site, bool is_present_call);

    // Steps when a module is unloaded, after which its addresses may mean other code.
    Shared<std::uint32_t> generation;
    std::mutex lock;

private:
    using Addresses = std::vector<std::uintptr_t>;

    std::map<std::pair<std::uint32_t, Addresses>, std::uint64_t> ids_;
    std::vector<const Addresses*> stacks_;
};

}  // namespace sharecheck
