#include "tools/command/symbols/dwarf/forms.hpp"

namespace sharecheck::dwarf {
namespace {

enum class Form : std::uint64_t {
    addr = 0x01,
    block2 = 0x03,
    block4,
    data2,
    data4,
    data8,
    string,
    block,
    block1,
    data1,
    flag,
    sdata,
    strp,
    udata,
    ref_addr,
    ref1,
    ref2,
    ref4,
    ref8,
    ref_udata,
    indirect,
    sec_offset,
    exprloc,
    flag_present,
    strx,
    addrx,
    ref_sup4,
    strp_sup,
    data16,
    line_strp,
    ref_sig8,
    loclistx = 0x22,
    rnglistx,
    ref_sup8,
    strx1,
    strx2,
    strx3,
    strx4,
    addrx1,
    addrx2,
    addrx3,
    addrx4,
    gnu_addr_index = 0x1F01,
    gnu_str_index,
    gnu_ref_alt = 0x1F20,
    gnu_strp_alt,
};

Value skipped(ByteReader& reader, std::uint64_t size) {
    reader.skip(size);
    return {};
}

}  // namespace

std::uint64_t read_length(ByteReader& reader, Encoding& encoding) {
    const std::uint32_t length = reader.u32();
    encoding.offset_size = length == 0xFFFF'FFFF ? 8 : 4;
    return encoding.offset_size == 8 ? reader.number(8) : length;
}

Value read_value(ByteReader& reader, std::uint64_t form, const Encoding& encoding) {
    using Kind = Value::Kind;
    if (Form{form} == Form::indirect) form = reader.uleb();
    const auto sized = [&](Kind kind, std::uint64_t size) { return Value{kind, reader.number(size)}; };
    // These forms come in runs: of one to four bytes, or of one, two, four and eight.
    const auto place_after = [&](Form first) { return form - static_cast<std::uint64_t>(first); };
    switch (Form{form}) {
        case Form::addr: return sized(Kind::address, encoding.address_size);
        case Form::addrx: return {Kind::address_index, reader.uleb()};
        case Form::addrx1:
        case Form::addrx2:
        case Form::addrx3:
        case Form::addrx4: return sized(Kind::address_index, place_after(Form::addrx1) + 1);

        case Form::flag:
        case Form::data1: return sized(Kind::constant, 1);
        case Form::data2: return sized(Kind::constant, 2);
        case Form::data4: return sized(Kind::constant, 4);
        case Form::data8: return sized(Kind::constant, 8);
        case Form::sdata: return {Kind::constant, reader.sleb()};
        case Form::udata: return {Kind::constant, reader.uleb()};
        case Form::sec_offset: return sized(Kind::constant, encoding.offset_size);
        case Form::rnglistx: return {Kind::range_list_index, reader.uleb()};

        case Form::string: return {Kind::text, 0, reader.text()};
        case Form::strp: return sized(Kind::str_offset, encoding.offset_size);
        case Form::line_strp: return sized(Kind::line_str_offset, encoding.offset_size);
        case Form::strx: return {Kind::str_index, reader.uleb()};
        case Form::strx1:
        case Form::strx2:
        case Form::strx3:
        case Form::strx4: return sized(Kind::str_index, place_after(Form::strx1) + 1);

        case Form::ref1:
        case Form::ref2:
        case Form::ref4:
        case Form::ref8: return sized(Kind::unit_reference, std::uint64_t{1} << place_after(Form::ref1));
        case Form::ref_udata: return {Kind::unit_reference, reader.uleb()};
        case Form::ref_addr:
            return sized(Kind::info_reference, encoding.version == 2 ? encoding.address_size : encoding.offset_size);

        case Form::flag_present: return {};
        case Form::block1: return skipped(reader, reader.u8());
        case Form::block2: return skipped(reader, reader.u16());
        case Form::block4: return skipped(reader, reader.u32());
        case Form::block:
        case Form::exprloc: return skipped(reader, reader.uleb());
        case Form::ref_sup4: return skipped(reader, 4);
        case Form::ref_sup8:
        case Form::ref_sig8: return skipped(reader, 8);
        case Form::data16: return skipped(reader, 16);
        case Form::strp_sup:
        case Form::gnu_ref_alt:
        case Form::gnu_strp_alt: return skipped(reader, encoding.offset_size);
        case Form::loclistx:
        case Form::gnu_addr_index:
        case Form::gnu_str_index: reader.uleb(); return {};
        default: throw Malformed("unknown form");
    }
}

}  // namespace sharecheck::dwarf
