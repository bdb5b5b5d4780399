#include "tools/command/symbols/windows/pe_file.hpp"

#ifdef SHARECHECK_HAVE_ZLIB
#include <zlib.h>
#endif

#include <algorithm>
#include <charconv>

#include "session/windows/build_id.hpp"
#include "tools/command/config/input_text.hpp"
#include "tools/command/symbols/byte_reader.hpp"

namespace sharecheck {
namespace {

// "ZLIB", the plain size in eight big-endian bytes, and the stream.
std::string inflated([[maybe_unused]] std::string_view section) {
#ifdef SHARECHECK_HAVE_ZLIB
    constexpr std::uint64_t header_size = 12, best_ratio = 1032;
    std::uint64_t size = 0;
    for (const char byte : section.substr(4, 8)) size = size << 8 | static_cast<unsigned char>(byte);
    if (section.size() < header_size || size > std::min<std::uint64_t>(section.size() * best_ratio, INT32_MAX))
        return {};
    section.remove_prefix(header_size);
    std::string plain(size, '\0');
    uLongf length = size;
    if (uncompress(reinterpret_cast<Bytef*>(plain.data()), &length, reinterpret_cast<const Bytef*>(section.data()),
                   section.size()) == Z_OK)
        return plain;
#endif
    return {};
}

std::string before_zero(std::string_view text) { return std::string(text.substr(0, text.find('\0'))); }

}  // namespace

std::optional<PeFile> PeFile::open(const std::string& path) {
    try {
        if (is_plain_file(path)) return PeFile(path);
    } catch (const Malformed&) {
        return std::nullopt;
    }
    return std::nullopt;
}

PeFile::PeFile(const std::string& path) : path_(path), file_(to_path(path), std::ios::binary | std::ios::ate) {
    if (file_) file_size_ = file_.tellg();
    const std::string dos_header = read(0, 64);
    if (!dos_header.starts_with("MZ")) throw Malformed("not a PE file");
    const std::uint64_t start = ByteReader(dos_header, 60).u32();

    const std::string file_header = read(start, 24);
    ByteReader header(file_header);
    if (header.u32() != 0x4550) throw Malformed("not a PE file");
    machine_ = header.u16();
    const std::uint16_t section_count = header.u16();
    const std::uint32_t time_stamp = header.u32();
    symbols_offset_ = header.u32();
    strings_offset_ = symbols_offset_ + header.u32() * coff_symbol_size;

    const std::string optional_header = read(start + file_header.size(), header.u16());
    const auto field = [&](unsigned offset, unsigned size = 4) {
        return ByteReader(optional_header, offset).number(size);
    };
    const bool is_64_bit = field(0, 2) == 0x20B;
    image_base_ = is_64_bit ? field(24, 8) : field(28);
    image_size_ = field(56);
    build_id_ = pe_build_id(time_stamp, image_size_, field(64));
    const auto directory = [&](unsigned index) {
        const unsigned table = is_64_bit ? 112 : 96;
        if (index >= field(table - 4)) return Directory{};
        ByteReader entry(optional_header, table + 8 * index);
        return Directory{entry.u32(), entry.u32()};
    };
    exceptions_ = directory(3);
    debug_ = directory(6);
    read_sections(start + file_header.size() + optional_header.size(), section_count);
}

void PeFile::read_sections(std::uint64_t offset, std::uint64_t count) {
    constexpr std::uint64_t header_size = 40, executable = 0x2000'0000, longest_name = 32;
    const std::string headers = read(offset, count * header_size);
    for (ByteReader header(headers); header.left() > 0;) {
        Section& section = sections_.emplace_back();
        section.name = before_zero(header.take(8));
        section.size = header.u32();
        section.address = header.u32();
        section.file_size = header.u32();
        section.file_offset = header.u32();
        header.skip(12);
        section.is_code = header.u32() & executable;
        // A long name is a slash and a place among the strings of the symbol table.
        if (!section.name.starts_with('/')) continue;
        std::uint32_t place = 0;
        std::from_chars(section.name.data() + 1, section.name.data() + section.name.size(), place);
        const std::uint64_t name = std::min(strings_offset_ + place, file_size_);
        section.name = before_zero(read(name, std::min(longest_name, file_size_ - name)));
    }
}

const PeFile::Section* PeFile::find_section(const std::string& name) const {
    const auto section = std::ranges::find(sections_, name, &Section::name);
    return section == sections_.end() ? nullptr : &*section;
}

const PeFile::Section* PeFile::find_debug_section(const std::string& name) const {
    const Section* plain = find_section(".debug_" + name);
    return plain ? plain : find_section(".zdebug_" + name);
}

std::string PeFile::read(std::uint64_t offset, std::uint64_t size) {
    if (offset > file_size_ || size > file_size_ - offset || size > INT32_MAX) return {};
    std::string bytes(size, '\0');
    file_.clear();
    file_.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), static_cast<std::streamsize>(size));
    if (!file_) return {};
    return bytes;
}

std::string PeFile::read(const Section& section) {
    return read(section.file_offset, std::min(section.size, section.file_size));
}

std::string PeFile::read(const Directory& directory) {
    for (const Section& section : sections_)
        if (const std::uint64_t inside = directory.address - section.address; inside < section.file_size)
            return read(section.file_offset + inside, directory.size);
    return {};
}

std::string PeFile::debug_section(const std::string& name) {
    const Section* section = find_debug_section(name);
    if (!section) return {};
    if (read(section->file_offset, 5) != std::string_view("ZLIB\0", 5)) return read(*section);
    return inflated(read(section->file_offset, section->file_size));
}

std::optional<DebugLink> PeFile::debug_link() {
    const Section* section = find_section(".gnu_debuglink");
    const std::string link = section ? read(*section) : "", name = before_zero(link);
    const std::size_t checksum = (name.size() + 4) / 4 * 4;
    if (name.empty() || link.size() < checksum + 4) return std::nullopt;
    return DebugLink{name, ByteReader(link, checksum).u32()};
}

std::string PeFile::pdb_path() {
    constexpr std::uint32_t entry_size = 28, code_view = 2, path_offset = 24;
    const std::string entries = read(debug_);
    for (ByteReader reader(entries); reader.left() >= entry_size;) {
        ByteReader entry(reader.take(entry_size), 12);
        if (entry.u32() != code_view) continue;
        const std::uint32_t size = entry.u32();
        entry.skip(4);
        const std::string record = read(entry.u32(), size);
        if (record.starts_with("RSDS") && record.size() > path_offset) return before_zero(record.substr(path_offset));
    }
    return {};
}

std::string PeFile::symbol_records() {
    return symbols_offset_ ? read(symbols_offset_, strings_offset_ - symbols_offset_) : "";
}

std::string PeFile::symbol_strings() {
    const std::string size = symbols_offset_ ? read(strings_offset_, 4) : "";
    return size.empty() ? "" : read(strings_offset_, ByteReader(size).u32());
}

std::string PeFile::unwind_records() { return machine_ == 0x8664 ? read(exceptions_) : ""; }

}  // namespace sharecheck
