#include "tools/command/symbols/windows/coff_symbols.hpp"

#include <algorithm>

#include "tools/command/diagnostics.hpp"
#include "tools/command/symbols/byte_reader.hpp"

namespace sharecheck {
namespace {

// Eight bytes hold a short name, or four zeros and the place of a long one.
std::string_view coff_name(std::string_view field, std::string_view strings) {
    ByteReader reader(field);
    return reader.u32() == 0 ? ByteReader(strings, reader.u32()).text() : field.substr(0, field.find('\0'));
}

}  // namespace

CoffSymbols::CoffSymbols(PeFile& module, PeFile& symbols) {
    try {
        read(symbols);
    } catch (const Malformed& damage) {
        diagnose("passing over the symbol table of " + symbols.path() + ": " + damage.what());
        functions_.clear();
    }
    std::ranges::stable_sort(functions_, {}, &Function::start);
    const auto are_aliases = [](const Function& one, const Function& other) { return one.start == other.start; };
    functions_.erase(std::unique(functions_.begin(), functions_.end(), are_aliases), functions_.end());
    if (!functions_.empty()) set_ends(module);
}

void CoffSymbols::read(PeFile& file) {
    constexpr unsigned function_type = 0x20, external = 2;
    const std::string records = file.symbol_records(), strings = file.symbol_strings();
    for (ByteReader record(records); record.left() > 0;) {
        const std::string_view name_field = record.take(8);
        const std::uint64_t offset = record.u32();
        const unsigned number = record.u16(), type = record.u16(), storage = record.u8();
        record.skip(record.u8() * coff_symbol_size);
        if (number == 0 || number > file.sections().size() || (type != function_type && storage != external)) continue;
        const PeFile::Section& section = file.sections()[number - 1];
        if (!section.is_code) continue;
        std::string_view name = coff_name(name_field, strings);
        // The calling conventions of x86 put one of these in front.
        if (file.is_x86() && (name.starts_with('_') || name.starts_with('@'))) name.remove_prefix(1);
        if (name.empty() || name.starts_with('.')) continue;
        const std::uint64_t base = section.address;
        functions_.push_back({base + offset, base + section.size, std::string(name)});
    }
}

// A symbol has no size. Where local ones were stripped, only the unwind table shows that another function has begun.
void CoffSymbols::set_ends(PeFile& module) {
    constexpr std::size_t record_size = 12;
    const std::string records = module.unwind_records();
    for (ByteReader reader(records); reader.left() >= record_size;) {
        const std::uint64_t start = ByteReader(reader.take(record_size)).u32();
        const auto next = std::ranges::lower_bound(functions_, start, {}, &Function::start);
        if (next != functions_.begin()) next[-1].end = std::min(next[-1].end, start);
    }
}

const CoffSymbols::Function* CoffSymbols::find(std::uint64_t address) const {
    const auto next = std::ranges::upper_bound(functions_, address, {}, &Function::start);
    return next != functions_.begin() && address < next[-1].end ? &next[-1] : nullptr;
}

}  // namespace sharecheck
