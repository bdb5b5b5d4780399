#include "tools/command/symbols/elf/elf_files.hpp"

#include <elfutils/libdwelf.h>
#include <fmt/format.h>
#include <gelf.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <span>

#include "report/site.hpp"

namespace sharecheck {
namespace {

std::string in_hex(const void* bytes, ssize_t length) {
    if (length <= 0) return {};
    return fmt::format("{:02x}", fmt::join(std::span(static_cast<const unsigned char*>(bytes), length), ""));
}

bool has_dwarf_section(Elf* elf) {
    std::size_t names = 0;
    if (elf_getshdrstrndx(elf, &names) != 0) return false;
    for (Elf_Scn* section = nullptr; (section = elf_nextscn(elf, section));) {
        GElf_Shdr header;
        const char* name = gelf_getshdr(section, &header) ? elf_strptr(elf, names, header.sh_name) : nullptr;
        if (name && std::string_view(name).ends_with("debug_info")) return true;
    }
    return false;
}

// The names of a module before and after symbolic links, since a debug file may lie beside either.
std::vector<std::string> spellings_of(const std::string& path) {
    std::error_code error;
    const std::string real = std::filesystem::canonical(path, error);
    return error || real == path ? std::vector{path} : std::vector{path, real};
}

}  // namespace

std::optional<ElfIdentity> elf_identity(const std::string& path) {
    if (!is_plain_file(path)) return std::nullopt;
    const auto close_file = [](std::FILE* file) { std::fclose(file); };
    const std::unique_ptr<std::FILE, decltype(close_file)> file(std::fopen(path.c_str(), "re"));
    if (!file) return std::nullopt;
    elf_version(EV_CURRENT);
    const std::unique_ptr<Elf, decltype(&elf_end)> elf(dwelf_elf_begin(fileno(file.get())), elf_end);
    if (elf_kind(elf.get()) != ELF_K_ELF) return std::nullopt;
    const void* bytes = nullptr;
    const ssize_t length = dwelf_elf_gnu_build_id(elf.get(), &bytes);
    return ElfIdentity{in_hex(bytes, length), has_dwarf_section(elf.get())};
}

std::optional<std::string> ElfFiles::module(const Frame& frame) const {
    if (frame.build_id.empty())
        return is_plain_file(frame.module_path) ? std::optional(frame.module_path) : std::nullopt;
    const std::string name(file_name_of(frame.module_path));
    std::vector<std::string> paths{frame.module_path};
    for (const std::string& folder : search_.module_dirs()) paths.push_back(std::filesystem::path(folder) / name);
    for (const std::string& path : paths)
        if (const auto identity = elf_identity(path); identity && identity->build_id == frame.build_id) return path;
    return with_build_id(frame.build_id, search_.named(name + ".debug", frame.module_path));
}

std::optional<std::string> ElfFiles::debug_file(const std::string& module_path, const DebugLink& link) const {
    std::vector<std::string> paths;
    for (const std::string& spelling : spellings_of(module_path)) {
        const std::string own_name(file_name_of(spelling));
        for (const std::string& name : {link.name, own_name + ".debug", own_name})
            std::ranges::move(search_.named(name, spelling), std::back_inserter(paths));
    }
    const std::string build_id = elf_identity(module_path).value_or(ElfIdentity{}).build_id;
    if (!build_id.empty()) return with_build_id(build_id, std::move(paths));
    if (link.name.empty()) return std::nullopt;
    const auto match = std::ranges::find_if(paths, [&](const std::string& path) { return link.matches(path); });
    return match == paths.end() ? std::nullopt : std::optional(*match);
}

std::optional<std::string> ElfFiles::shared_part(Dwarf* dwarf, const std::string& debug_path) const {
    const char* link = nullptr;
    const void* bytes = nullptr;
    const ssize_t length = dwarf ? dwelf_dwarf_gnu_debugaltlink(dwarf, &link, &bytes) : 0;
    if (length <= 0) return std::nullopt;
    std::vector<std::string> paths = search_.named(std::string(file_name_of(link)), debug_path);
    for (const std::string& spelling : spellings_of(debug_path))
        paths.push_back(std::filesystem::path(spelling).parent_path() / link);
    // A debug package that was unpacked elsewhere still names the place where it would be installed.
    if (const std::size_t tail = std::string_view(link).find("/.dwz/"); tail != std::string_view::npos)
        for (const std::string& folder : search_.debug_dirs()) paths.push_back(folder + (link + tail));
    return with_build_id(in_hex(bytes, length), std::move(paths));
}

std::optional<std::string> ElfFiles::with_build_id(const std::string& build_id, std::vector<std::string> paths) const {
    const auto fits = [&](const std::string& path) {
        const auto identity = elf_identity(path);
        return identity && identity->build_id == build_id && identity->has_dwarf;
    };
    std::ranges::move(search_.with_build_id(build_id), std::back_inserter(paths));
    if (const auto match = std::ranges::find_if(paths, fits); match != paths.end()) return *match;
    std::optional<std::string> fetched = servers_ ? servers_->fetch(build_id) : std::nullopt;
    return fetched && fits(*fetched) ? fetched : std::nullopt;
}

}  // namespace sharecheck
