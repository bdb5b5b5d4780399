#include "tools/command/symbols/dwarf/unit.hpp"

namespace sharecheck::dwarf {

Unit::Unit(const Sections& sections, std::uint64_t start) : sections_(&sections), start_(start) {
    ByteReader header(sections.info, start);
    const std::uint64_t length = read_length(header, encoding_);
    if (length > header.left()) throw Malformed("a unit is cut short");
    end_ = header.position() + length;
    encoding_.version = header.u16();
    if (encoding_.version < 2 || encoding_.version > 5) throw Malformed("unknown version of DWARF");
    if (encoding_.version == 5) {
        constexpr std::uint8_t compile = 1, partial = 3, skeleton = 4;
        const std::uint8_t type = header.u8();
        if (type != compile && type != partial && type != skeleton) throw Malformed("a unit describes no code");
        encoding_.address_size = header.u8();
        abbreviations_offset_ = header.number(encoding_.offset_size);
        if (type == skeleton) header.skip(8);
    } else {
        abbreviations_offset_ = header.number(encoding_.offset_size);
        encoding_.address_size = header.u8();
    }
    if (encoding_.address_size != 4 && encoding_.address_size != 8) throw Malformed("unknown size of address");
    first_entry_ = header.position();

    ByteReader reader = entries();
    const Abbreviations enough(ByteReader(sections.abbrev, abbreviations_offset_), entries().uleb());
    root_ = enough.read_entry(reader, encoding_);
}

ByteReader Unit::reader_at(std::uint64_t offset) const {
    return ByteReader(std::string_view(sections_->info).substr(0, end_), offset);
}

Entry Unit::read_entry(ByteReader& reader) const {
    if (!abbreviations_) abbreviations_.emplace(ByteReader(sections_->abbrev, abbreviations_offset_));
    return abbreviations_->read_entry(reader, encoding_);
}

std::string_view Unit::text(const Value& value) const {
    switch (value.kind) {
        case Value::Kind::str_offset: return ByteReader(sections_->str, value.number).text();
        case Value::Kind::line_str_offset: return ByteReader(sections_->line_str, value.number).text();
        case Value::Kind::str_index: {
            const std::uint64_t size = encoding_.offset_size;
            ByteReader slot(sections_->str_offsets, root_.str_offsets_base.number + value.number * size);
            return ByteReader(sections_->str, slot.number(size)).text();
        }
        default: return value.text;
    }
}

std::uint64_t Unit::address(const Value& value) const {
    if (value.kind != Value::Kind::address_index) return value.number;
    const std::uint64_t size = encoding_.address_size;
    return ByteReader(sections_->addr, root_.addr_base.number + value.number * size).number(size);
}

std::optional<std::uint64_t> Unit::referenced_offset(const Value& value) const {
    if (value.kind == Value::Kind::unit_reference) return start_ + value.number;
    if (value.kind == Value::Kind::info_reference) return value.number;
    return std::nullopt;
}

}  // namespace sharecheck::dwarf
