#include "rules/functions.hpp"

#include <algorithm>

namespace sharecheck {
namespace {

// Offsets rather than pointers: thousands of relocations would slow the start of every preloaded process.
struct Row {
    std::uint32_t offset;
    std::uint8_t length;
    FunctionKind kind;
    bool accepts_any_name;
};
struct Deleter {
    Function generator, deleter;
};
#include "rules/function_table.inc"

std::string_view name_in(const Row& row) { return {function_text + row.offset, row.length}; }

}  // namespace

std::string_view name_of(Function function) {
    return function == no_function ? "" : name_in(function_rows[number(function)]);
}

std::optional<Function> find_function(std::string_view name) {
    const Row* row = std::partition_point(std::begin(function_rows), std::end(function_rows),
                                          [name](const Row& each) { return name_in(each) < name; });
    if (row == std::end(function_rows) || name_in(*row) != name) return std::nullopt;
    return static_cast<Function>(row - function_rows);
}

FunctionKind kind_of(Function function) { return function_rows[number(function)].kind; }
bool accepts_any_name(Function function) { return function_rows[number(function)].accepts_any_name; }

Function deleter_of(Function generator) {
    const Deleter* found = std::ranges::find(deleters, generator, &Deleter::generator);
    return found == std::end(deleters) ? no_function : found->deleter;
}

}  // namespace sharecheck
