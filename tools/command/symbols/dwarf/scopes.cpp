#include "tools/command/symbols/dwarf/scopes.hpp"

#include <algorithm>

#include "tools/command/diagnostics.hpp"

namespace sharecheck::dwarf {
namespace {

bool is_function(Tag tag) { return tag == Tag::subprogram || tag == Tag::inlined_subroutine; }

bool is_scope(Tag tag) {
    return is_function(tag) || tag == Tag::name_space || tag == Tag::module || tag == Tag::class_type ||
           tag == Tag::structure_type || tag == Tag::union_type || tag == Tag::enumeration_type;
}

}  // namespace

Scopes::Scopes(const Unit& unit) {
    std::vector<Code> code;
    try {
        read(unit, code);
    } catch (const Malformed& damage) {
        diagnose(std::string("passing over part of a unit: ") + damage.what());
    }
    code_ = RangeIndex(std::move(code));
}

void Scopes::read(const Unit& unit, std::vector<Code>& code) {
    // For each entry whose children are being read, the innermost scope that they lie in.
    std::vector<std::optional<std::size_t>> open;
    ByteReader reader = unit.entries();
    do {
        const std::uint64_t offset = reader.position();
        const Entry entry = unit.read_entry(reader);
        std::optional<std::size_t> scope;
        if (!open.empty()) scope = open.back();
        if (is_scope(entry.tag)) {
            scopes_.push_back({offset, entry.tag, scope});
            scope = scopes_.size() - 1;
            if (is_function(entry.tag))
                for (const Range& range : ranges_of(unit, entry)) code.push_back({range, scopes_.size() - 1});
        }
        if (entry.has_children)
            open.push_back(scope);
        else if (entry.tag == Tag::end_of_children && !open.empty())
            open.pop_back();
    } while (!open.empty());
}

std::vector<Scopes::Code> Scopes::functions_at(std::uint64_t address) const {
    std::vector<Code> functions;
    for (const Code* code : code_.holding(address)) {
        // A linker may have folded several functions into one, and then the first stands for all.
        const Scope& scope = scopes_[code->scope];
        if (functions.empty() || (scope.tag == Tag::inlined_subroutine && scope.parent == functions.back().scope))
            functions.push_back(*code);
    }
    std::ranges::reverse(functions);
    return functions;
}

const Scopes::Scope* Scopes::around(std::uint64_t offset) const {
    const auto scope = std::ranges::lower_bound(scopes_, offset, {}, &Scope::offset);
    if (scope == scopes_.end() || scope->offset != offset) return nullptr;
    const std::optional<std::size_t> parent = scope->parent;
    return parent ? &scopes_[*parent] : nullptr;
}

}  // namespace sharecheck::dwarf
