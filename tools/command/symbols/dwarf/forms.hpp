// Reads one value in any form of DWARF 2 to 5. Any thread may call it.
#pragma once

#include "tools/command/symbols/byte_reader.hpp"

namespace sharecheck::dwarf {

// What the header of a unit or a line table says about the sizes of its values.
struct Encoding {
    std::uint16_t version = 0;
    std::uint8_t offset_size = 4, address_size = 8;
};

// Reads the length that a unit or a line table starts with, which also gives the size of its offsets.
std::uint64_t read_length(ByteReader& reader, Encoding& encoding);

// Forms that differ only in size are one kind.
struct Value {
    enum class Kind {
        absent,  // Or of a form that symbolising has no use for.
        constant,
        address,
        address_index,
        text,
        str_offset,
        line_str_offset,
        str_index,
        unit_reference,
        info_reference,
        range_list_index
    };
    Kind kind = Kind::absent;
    std::uint64_t number = 0;
    std::string_view text = {};

    explicit operator bool() const { return kind != Kind::absent; }
};

// The one form whose value stands in the abbreviation.
inline constexpr std::uint64_t implicit_const_form = 0x21;

// Throws Malformed, also for an unknown form, since its size is unknown too.
Value read_value(ByteReader& reader, std::uint64_t form, const Encoding& encoding);

}  // namespace sharecheck::dwarf
