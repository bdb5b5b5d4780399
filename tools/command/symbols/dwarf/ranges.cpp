#include "tools/command/symbols/dwarf/ranges.hpp"

namespace sharecheck::dwarf {
namespace {

// The lists of DWARF 4 and earlier.
std::vector<Range> read_address_pairs(const Unit& unit, std::uint64_t offset) {
    const std::uint64_t size = unit.encoding().address_size, new_base = ~std::uint64_t{0} >> (64 - 8 * size);
    std::uint64_t base = unit.address(unit.root().low_pc);
    std::vector<Range> ranges;
    for (ByteReader list(unit.sections().ranges, offset);;) {
        const std::uint64_t first = list.number(size), second = list.number(size);
        if (first == 0 && second == 0) return ranges;
        if (first == new_base)
            base = second;
        else
            ranges.push_back({base + first, base + second});
    }
}

std::uint64_t range_list_offset(const Unit& unit, const Value& value) {
    if (value.kind != Value::Kind::range_list_index) return value.number;
    const std::uint64_t table = unit.root().rnglists_base.number, size = unit.encoding().offset_size;
    return table + ByteReader(unit.sections().rnglists, table + value.number * size).number(size);
}

std::vector<Range> read_range_list(const Unit& unit, std::uint64_t offset) {
    enum class Item : std::uint8_t {
        end_of_list,
        base_addressx,
        startx_endx,
        startx_length,
        offset_pair,
        base_address,
        start_end,
        start_length
    };
    ByteReader list(unit.sections().rnglists, offset);
    const auto indexed = [&] { return unit.address({Value::Kind::address_index, list.uleb()}); };
    const auto direct = [&] { return list.number(unit.encoding().address_size); };
    const auto with_length = [&](std::uint64_t begin) { return Range{begin, begin + list.uleb()}; };
    std::uint64_t base = unit.address(unit.root().low_pc);
    for (std::vector<Range> ranges;;) {
        switch (Item{list.u8()}) {
            case Item::end_of_list: return ranges;
            case Item::base_addressx: base = indexed(); break;
            case Item::startx_endx: ranges.push_back({indexed(), indexed()}); break;
            case Item::startx_length: ranges.push_back(with_length(indexed())); break;
            case Item::offset_pair: ranges.push_back({base + list.uleb(), base + list.uleb()}); break;
            case Item::base_address: base = direct(); break;
            case Item::start_end: ranges.push_back({direct(), direct()}); break;
            case Item::start_length: ranges.push_back(with_length(direct())); break;
            default: throw Malformed("unknown item in a range list");
        }
    }
}

}  // namespace

std::vector<Range> ranges_of(const Unit& unit, const Entry& entry) {
    std::vector<Range> ranges;
    if (entry.ranges) {
        ranges = unit.encoding().version < 5 ? read_address_pairs(unit, entry.ranges.number)
                                             : read_range_list(unit, range_list_offset(unit, entry.ranges));
    } else if (entry.low_pc && entry.high_pc) {
        const std::uint64_t begin = unit.address(entry.low_pc);
        const bool is_length = entry.high_pc.kind == Value::Kind::constant;
        ranges.push_back({begin, is_length ? begin + entry.high_pc.number : unit.address(entry.high_pc)});
    }
    std::erase_if(ranges, [&](const Range& range) { return range.begin < unit.sections().lowest_address; });
    return ranges;
}

}  // namespace sharecheck::dwarf
