#include <dwarf.h>
#include <elfutils/libdwfl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <map>
#include <span>

#include "tools/command/diagnostics.hpp"
#include "tools/symbols/demangle.hpp"
#include "tools/symbols/module_cache.hpp"
#include "tools/symbols/symboliser.hpp"

namespace sharecheck {
namespace {

template <typename Value>
using Malloced = std::unique_ptr<Value, decltype(&std::free)>;

// libdw downloads debug files from the servers that this variable names, and has no other switch. The variable is
// put back, because the checked program inherits it.
class Offline {
public:
    Offline() {
        if (const char* value = std::getenv(name)) servers_ = value;
        if (!servers_.empty()) setenv(name, "", 1);
    }
    Offline(const Offline&) = delete;
    Offline& operator=(const Offline&) = delete;
    ~Offline() {
        if (!servers_.empty()) setenv(name, servers_.c_str(), 1);
    }

private:
    static constexpr const char* name = "DEBUGINFOD_URLS";
    std::string servers_;
};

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

// GCC gives no linkage name to a function that is local to its file, so the name is built from its scopes.
std::string qualified_name(Dwarf_Die die) {
    const char* own = text_attribute(&die, DW_AT_name);
    if (!own) return "";
    for (const unsigned link : {DW_AT_abstract_origin, DW_AT_abstract_origin, DW_AT_specification}) {
        Dwarf_Attribute attribute;
        if (dwarf_attr(&die, link, &attribute)) dwarf_formref_die(&attribute, &die);
    }
    Dwarf_Die* scopes = nullptr;
    const int count = dwarf_getscopes_die(&die, &scopes);
    const Malloced<Dwarf_Die> owner(scopes, std::free);
    std::string name = own;
    for (int index = 1; index < count - 1; ++index) {
        Dwarf_Die* scope = &scopes[index];
        if (dwarf_tag(scope) == DW_TAG_subprogram) return qualified_name(*scope) + "::" + name;
        if (const char* outer = dwarf_diename(scope)) name.insert(0, std::string(outer) + "::");
    }
    return name;
}

std::string function_name(Dwarf_Die* die) {
    const char* linkage = text_attribute(die, DW_AT_linkage_name);
    return linkage ? demangle(linkage) : qualified_name(*die);
}

std::string source_path(Dwarf_Die* unit, const char* file) {
    if (!file) return "";
    const char* folder = text_attribute(unit, DW_AT_comp_dir);
    // Under -ffile-prefix-map the folder is relative, and libdw has already put it in front of the unit's own files.
    const bool absolute = folder && folder[0] == '/';
    return (std::filesystem::path(absolute ? folder : "") / file).lexically_normal().string();
}

// Collects the functions around an address, innermost first. dwarf_getscopes would miss those that lie inside a
// scope with no code of its own, as GCC's lambdas do.
bool find_functions(Dwarf_Die* parent, Dwarf_Addr address, std::vector<Dwarf_Die>& functions) {
    Dwarf_Die die;
    for (int end = dwarf_child(parent, &die); end == 0; end = dwarf_siblingof(&die, &die)) {
        const int tag = dwarf_tag(&die);
        const bool function = tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine;
        const bool scope = tag == DW_TAG_namespace || tag == DW_TAG_lexical_block || tag == DW_TAG_class_type ||
                           tag == DW_TAG_structure_type || tag == DW_TAG_module;
        if (!function && !scope) continue;
        const bool inside = find_functions(&die, address, functions);
        const bool here = function && dwarf_haspc(&die, address) > 0;
        if (here) functions.push_back(die);
        if (inside || here) return true;
    }
    return false;
}

class Module {
public:
    explicit Module(const std::string& path) {
        std::error_code error;
        if (!session_ || !std::filesystem::is_regular_file(path, error)) return;
        module_ = dwfl_report_elf(session_.get(), path.c_str(), path.c_str(), -1, 0, true);
        dwfl_report_end(session_.get(), nullptr, nullptr);
        if (!module_) return;
        const unsigned char* bits = nullptr;
        GElf_Addr address = 0;
        const int length = dwfl_module_build_id(module_, &bits, &address);
        if (length > 0) build_id_ = fmt::format("{:02x}", fmt::join(std::span(bits, length), ""));
    }

