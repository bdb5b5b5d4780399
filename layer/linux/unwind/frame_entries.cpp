#include "layer/linux/unwind/frame_entries.hpp"

namespace sharecheck::unwind {
namespace {

// Passes over one entry of .eh_frame, and gives its content.
Reader take_entry(Reader& section) { return section.take(section.fixed<std::uint32_t>()); }

void skip_personality(Reader& data) {
    const std::uint8_t format = data.byte();
    if (format == encoding::aligned) data.take(-data.position() % sizeof(std::uintptr_t));
    data.number(format);
}

// Each letter names a piece of the data. An unknown one hides those after it.
void read_augmentation(Reader letters, Reader data, CommonEntry& common) {
    for (bool is_known = true; is_known;) {
        switch (letters.byte()) {
            case 'L': data.byte(); break;
            case 'P': skip_personality(data); break;
            case 'R': common.pointer_format = data.byte(); break;
            case 'S': common.is_signal_frame = true; break;
            default: is_known = false;
        }
    }
    if (data.failed()) common.instructions.fail();
}

std::optional<CommonEntry> read_common_entry(Reader section) {
    CommonEntry common{take_entry(section)};
    Reader& entry = common.instructions;
    const auto id = entry.fixed<std::uint32_t>();
    const std::uint8_t version = entry.byte();
    if (id != 0 || (version != 1 && version != 3 && version != 4)) return std::nullopt;
    Reader letters = entry;
    while (entry.byte() != 0) {
    }
    if (version == 4 && (entry.byte() != sizeof(std::uintptr_t) || entry.byte() != 0)) return std::nullopt;
    common.code_alignment = entry.uleb();
    common.data_alignment = entry.sleb();
    common.return_column = version == 1 ? entry.byte() : entry.uleb();
    if (const std::uint8_t first = letters.byte()) {
        if (first != 'z') return std::nullopt;
        common.has_augmentation_data = true;
        read_augmentation(letters, entry.take(entry.uleb()), common);
    }
    if (entry.failed()) return std::nullopt;
    return common;
}

std::optional<FrameEntry> read_if_covering(const Tables& tables, Reader entry, std::uintptr_t address) {
    const std::uintptr_t here = entry.position(), distance = entry.fixed<std::uint32_t>();
    const auto common = distance ? read_common_entry(tables.read_from(here - distance)) : std::nullopt;
    if (!common) return std::nullopt;
    const std::uintptr_t function = entry.pointer(common->pointer_format), size = entry.number(common->pointer_format);
    if (common->has_augmentation_data) entry.take(entry.uleb());
    if (entry.failed() || address < function || address - function >= size) return std::nullopt;
    return FrameEntry{*common, function, size, entry};
}

// A linker leaves the index out when it cannot parse one of its inputs.
std::optional<FrameEntry> search_section(const Tables& tables, Reader section, std::uintptr_t address) {
    for (Reader entry = take_entry(section); !entry.at_end(); entry = take_entry(section))
        if (const auto found = read_if_covering(tables, entry, address)) return found;
    return std::nullopt;
}

// Each row has a function and its entry, as distances from the header. They are sorted by function.
std::optional<FrameEntry> search_index(const Tables& tables, Reader index, std::uintptr_t count,
                                       std::uintptr_t address) {
    constexpr std::uintptr_t row_size = 2 * sizeof(std::int32_t);
    if (count > index.left() / row_size) return std::nullopt;
    const std::uintptr_t first_row = index.position();
    std::uintptr_t place = 0;
    for (std::uintptr_t low = 0, high = count; low < high;) {
        const std::uintptr_t middle = low + (high - low) / 2;
        index.move_to(first_row + middle * row_size);
        if (tables.header() + index.fixed<std::int32_t>() > address) {
            high = middle;
        } else {
            low = middle + 1;
            place = tables.header() + index.fixed<std::int32_t>();
        }
    }
    if (index.failed()) return std::nullopt;
    Reader section = tables.read_from(place);
    return read_if_covering(tables, take_entry(section), address);
}

}  // namespace

std::optional<FrameEntry> find_frame_entry(const Tables& tables, std::uintptr_t address) {
    Reader header = tables.read_from(tables.header());
    if (header.byte() != 1) return std::nullopt;
    const std::uint8_t section_format = header.byte(), count_format = header.byte(), row_format = header.byte();
    const std::uintptr_t section = header.pointer(section_format, tables.header());
    if (count_format == encoding::omitted || row_format != (encoding::from_header | encoding::sdata4))
        return search_section(tables, tables.read_from(section), address);
    const std::uintptr_t count = header.pointer(count_format, tables.header());
    return search_index(tables, header, count, address);
}

}  // namespace sharecheck::unwind
