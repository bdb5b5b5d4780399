#include "tools/command/symbols/elf/elf_module.hpp"

#include <dwarf.h>
#include <elfutils/libdwfl.h>
#include <fcntl.h>

#include <cstring>
#include <filesystem>
#include <map>

#include "tools/command/diagnostics.hpp"
#include "tools/command/symbols/demangle.hpp"
#include "tools/command/symbols/elf/elf_files.hpp"
#include "tools/command/symbols/elf/elf_scopes.hpp"
#include "tools/command/symbols/elf/elf_symbols.hpp"

namespace sharecheck {
namespace {

const char* text_attribute(Dwarf_Die* die, unsigned name) {
    Dwarf_Attribute attribute;
    return dwarf_formstring(dwarf_attr_integrate(die, name, &attribute));
}

Dwarf_Word number_attribute(Dwarf_Die* die, unsigned name) {
    Dwarf_Attribute attribute;
    Dwarf_Word number = 0;
    dwarf_formudata(dwarf_attr(die, name, &attribute), &number);
    return number;
}

// Under -gsplit-dwarf a unit keeps its lines, and its functions lie in a .dwo file.
Dwarf_Die unit_with_functions(Dwarf_Die* unit) {
    std::uint8_t type = 0;
    Dwarf_Die split{};
    const bool is_split = dwarf_cu_info(unit->cu, nullptr, &type, nullptr, &split, nullptr, nullptr, nullptr) == 0 &&
                          type == DW_UT_skeleton && split.addr;
    return is_split ? split : *unit;
}

std::string source_path(Dwarf_Die* unit, const char* file) {
    if (!file) return "";
    const char* folder = text_attribute(unit, DW_AT_comp_dir);
    // Under -ffile-prefix-map the folder is relative, and libdw has already put it in front of the unit's own files.
    const bool absolute = folder && folder[0] == '/';
    return (std::filesystem::path(absolute ? folder : "") / file).lexically_normal().string();
}

class ElfModule : public Module {
public:
    ElfModule(const Frame& frame, const ElfFiles& files) : files_(files) {
        const std::optional<std::string> path = files.module(frame);
        if (path && session_) {
            diagnose("reading the symbols of " + *path);
            module_ = dwfl_report_elf(session_.get(), path->c_str(), path->c_str(), -1, 0, true);
            dwfl_report_end(session_.get(), nullptr, nullptr);
        }
        if (!module_) {
            lack_ = {elf_identity(frame.module_path) ? Lack::Kind::same_build : Lack::Kind::module};
            return;
        }
        void** user_data = nullptr;
        dwfl_module_info(module_, &user_data, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr);
        *user_data = this;
    }

    Stack resolve(const Frame& raw, std::uint64_t offset) override {
        return module_ ? look_up(raw, offset) : Stack{raw};
    }

    bool is_at_entry_point(std::uint64_t offset) override {
        // The code there is a few instructions, which end in one call.
        constexpr std::uint64_t most_bytes = 64;
        Dwarf_Addr bias = 0;
        GElf_Ehdr header{};
        return module_ && gelf_getehdr(dwfl_module_getelf(module_, &bias), &header) && header.e_entry != 0 &&
               offset - (header.e_entry + bias) < most_bytes;
    }

private:
    // libdw's own search would ask the servers of DEBUGINFOD_URLS, whatever our options say.
    static int open_debug_file(Dwfl_Module*, void** user_data, const char*, Dwarf_Addr, const char* module_path,
                               const char* link, GElf_Word checksum, char** found_path) {
        const auto path =
            static_cast<ElfModule*>(*user_data)->find_debug_file(module_path, {link ? link : "", checksum});
        if (!path) return -1;
        *found_path = strdup(path->c_str());
        return open(path->c_str(), O_RDONLY | O_CLOEXEC);
    }

    std::optional<std::string> find_debug_file(const std::string& module_path, const DebugLink& link) {
        // Once it has the module's DWARF, libdw asks for the file that dwz moved the shared part to.
        Dwarf_Addr bias = 0;
        const char* debug_path = nullptr;
        dwfl_module_info(module_, nullptr, nullptr, nullptr, &bias, nullptr, nullptr, &debug_path);
        if (bias != ~Dwarf_Addr{0})
            return files_.shared_part(dwfl_module_getdwarf(module_, &bias), debug_path ? debug_path : module_path);
        std::optional<std::string> path = files_.debug_file(module_path, link);
        if (!path && !link.name.empty()) lack_ = {Lack::Kind::debug_file, link.name};
        return path;
    }

    struct UnitCode {
        AddressRange range;
        Dwarf_Die* unit;
    };

