#include "tools/command/symbols/elf/elf_scopes.hpp"

#include <dwarf.h>

namespace sharecheck {

std::vector<AddressRange> code_ranges(Dwarf_Die* die) {
    std::vector<AddressRange> ranges;
    Dwarf_Addr base = 0, begin = 0, end = 0;
    for (std::ptrdiff_t next = 0; (next = dwarf_ranges(die, next, &base, &begin, &end)) > 0;)
        if (begin < end) ranges.push_back({begin, end});
    return ranges;
}

ElfScopes::ElfScopes(Dwarf_Die unit) {
    std::vector<Code> code;
    read_children(unit, std::nullopt, code);
    code_ = RangeIndex(std::move(code));
}

void ElfScopes::read_children(Dwarf_Die die, std::optional<std::size_t> parent, std::vector<Code>& code) {
    for (int end = dwarf_child(&die, &die); end == 0; end = dwarf_siblingof(&die, &die)) {
        const int tag = dwarf_tag(&die);
        const bool function = tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine;
        const bool scope = tag == DW_TAG_namespace || tag == DW_TAG_lexical_block || tag == DW_TAG_class_type ||
                           tag == DW_TAG_structure_type || tag == DW_TAG_module;
        if (!function && !scope) continue;
        const std::size_t index = scopes_.size();
        scopes_.push_back({die, parent});
        if (function)
            for (const AddressRange& range : code_ranges(&die)) code.push_back({range, index});
        read_children(die, index, code);
        scopes_[index].end = scopes_.size();
    }
}

std::vector<Dwarf_Die> ElfScopes::functions_at(Dwarf_Addr address) const {
    std::vector<Dwarf_Die> functions;
    // A linker may have folded several functions into one, and then the first stands for all.
    std::size_t first = 0, end = scopes_.size();
    for (const Code* code : code_.holding(address)) {
        if (code->scope < first || code->scope >= end) continue;
        functions.push_back(scopes_[code->scope].die);
        first = code->scope + 1;
        end = scopes_[code->scope].end;
    }
    std::ranges::reverse(functions);
    return functions;
}

std::optional<Dwarf_Die> ElfScopes::around(const Dwarf_Die& scope) const {
    const auto found =
        std::ranges::lower_bound(scopes_, scope.addr, {}, [](const Scope& each) { return each.die.addr; });
    if (found == scopes_.end() || found->die.addr != scope.addr) return std::nullopt;
    const std::optional<std::size_t> parent = found->parent;
    return parent ? std::optional(scopes_[*parent].die) : std::nullopt;
}

}  // namespace sharecheck
