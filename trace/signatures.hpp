// What all kinds of signature have in common: a table by id, and one memory limit for their names.
#pragma once

#include "trace/cursor.hpp"
#include "trace/limits.hpp"
#include "trace/value.hpp"

namespace sharecheck::trace {

// The stream defines a signature where it first uses the id, so an empty entry means that a definition follows.
template <typename Entry>
Entry& entry_for(std::vector<Entry>& table, std::uint64_t id) {
    if (id >= table.size()) [[unlikely]]
        table.resize(id + 1);
    return table[id];
}

class NameBudget {
public:
    std::string keep(std::string name) {
        constexpr std::size_t overhead = 96;  // The string, its heap block and its share of what holds it.
        memory_ += name.size() + overhead;
        if (memory_ > limits::signature_memory)
            corrupt("the signatures' size in bytes exceeds the limit of", limits::signature_memory);
        return name;
    }

    Names read_list(Cursor& cursor, std::size_t limit, const char* what) {
        Names names(cursor.number(limit, what));
        for (std::string& name : names) name = keep(cursor.name());
        return names;
    }

private:
    std::size_t memory_ = 0;
};

}  // namespace sharecheck::trace