    // The frames that one return address stands for.
    Stack resolve(const Frame& raw, std::uint64_t offset) {
        if (!module_ || (!raw.build_id.empty() && raw.build_id != build_id_)) {
            diagnose(fmt::format("no symbols for {}: {}", raw.module_path, module_ ? "it was rebuilt" : "unreadable"));
            return {raw};
        }
        const auto [known, added] = resolved_.try_emplace(offset);
        if (added) known->second = look_up(raw, offset);
        return known->second;
    }

private:
    Dwarf_Die* unit_at(Dwarf_Addr address, Dwarf_Addr& bias) {
        // Clang writes no .debug_aranges, which is all that dwfl_module_addrdie reads.
        Dwarf_Die* unit = dwfl_module_addrdie(module_, address, &bias);
        if (unit && dwarf_haspc(unit, address - bias) > 0) return unit;
        for (unit = nullptr; (unit = dwfl_module_nextcu(module_, unit, &bias));)
            if (dwarf_haspc(unit, address - bias) > 0) return unit;
        return nullptr;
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
            std::vector<Dwarf_Die> functions;
            find_functions(unit, address - bias, functions);
            Dwarf_Files* files = nullptr;
            dwarf_getsrcfiles(unit, &files, nullptr);
            for (Dwarf_Die& function : functions) {
                frame.function = function_name(&function);
                if (dwarf_tag(&function) != DW_TAG_inlined_subroutine) break;
                frames.push_back(frame);
                const Dwarf_Word file = number_attribute(&function, DW_AT_call_file);
                frame.file = source_path(unit, dwarf_filesrc(files, file, nullptr, nullptr));
                frame.line = number_attribute(&function, DW_AT_call_line);
            }
        }
        GElf_Off distance = 0;
        GElf_Sym symbol{};
        const char* name = dwfl_module_addrinfo(module_, address, &distance, &symbol, nullptr, nullptr, nullptr);
        // In a stripped module the nearest symbol may be another function's.
        const bool covered = name && distance < symbol.st_size;
        if (covered && (frame.function.empty() || std::string_view(name).starts_with("_Z")))
            frame.function = demangle(name);
        frames.push_back(frame);
        return frames;
    }

    static constexpr Dwfl_Callbacks callbacks{dwfl_build_id_find_elf, dwfl_standard_find_debuginfo,
                                              dwfl_offline_section_address, nullptr};
    std::unique_ptr<Dwfl, decltype(&dwfl_end)> session_{dwfl_begin(&callbacks), dwfl_end};
    Dwfl_Module* module_ = nullptr;
    std::string build_id_;
    std::map<std::uint64_t, Stack> resolved_;
};

bool starts_program_or_thread(const Frame& frame) {
    for (const std::string_view library : {"libc.so", "libc-", "libpthread", "libstdc++", "libc++", "ld-linux"})
        if (frame.module.starts_with(library)) return true;
    // What std::thread puts between the thread's start and its function.
    for (const std::string_view wrapper : {"std::thread::_", "std::__invoke", "__thread_proxy"})
        if (frame.function.find(wrapper) != std::string::npos) return true;
    return frame.function == "_start";
}

void drop_start_up(Stack& stack) {
    const auto main = std::ranges::find(stack, "main", &Frame::function);
    if (main != stack.end()) stack.erase(main + 1, stack.end());
    // A stripped program's _start has no name, and is known by the C library above it.
    if (stack.size() > 2 && stack.back().function.empty() && stack.end()[-2].function.starts_with("__libc_start_main"))
        stack.pop_back();
    while (stack.size() > 1 && starts_program_or_thread(stack.back())) stack.pop_back();
}

}  // namespace

struct Symboliser::Modules : ModuleCache<Module> {
    void symbolise(Stack& stack) {
        stack = resolve(stack);
        drop_start_up(stack);
    }
};

Symboliser::Symboliser(const SymbolOptions&) : modules_(std::make_unique<Modules>()) {}
Symboliser::~Symboliser() = default;

std::string Symboliser::advice_for(const std::vector<const Violation*>&) const { return {}; }

void Symboliser::symbolise(Violation& violation) {
    const Offline offline;
    modules_->symbolise(violation.place.stack);
    for (Related& related : violation.related) modules_->symbolise(related.place.stack);
}

}  // namespace sharecheck
