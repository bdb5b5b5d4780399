#include "tools/command/symbols/dwarf/entries.hpp"

namespace sharecheck::dwarf {
namespace {

Value Entry::*field_for(std::uint64_t attribute) {
    constexpr std::uint64_t abstract_origin = 0x31, specification = 0x47, mips_linkage_name = 0x2007;
    switch (attribute) {
        case 0x03: return &Entry::name;
        case 0x10: return &Entry::stmt_list;
        case 0x11: return &Entry::low_pc;
        case 0x12: return &Entry::high_pc;
        case 0x1B: return &Entry::comp_dir;
        case abstract_origin: return &Entry::abstract_instance;
        case specification: return &Entry::declaration;
        case 0x55: return &Entry::ranges;
        case 0x58: return &Entry::call_file;
        case 0x59: return &Entry::call_line;
        case 0x6E:
        case mips_linkage_name: return &Entry::linkage_name;
        case 0x72: return &Entry::str_offsets_base;
        case 0x73: return &Entry::addr_base;
        case 0x74: return &Entry::rnglists_base;
        default: return nullptr;
    }
}

}  // namespace

Abbreviations::Abbreviations(ByteReader table, std::uint64_t last_code) {
    while (const std::uint64_t code = table.uleb()) {
        Shape shape{.tag = Tag{table.uleb()}, .has_children = table.u8() != 0};
        for (;;) {
            const std::uint64_t name = table.uleb(), form = table.uleb();
            if (name == 0 && form == 0) break;
            shape.attributes.push_back({field_for(name), form, form == implicit_const_form ? table.sleb() : 0});
        }
        shapes_.emplace(code, std::move(shape));
        if (code == last_code) break;
    }
}

Entry Abbreviations::read_entry(ByteReader& reader, const Encoding& encoding) const {
    Entry entry;
    const std::uint64_t code = reader.uleb();
    if (code == 0) return entry;
    const auto shape = shapes_.find(code);
    if (shape == shapes_.end()) throw Malformed("unknown abbreviation");
    entry.tag = shape->second.tag;
    entry.has_children = shape->second.has_children;
    for (const Attribute& attribute : shape->second.attributes) {
        const Value value = attribute.form == implicit_const_form ? Value{Value::Kind::constant, attribute.constant}
                                                                  : read_value(reader, attribute.form, encoding);
        if (attribute.field) entry.*attribute.field = value;
    }
    return entry;
}

}  // namespace sharecheck::dwarf
