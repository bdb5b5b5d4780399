#include "tools/command/symbols/dwarf/debug_info.hpp"

#include <algorithm>

#include "tools/command/diagnostics.hpp"

namespace sharecheck::dwarf {
namespace {

Entry entry_at(const Unit& unit, std::uint64_t offset) {
    ByteReader reader = unit.reader_at(offset);
    return unit.read_entry(reader);
}

// As far as their lengths can be followed.
std::vector<std::uint64_t> unit_starts(std::string_view info) {
    std::vector<std::uint64_t> starts;
    try {
        Encoding encoding;
        for (ByteReader reader(info); reader.left() > 0;) {
            const std::uint64_t start = reader.position();
            if (!reader.take(read_length(reader, encoding)).empty()) starts.push_back(start);
        }
    } catch (const Malformed& damage) {
        diagnose(std::string("passing over the last units: ") + damage.what());
    }
    return starts;
}

}  // namespace

DebugInfo::DebugInfo(Sections sections) : sections_(std::move(sections)) {
    std::vector<UnitCode> code;
    for (const std::uint64_t start : unit_starts(sections_.info)) {
        try {
            const Unit unit(sections_, start);
            for (const Range& range : ranges_of(unit, unit.root())) code.push_back({range, units_.size()});
            units_.push_back({unit});
        } catch (const Malformed& damage) {
            diagnose(std::string("passing over a unit: ") + damage.what());
        }
    }
    code_ = RangeIndex(std::move(code));
}

std::vector<Location> DebugInfo::locate(std::uint64_t address) {
    // Each unit that compiled an inline function may claim the one copy that was kept, which is the first one's.
    for (const UnitCode* code : code_.holding(address)) {
        try {
            std::vector<Location> locations = locate_in(units_[code->unit], address);
            if (!locations.empty()) return locations;
        } catch (const Malformed& damage) {
            diagnose(std::string("passing over a function: ") + damage.what());
        }
    }
    return {};
}

std::vector<Location> DebugInfo::locate_in(IndexedUnit& indexed, std::uint64_t address) {
    const SourceFiles& files = indexed.lines().files();
    const LineTable::Row* row = indexed.lines().find(address);
    Location next;
    if (row) next = {.file = files.path(row->file), .line = row->line};

    std::vector<Location> locations;
    for (const Scopes::Code& code : indexed.scopes().functions_at(address)) {
        const std::uint64_t offset = indexed.scopes()[code.scope].offset;
        const Entry call = entry_at(indexed.unit, offset);
        const bool is_copy = static_cast<bool>(call.abstract_instance);
        locations.push_back({function_name(offset), next.file, next.line, code.range.begin, is_copy});
        next.file = call.call_file ? files.path(call.call_file.number) : "";
        next.line = call.call_line.number;
    }
    if (locations.empty() && row) locations.push_back(next);
    return locations;
}

DebugInfo::IndexedUnit& DebugInfo::unit_holding(std::uint64_t offset) {
    const auto after =
        std::ranges::upper_bound(units_, offset, {}, [](const IndexedUnit& each) { return each.unit.start(); });
    if (after == units_.begin()) throw Malformed("a reference leads to no unit");
    return *std::prev(after);
}

// Goes from an instance to its declaration, and from there outwards. GCC gives no linkage name to a function that is
// local to its file.
std::string DebugInfo::function_name(std::uint64_t offset) {
    constexpr int most_steps = 100;  // Damaged references may form a ring.
    std::string qualified;
    std::string_view own;
    for (int step = 0; step < most_steps; ++step) {
        IndexedUnit& indexed = unit_holding(offset);
        const Entry entry = entry_at(indexed.unit, offset);
        const std::string_view linkage = indexed.unit.text(entry.linkage_name);
        // Microsoft's decorations start with a question mark, and we cannot undo them.
        if (qualified.empty() && !linkage.empty() && !linkage.starts_with('?')) return std::string(linkage);
        if (own.empty()) own = indexed.unit.text(entry.name);
        if (const auto origin =
                indexed.unit.referenced_offset(entry.abstract_instance ? entry.abstract_instance : entry.declaration)) {
            offset = *origin;
            continue;
        }
        if (!own.empty()) qualified.insert(0, std::string(own) + (qualified.empty() ? "" : "::"));
        const Scopes::Scope* outer = indexed.scopes().around(offset);
        if (!outer || qualified.empty()) break;
        offset = outer->offset;
        own = {};
    }
    return qualified;
}

}  // namespace sharecheck::dwarf
