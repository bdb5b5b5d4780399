#include "tools/command/symbols/windows/pdb.hpp"

#include <windows.h>
// After windows.h, which it needs.
#include <dbghelp.h>

#include <utility>

#include "report/files.hpp"
#include "tools/command/config/input_text.hpp"
#include "tools/command/symbols/demangle.hpp"
#include "tools/command/symbols/rust/names.hpp"

namespace sharecheck {
namespace {

// Windows 8 added these, and MinGW has no import library for them.
struct InlineFunctions {
    template <class Pointer>
    static void find(Pointer& function, const char* name) {
        function =
            reinterpret_cast<Pointer>(reinterpret_cast<void*>(GetProcAddress(GetModuleHandleW(L"dbghelp.dll"), name)));
    }

    InlineFunctions() {
        find(count, "SymAddrIncludeInlineTrace");
        find(first, "SymQueryInlineTrace");
        find(symbol, "SymFromInlineContextW");
        find(line, "SymGetLineFromInlineContextW");
    }
    explicit operator bool() const { return count && first && symbol && line; }

    DWORD(WINAPI* count)(HANDLE, DWORD64) = nullptr;
    BOOL(WINAPI* first)(HANDLE, DWORD64, DWORD, DWORD64, DWORD64, DWORD*, DWORD*) = nullptr;
    BOOL(WINAPI* symbol)(HANDLE, DWORD64, ULONG, DWORD64*, SYMBOL_INFOW*) = nullptr;
    BOOL(WINAPI* line)(HANDLE, DWORD64, ULONG, DWORD64, DWORD*, IMAGEHLP_LINEW64*) = nullptr;
};

// dbghelp knows Microsoft's decorations, and not GCC's.
void set_plain_name(Frame& frame, const SYMBOL_INFOW& symbol) {
    const std::string name = to_utf8(symbol.Name);
    // It drops the first underscore of some.
    const std::string mangled = (name.starts_with('Z') || name.starts_with('R') ? "_" : "") + name;
    const std::string plain = mangled.starts_with("_Z") ? demangle(mangled) : name;
    frame.function = plain.starts_with("_Z") ? name : plain;
    if (const auto rust = rust_name(mangled)) frame.symbol = std::exchange(frame.function, *rust);
}

// `read_symbol` and `read_line` fill in dbghelp's structures.
template <class ReadSymbol, class ReadLine>
Frame described(Frame frame, ReadSymbol read_symbol, ReadLine read_line) {
    // The name runs on past the end of the structure.
    std::vector<SYMBOL_INFOW> symbol(2 + MAX_SYM_NAME * sizeof(wchar_t) / sizeof(SYMBOL_INFOW));
    symbol[0] = {.SizeOfStruct = sizeof symbol[0], .MaxNameLen = MAX_SYM_NAME};
    if (read_symbol(symbol[0])) set_plain_name(frame, symbol[0]);
    IMAGEHLP_LINEW64 line{.SizeOfStruct = sizeof line};
    if (read_line(line) && line.FileName) {
        frame.file = from_path(std::filesystem::path(line.FileName).lexically_normal());
        frame.line = line.LineNumber;
    }
    return frame;
}

// Each module has a dbghelp session of its own, so that all can have one base. Any unique value names a session.
class Pdb : public Module {
public:
    Pdb() {
        SymSetOptions(SYMOPT_LOAD_LINES | SYMOPT_UNDNAME | SYMOPT_FAIL_CRITICAL_ERRORS | SYMOPT_NO_PROMPTS);
        open_ = SymInitializeW(this, nullptr, FALSE);
    }
    Pdb(const Pdb&) = delete;
    ~Pdb() override {
        if (open_) SymCleanup(this);
    }

    bool load(const PeFile& file, const std::vector<std::string>& debug_dirs) {
        if (!open_) return false;
        // A PDB that was moved with its module lies beside it.
        std::wstring folders = std::filesystem::absolute(to_path(file.path())).parent_path().wstring() + L';';
        for (const std::string& folder : debug_dirs) folders += to_wide(folder) + L';';
        std::wstring usual(32768, L'\0');
        SymGetSearchPathW(this, usual.data(), static_cast<DWORD>(usual.size()));
        SymSetSearchPathW(this, (folders + usual.c_str()).c_str());
        IMAGEHLP_MODULEW64 module{.SizeOfStruct = sizeof module};
        // With only its exports to go by, the nearest name is usually another function's.
        return SymLoadModuleExW(this, nullptr, to_wide(file.path()).c_str(), nullptr, base, file.image_size(), nullptr,
                                0) &&
               SymGetModuleInfoW64(this, base, &module) && module.SymType != SymExport && module.SymType != SymNone;
    }

    Stack resolve(const Frame& raw, std::uint64_t offset) override {
        const DWORD64 address = base + offset;
        DWORD64 distance = 0;
        DWORD column = 0, context = 0, index = 0;
        Stack frames;
        static const InlineFunctions inlined;
        const DWORD depth = inlined ? inlined.count(this, address) : 0;
        if (depth > 0 && inlined.first(this, address, 0, address, address, &context, &index))
            for (DWORD level = context; level < context + depth; ++level)
                frames.push_back(described(
                    raw, [&](auto& symbol) { return inlined.symbol(this, address, level, &distance, &symbol); },
                    [&](auto& line) { return inlined.line(this, address, level, 0, &column, &line); }));
        frames.push_back(described(
            raw, [&](auto& symbol) { return SymFromAddrW(this, address, &distance, &symbol); },
            [&](auto& line) { return SymGetLineFromAddrW64(this, address, &column, &line); }));
        return frames;
    }

private:
    static constexpr DWORD64 base = 0x1000'0000;
    bool open_ = false;
};

}  // namespace

std::unique_ptr<Module> open_pdb(const PeFile& file, const std::vector<std::string>& debug_dirs) {
    auto pdb = std::make_unique<Pdb>();
    if (!pdb->load(file, debug_dirs)) return nullptr;
    return pdb;
}

}  // namespace sharecheck
