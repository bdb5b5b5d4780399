// Reads the headers and sections of a 32-bit or 64-bit Windows module, on either system. One thread at a time.
#pragma once

#include <cstdint>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

#include "tools/command/symbols/debug_files.hpp"

namespace sharecheck {

// A part that lies outside the file reads as empty. The file is read and not mapped, since a build may cut it short
// at any time.
class PeFile {
public:
    struct Section {
        std::string name;
        std::uint32_t address = 0, size = 0;  // In memory, from the image base.
        std::uint32_t file_offset = 0, file_size = 0;
        bool is_code = false;
    };

    // Empty if there is no such file, or it is not a PE file.
    static std::optional<PeFile> open(const std::string& path);

    const std::string& path() const { return path_; }
    const std::string& build_id() const { return build_id_; }
    std::uint64_t image_base() const { return image_base_; }
    std::uint32_t image_size() const { return image_size_; }
    bool is_x86() const { return machine_ == 0x14C; }
    const std::vector<Section>& sections() const { return sections_; }

    bool has_dwarf() const { return find_debug_section("info"); }
    // Takes "line" for .debug_line, and inflates a compressed one.
    std::string debug_section(const std::string& name);
    std::optional<DebugLink> debug_link();
    // As the linker wrote it. Empty if the module has no PDB.
    std::string pdb_path();
    // The records of the COFF symbol table, and the strings that their long names point into.
    std::string symbol_records();
    std::string symbol_strings();
    // The records of .pdata. Empty unless the module is for x64.
    std::string unwind_records();

private:
    struct Directory {
        std::uint32_t address = 0, size = 0;
    };

    explicit PeFile(const std::string& path);
    void read_sections(std::uint64_t offset, std::uint64_t count);
    const Section* find_section(const std::string& name) const;
    const Section* find_debug_section(const std::string& name) const;
    std::string read(std::uint64_t offset, std::uint64_t size);
    std::string read(const Section& section);
    std::string read(const Directory& directory);

    std::string path_, build_id_;
    std::ifstream file_;
    std::uint64_t file_size_ = 0, image_base_ = 0, symbols_offset_ = 0, strings_offset_ = 0;
    std::uint32_t image_size_ = 0;
    std::uint16_t machine_ = 0;
    Directory exceptions_, debug_;
    std::vector<Section> sections_;
};

inline constexpr std::uint64_t coff_symbol_size = 18;

}  // namespace sharecheck
