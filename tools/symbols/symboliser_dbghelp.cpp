#include <windows.h>
// After windows.h, which it needs.
#include <dbghelp.h>

#include <algorithm>

#include "layer/windows/build_id.hpp"
#include "report/files.hpp"
#include "tools/command/diagnostics.hpp"
#include "tools/config/input_text.hpp"
#include "tools/launch/windows_program.hpp"
#include "tools/symbols/demangle.hpp"
#include "tools/symbols/module_cache.hpp"
#include "tools/symbols/symboliser.hpp"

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
std::string plain_name(const SYMBOL_INFOW& symbol) {
    std::string name = to_utf8(symbol.Name);
    // It drops the first underscore of some.
    const std::string mangled = (name.starts_with('Z') ? "_" : "") + name;
    const std::string plain = mangled.starts_with("_Z") ? demangle(mangled) : mangled;
    return plain.starts_with("_Z") ? name : plain;
}

// `read_symbol` and `read_line` fill in dbghelp's structures.
template <class ReadSymbol, class ReadLine>
Frame described(Frame frame, ReadSymbol read_symbol, ReadLine read_line) {
    // The name runs on past the end of the structure.
    std::vector<SYMBOL_INFOW> symbol(2 + MAX_SYM_NAME * sizeof(wchar_t) / sizeof(SYMBOL_INFOW));
    symbol[0] = {.SizeOfStruct = sizeof symbol[0], .MaxNameLen = MAX_SYM_NAME};
    if (read_symbol(symbol[0])) frame.function = plain_name(symbol[0]);
    IMAGEHLP_LINEW64 line{.SizeOfStruct = sizeof line};
    if (read_line(line) && line.FileName) {
        frame.file = from_path(std::filesystem::path(line.FileName).lexically_normal());
        frame.line = line.LineNumber;
    }
    return frame;
}

// Each module has a dbghelp session of its own, so that all can have one base. Any unique value names a session.
class PeModule {
public:
    explicit PeModule(const std::string& path) {
        const std::optional<IMAGE_NT_HEADERS> headers = read_headers(path);
        SymSetOptions(SYMOPT_LOAD_LINES | SYMOPT_UNDNAME | SYMOPT_FAIL_CRITICAL_ERRORS | SYMOPT_NO_PROMPTS);
        open_ = headers && SymInitializeW(this, nullptr, FALSE);
        if (!open_) return;
        build_id_ = build_id_of(*headers);
        // A PDB that was moved with its module lies beside it.
        std::wstring search(32768, L'\0');
        SymGetSearchPathW(this, search.data(), static_cast<DWORD>(search.size()));
        SymSetSearchPathW(this, (to_path(path).parent_path().wstring() + L';' + search.c_str()).c_str());
        IMAGEHLP_MODULEW64 module{.SizeOfStruct = sizeof module};
        // With only its exports to go by, the nearest name is usually another function's.
        has_symbols_ = SymLoadModuleExW(this, nullptr, to_wide(path).c_str(), nullptr, base,
                                        headers->OptionalHeader.SizeOfImage, nullptr, 0) &&
                       SymGetModuleInfoW64(this, base, &module) && module.SymType != SymExport &&
                       module.SymType != SymNone;
    }
    PeModule(const PeModule&) = delete;
    ~PeModule() {
        if (open_) SymCleanup(this);
    }

    // The frames that one return address stands for.
    Stack resolve(const Frame& raw, std::uint64_t offset) {
        const bool rebuilt = open_ && !raw.build_id.empty() && raw.build_id != build_id_;
        if (!has_symbols_ || rebuilt) {
            diagnose("no symbols for " + raw.module_path + (rebuilt ? ": it was rebuilt" : ""));
            return {raw};
        }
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
    bool open_ = false, has_symbols_ = false;
    std::string build_id_;
};

bool starts_program_or_thread(const Frame& frame) {
    for (const char* library : {"ntdll.dll", "kernel32.dll", "msvcrt.dll", "ucrtbase.dll", "ucrtbased.dll"})
        if (!_stricmp(frame.module.c_str(), library)) return true;
    // What the C and C++ libraries put between a thread's start and its function.
    for (const std::string_view wrapper : {"std::thread::_", "std::__invoke", "std::invoke", "thread_start<",
                                           "execute_native_thread_routine", "pthread_create_wrapper"})
        if (frame.function.find(wrapper) != std::string::npos) return true;
    return false;
}

void drop_start_up(Stack& stack) {
    const auto main = std::ranges::find_if(stack, [](const Frame& frame) {
        return frame.function == "main" || frame.function == "wmain" || frame.function == "WinMain" ||
               frame.function == "wWinMain";
    });
    if (main != stack.end()) stack.erase(main + 1, stack.end());
    const auto system_start = std::ranges::find(stack, "BaseThreadInitThunk", &Frame::function);
    if (system_start != stack.begin()) stack.erase(system_start, stack.end());
    while (stack.size() > 1 && starts_program_or_thread(stack.back())) stack.pop_back();
}

}  // namespace

struct Symboliser::Modules : ModuleCache<PeModule> {
    void symbolise(Stack& stack) {
        // Their symbols take longer to load than the program's.
        drop_start_up(stack);
        stack = resolve(stack);
        drop_start_up(stack);
    }
};

Symboliser::Symboliser(const SymbolOptions&) : modules_(std::make_unique<Modules>()) {}
Symboliser::~Symboliser() = default;

std::string Symboliser::advice_for(const std::vector<const Violation*>&) const { return {}; }

void Symboliser::symbolise(Violation& violation) {
    modules_->symbolise(violation.place.stack);
    for (Related& related : violation.related) modules_->symbolise(related.place.stack);
}

}  // namespace sharecheck
