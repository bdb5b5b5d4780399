#include "tools/command/symbols/elf/elf_symbols.hpp"

#include <tuple>

namespace sharecheck {

ElfSymbols::ElfSymbols(Dwfl_Module* module) {
    std::vector<Symbol> symbols;
    for (int index = 1, count = dwfl_module_getsymtab(module); index < count; ++index) {
        GElf_Sym symbol{};
        GElf_Addr address = 0;
        const char* name = dwfl_module_getsym_info(module, index, &symbol, &address, nullptr, nullptr, nullptr);
        if (name && *name && symbol.st_size > 0 && symbol.st_shndx != SHN_UNDEF &&
            GELF_ST_TYPE(symbol.st_info) != STT_TLS)
            symbols.push_back({{address, address + symbol.st_size}, name, GELF_ST_BIND(symbol.st_info)});
    }
    symbols_ = RangeIndex(std::move(symbols));
}

const char* ElfSymbols::name_at(std::uint64_t address) const {
    // Among several names for one place this chooses as libdw does, since saved fingerprints hold its choice.
    const auto preference = [](const Symbol* symbol) {
        return std::tuple(symbol->binding != STB_LOCAL, symbol->range.begin, symbol->binding == STB_GLOBAL,
                          symbol->binding == STB_WEAK, ~symbol->range.end);
    };
    const std::vector<const Symbol*> covering = symbols_.holding(address);
    return covering.empty() ? nullptr : std::ranges::max(covering, {}, preference)->name;
}

}  // namespace sharecheck