    RangeIndex<UnitCode> read_units() {
        std::vector<UnitCode> code;
        Dwarf_Addr bias = 0;
        for (Dwarf_Die* unit = nullptr; (unit = dwfl_module_nextcu(module_, unit, &bias));)
            for (const AddressRange& range : code_ranges(unit))
                code.push_back({{range.begin + bias, range.end + bias}, unit});
        return RangeIndex(std::move(code));
    }

    Dwarf_Die* unit_at(Dwarf_Addr address, Dwarf_Addr& bias) {
        // Clang writes no .debug_aranges, which is all that dwfl_module_addrdie reads.
        Dwarf_Die* unit = dwfl_module_addrdie(module_, address, &bias);
        if (unit && dwarf_haspc(unit, address - bias) > 0) return unit;
        if (!units_) units_ = read_units();
        const std::vector<const UnitCode*> found = units_->holding(address);
        return found.empty() || !dwfl_module_getdwarf(module_, &bias) ? nullptr : found.front()->unit;
    }

    // Of the unit that the entry lies in.
    const ElfScopes& scopes_of(Dwarf_Die die) {
        Dwarf_Die unit{};
        dwarf_diecu(&die, &unit, nullptr, nullptr);
        return scopes_.try_emplace(die.cu, unit).first->second;
    }

    // GCC gives no linkage name to a function that is local to its file, so the name is built from its scopes.
    std::string qualified_name(Dwarf_Die die) {
        const char* own = text_attribute(&die, DW_AT_name);
        if (!own) return "";
        for (const unsigned link : {DW_AT_abstract_origin, DW_AT_abstract_origin, DW_AT_specification}) {
            Dwarf_Attribute attribute;
            if (dwarf_attr(&die, link, &attribute)) dwarf_formref_die(&attribute, &die);
        }
        const ElfScopes& scopes = scopes_of(die);
        std::string name = own;
        for (auto scope = scopes.around(die); scope; scope = scopes.around(*scope)) {
            if (dwarf_tag(&*scope) == DW_TAG_subprogram) return qualified_name(*scope) + "::" + name;
            if (const char* outer = dwarf_diename(&*scope)) name.insert(0, std::string(outer) + "::");
        }
        return name;
    }

    void name_function(Frame& frame, Dwarf_Die* die) {
        if (const char* linkage = text_attribute(die, DW_AT_linkage_name)) return set_function(frame, linkage);
        frame.function = qualified_name(*die);
        frame.symbol.clear();
    }

    Stack look_up(Frame frame, Dwarf_Addr address) {
        Stack frames;
        Dwarf_Addr bias = 0;
        if (Dwarf_Die* unit = unit_at(address, bias)) {
            if (Dwarf_Line* line = dwarf_getsrc_die(unit, address - bias)) {
                int number = 0;
                dwarf_lineno(line, &number);
                frame.file = source_path(unit, dwarf_linesrc(line, nullptr, nullptr));
                frame.line = number;
            }
            Dwarf_Files* files = nullptr;
            dwarf_getsrcfiles(unit, &files, nullptr);
            for (Dwarf_Die& function : scopes_of(unit_with_functions(unit)).functions_at(address - bias)) {
                name_function(frame, &function);
                if (dwarf_tag(&function) != DW_TAG_inlined_subroutine) break;
                frames.push_back(frame);
                const Dwarf_Word file = number_attribute(&function, DW_AT_call_file);
                frame.file = source_path(unit, dwarf_filesrc(files, file, nullptr, nullptr));
                frame.line = number_attribute(&function, DW_AT_call_line);
            }
        }
        if (!symbols_) symbols_.emplace(module_);
        const char* name = symbols_->name_at(address);
        if (name && (frame.function.empty() || std::string_view(name).starts_with("_Z"))) set_function(frame, name);
        frames.push_back(frame);
        return frames;
    }

    static constexpr Dwfl_Callbacks callbacks{nullptr, open_debug_file, dwfl_offline_section_address, nullptr};
    const ElfFiles& files_;
    std::unique_ptr<Dwfl, decltype(&dwfl_end)> session_{dwfl_begin(&callbacks), dwfl_end};
    Dwfl_Module* module_ = nullptr;
    // Each is read when it is first needed.
    std::optional<RangeIndex<UnitCode>> units_;
    std::map<const Dwarf_CU*, ElfScopes> scopes_;
    std::optional<ElfSymbols> symbols_;
};

}  // namespace

std::unique_ptr<Module> open_elf_module(const Frame& frame, const ElfFiles& files) {
    return std::make_unique<ElfModule>(frame, files);
}

}  // namespace sharecheck
