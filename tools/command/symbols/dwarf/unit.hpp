// One unit of .debug_info: its header, its first entry, and what the values of its entries point to. One thread at a
// time.
#pragma once

#include <optional>

#include "tools/command/symbols/dwarf/entries.hpp"
#include "tools/command/symbols/dwarf/sections.hpp"

namespace sharecheck::dwarf {

// Offsets count from the start of .debug_info. Whatever reads a section throws Malformed.
class Unit {
public:
    // The sections must outlive it.
    Unit(const Sections& sections, std::uint64_t start);

    const Sections& sections() const { return *sections_; }
    const Encoding& encoding() const { return encoding_; }
    const Entry& root() const { return root_; }
    std::uint64_t start() const { return start_; }

    // Both end where the unit does.
    ByteReader entries() const { return reader_at(first_entry_); }
    ByteReader reader_at(std::uint64_t offset) const;
    Entry read_entry(ByteReader& reader) const;

    // Empty for a value that is not a string.
    std::string_view text(const Value& value) const;
    std::uint64_t address(const Value& value) const;
    std::optional<std::uint64_t> referenced_offset(const Value& value) const;

private:
    const Sections* sections_;
    Encoding encoding_;
    std::uint64_t start_, first_entry_ = 0, end_ = 0, abbreviations_offset_ = 0;
    Entry root_;
    mutable std::optional<Abbreviations> abbreviations_;
};

}  // namespace sharecheck::dwarf
