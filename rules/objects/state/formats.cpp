#include "rules/objects/state/formats.hpp"

namespace sharecheck {
namespace {

template <class Value>
struct EnumRange {
    Word first, last;
    Value value;
};

template <class Value, std::size_t Count>
Value value_for(Word name, const EnumRange<Value> (&ranges)[Count]) {
    for (const EnumRange<Value>& range : ranges)
        if (name >= range.first && name <= range.last) return range.value;
    return {};
}

unsigned size_of(unsigned components, Word type) {
    static constexpr EnumRange<unsigned> plain[] = {
        {0x1404, 0x1406, 4}, {0x1400, 0x1401, 1}, {0x1402, 0x1403, 2}, {0x140A, 0x140A, 8},
        {0x140B, 0x140B, 2}, {0x140C, 0x140C, 4}, {0x8D61, 0x8D61, 2}, {0x140E, 0x140F, 8},
    };
    // These hold all the components.
    static constexpr EnumRange<unsigned> packed[] = {
        {0x8032, 0x8032, 1}, {0x8033, 0x8034, 2}, {0x8035, 0x8036, 4}, {0x8362, 0x8362, 1},
        {0x8363, 0x8366, 2}, {0x8367, 0x8368, 4}, {0x84FA, 0x84FA, 4}, {0x8C3B, 0x8C3B, 4},
        {0x8C3E, 0x8C3E, 4}, {0x8D9F, 0x8D9F, 4}, {0x8DAD, 0x8DAD, 8},
    };
    const unsigned each = value_for(type, plain);
    return each ? components * each : value_for(type, packed);
}

}  // namespace

unsigned attribute_size(Word components, Word type) {
    constexpr Word bgra = 0x80E1;
    return size_of(components == bgra ? 4 : components <= 4 ? static_cast<unsigned>(components) : 0, type);
}

unsigned pixel_size(Word format, Word type) {
    static constexpr EnumRange<unsigned> components[] = {
        {0x1900, 0x1906, 1}, {0x1907, 0x1907, 3}, {0x1908, 0x1908, 4}, {0x1909, 0x1909, 1}, {0x190A, 0x190A, 2},
        {0x8000, 0x8000, 4}, {0x80E0, 0x80E0, 3}, {0x80E1, 0x80E1, 4}, {0x8227, 0x8228, 2}, {0x8D94, 0x8D97, 1},
        {0x8D98, 0x8D98, 3}, {0x8D99, 0x8D99, 4}, {0x8D9A, 0x8D9A, 3}, {0x8D9B, 0x8D9B, 4},
    };
    return size_of(value_for(format, components), type);
}

Texels texels_of(Word internal_format) {
    using enum Texels;
    static constexpr EnumRange<Texels> known[] = {
        {0x1902, 0x1902, depth},      {0x81A5, 0x81A7, depth}, {0x84F9, 0x84F9, depth},      {0x88F0, 0x88F0, depth},
        {0x8CAC, 0x8CAD, depth},      {0x8DAB, 0x8DAC, depth}, {0x83F0, 0x83F3, compressed},  // S3TC
        {0x8C4C, 0x8C4F, compressed},                                                         // S3TC with sRGB
        {0x8DBB, 0x8DBE, compressed},                                                         // RGTC
        {0x8E8C, 0x8E8F, compressed},                                                         // BPTC
        {0x9270, 0x9279, compressed},                                                         // EAC and ETC2
        {0x93B0, 0x93E9, compressed},                                                         // ASTC
    };
    return value_for(internal_format, known);
}

}  // namespace sharecheck
