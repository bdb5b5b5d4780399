#include "session/windows/injection.hpp"

#include <winternl.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <memory>
#include <system_error>
#include <vector>

#include "report/files.hpp"

namespace sharecheck {
namespace {

constexpr ProcessKind own_kind = sizeof(void*) == 8 ? ProcessKind::x64 : ProcessKind::x86;
constexpr std::uintptr_t allocation_step = 0x10000;

// The memory of the other process.
class Remote {
public:
    explicit Remote(HANDLE process) : process_(process) {}

    template <class T>
    bool read(std::uintptr_t address, T& value) const {
        return ReadProcessMemory(process_, reinterpret_cast<void*>(address), &value, sizeof value, nullptr);
    }

    bool write(std::uintptr_t address, const void* content, std::size_t size) const {
        void* place = reinterpret_cast<void*>(address);
        DWORD former = 0;
        return VirtualProtectEx(process_, place, size, PAGE_READWRITE, &former) &&
               WriteProcessMemory(process_, place, content, size, nullptr) &&
               VirtualProtectEx(process_, place, size, former, &former);
    }

    // Anywhere, when the address is 0.
    std::uintptr_t allocate(std::uintptr_t address, std::size_t size) const {
        return reinterpret_cast<std::uintptr_t>(
            VirtualAllocEx(process_, reinterpret_cast<void*>(address), size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE));
    }

    // Import tables count in 31 bits from the module's base.
    std::uintptr_t allocate_above(std::uintptr_t base, std::size_t size) const {
        MEMORY_BASIC_INFORMATION region{};
        for (std::uintptr_t address = base; address - base < 0x7FFF'0000 && address >= base;) {
            if (!VirtualQueryEx(process_, reinterpret_cast<void*>(address), &region, sizeof region)) break;
            if (const auto taken = region.State == MEM_FREE ? allocate(address, size) : 0) return taken;
            const std::uintptr_t end = reinterpret_cast<std::uintptr_t>(region.BaseAddress) + region.RegionSize;
            address = (end + allocation_step - 1) / allocation_step * allocation_step;
        }
        return 0;
    }

    std::uintptr_t image_base() const {
        PROCESS_BASIC_INFORMATION basics{};
        std::uintptr_t base = 0;
        if (NtQueryInformationProcess(process_, ProcessBasicInformation, &basics, sizeof basics, nullptr) >= 0)
            read(reinterpret_cast<std::uintptr_t>(basics.PebBaseAddress) + 2 * sizeof(void*), base);
        return base;
    }

private:
    HANDLE process_;
};

// Windows 7 lacks these functions.
template <class Function>
Function find_in_kernel32(const char* name) {
    return reinterpret_cast<Function>(reinterpret_cast<void*>(GetProcAddress(GetModuleHandleW(L"kernel32.dll"), name)));
}

// A Windows that has no IsWow64Process2 does not run on ARM64.
MachineFacts guest_and_native(HANDLE process) {
    MachineFacts facts;
    const auto ask = find_in_kernel32<BOOL(WINAPI*)(HANDLE, USHORT*, USHORT*)>("IsWow64Process2");
    if (ask && ask(process, &facts.guest, &facts.native)) return facts;
    const auto is_guest = [](HANDLE each) {
        BOOL guest = FALSE;
        return IsWow64Process(each, &guest) && guest;
    };
    return {
        .guest = is_guest(process) ? pe_machine::x86 : pe_machine::none,
        .native = own_kind == ProcessKind::x64 || is_guest(GetCurrentProcess()) ? pe_machine::x64 : pe_machine::x86};
}

std::optional<std::uint16_t> process_machine(HANDLE process) {
    constexpr int process_machine_type_info = 9;
    struct {
        USHORT machine, reserved;
        DWORD attributes;
    } answer{};
    const auto ask = find_in_kernel32<BOOL(WINAPI*)(HANDLE, int, void*, DWORD)>("GetProcessInformation");
    if (!ask || !ask(process, process_machine_type_info, &answer, sizeof answer)) return std::nullopt;
    return answer.machine;
}

// An ARM64EC program has a CHPEMetadataPointer in its load configuration, whose first field is its size.
void add_image_facts(const Remote& memory, MachineFacts& facts) {
    constexpr std::size_t hybrid_metadata_at = 0xC8;
    const std::uintptr_t base = memory.image_base();
    IMAGE_DOS_HEADER start{};
    IMAGE_NT_HEADERS64 headers{};
    if (!memory.read(base, start) || !memory.read(base + start.e_lfanew, headers)) return;
    facts.image = headers.FileHeader.Machine;
    const IMAGE_OPTIONAL_HEADER64& optional = headers.OptionalHeader;
    if (optional.Magic != IMAGE_NT_OPTIONAL_HDR64_MAGIC ||
        optional.NumberOfRvaAndSizes <= IMAGE_DIRECTORY_ENTRY_LOAD_CONFIG)
        return;
    const DWORD configuration = optional.DataDirectory[IMAGE_DIRECTORY_ENTRY_LOAD_CONFIG].VirtualAddress;
    DWORD size = 0;
    ULONGLONG metadata = 0;
    facts.image_is_hybrid = configuration && memory.read(base + configuration, size) &&
                            size >= hybrid_metadata_at + sizeof metadata &&
                            memory.read(base + configuration + hybrid_metadata_at, metadata) && metadata;
}

bool is_readable(const std::string& path) {
    HANDLE file = CreateFileW(to_wide(path).c_str(), GENERIC_READ | GENERIC_EXECUTE,
                              FILE_SHARE_READ | FILE_SHARE_DELETE, nullptr, OPEN_EXISTING, 0, nullptr);
    return file != INVALID_HANDLE_VALUE && CloseHandle(file);
}

// An import's name is not Unicode. The short form of a path may do, where the volume has one.
std::optional<std::string> importable_name(const std::string& path) {
    const auto is_plain = [](const std::string& name) {
        return !name.empty() && name.size() < MAX_PATH &&
               std::ranges::all_of(name, [](unsigned char letter) { return letter < 0x80; });
    };
    if (is_plain(path)) return path;
    const std::size_t folder_end = path.rfind('\\');
    std::wstring folder(MAX_PATH, L'\0');
    const DWORD length = GetShortPathNameW(to_wide(path.substr(0, folder_end)).c_str(), folder.data(), MAX_PATH);
    if (length == 0 || length >= MAX_PATH) return std::nullopt;
    const std::string shorter = to_utf8({folder.data(), length}) + path.substr(folder_end);
    return is_plain(shorter) ? std::optional(shorter) : std::nullopt;
}

// Everything that the new import needs but its descriptor. The whole table of descriptors follows it.
template <class Thunk>
struct ImportBlock {
    Thunk names[2], addresses[2];
    WORD hint;
    char function[62], library[(MAX_PATH + 7) / 8 * 8];
    SavedDirectories saved;
};

// With no directory of import addresses, the loader makes the section of the import table writable instead.
template <class Headers>
IMAGE_DATA_DIRECTORY section_around(const Remote& memory, std::uintptr_t at, const Headers& headers, DWORD offset) {
    at += offsetof(Headers, OptionalHeader) + headers.FileHeader.SizeOfOptionalHeader;
    IMAGE_SECTION_HEADER section{};
    for (WORD left = headers.FileHeader.NumberOfSections; left > 0 && memory.read(at, section); --left) {
        if (offset - section.VirtualAddress < section.SizeOfRawData)
            return {section.VirtualAddress, section.SizeOfRawData};
        at += sizeof section;
    }
    return {};
}

template <class Headers, class Thunk>
bool add_first_import(const Remote& memory, const std::string& library) {
    const std::uintptr_t base = memory.image_base();
    IMAGE_DOS_HEADER start{};
    Headers headers{};
    if (!memory.read(base, start) || !memory.read(base + start.e_lfanew, headers)) return false;
    const std::uintptr_t headers_at = base + start.e_lfanew;
    IMAGE_DATA_DIRECTORY* directories = headers.OptionalHeader.DataDirectory;
    // The loader ignores the imports of a .NET program.
    if (headers.OptionalHeader.Magic !=
            (sizeof(Thunk) == 8 ? IMAGE_NT_OPTIONAL_HDR64_MAGIC : IMAGE_NT_OPTIONAL_HDR32_MAGIC) ||
        headers.OptionalHeader.NumberOfRvaAndSizes < IMAGE_NUMBEROF_DIRECTORY_ENTRIES ||
        directories[IMAGE_DIRECTORY_ENTRY_COM_DESCRIPTOR].VirtualAddress)
        return false;

    std::vector<IMAGE_IMPORT_DESCRIPTOR> table(1);
    const DWORD former = directories[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress;
    for (std::uintptr_t at = base + former; former; at += sizeof table[0]) {
        IMAGE_IMPORT_DESCRIPTOR each{};
        if (!memory.read(at, each)) return false;
        if (!each.Name) break;
        table.push_back(each);
    }
    table.emplace_back();

    using Block = ImportBlock<Thunk>;
    static_assert(offsetof(Block, saved) + sizeof(SavedDirectories) == sizeof(Block));
    const std::size_t table_size = table.size() * sizeof table[0];
    const std::uintptr_t place = memory.allocate_above(base, sizeof(Block) + table_size);
    if (!place) return false;
    const auto offset = [&](std::size_t in_block) { return static_cast<DWORD>(place - base + in_block); };
    Block block{.names = {offset(offsetof(Block, hint))}, .addresses = {offset(offsetof(Block, hint))}};
    std::string_view(interface_export).copy(block.function, sizeof block.function - 1);
    library.copy(block.library, sizeof block.library - 1);
    std::copy_n(directories, std::size(block.saved.entries), block.saved.entries);
    block.saved.mark = SavedDirectories::our_mark;
    table[0].OriginalFirstThunk = offset(offsetof(Block, names));
    table[0].FirstThunk = offset(offsetof(Block, addresses));
    table[0].Name = offset(offsetof(Block, library));

    if (!directories[IMAGE_DIRECTORY_ENTRY_IAT].VirtualAddress)
        directories[IMAGE_DIRECTORY_ENTRY_IAT] = section_around(memory, headers_at, headers, former);
    directories[IMAGE_DIRECTORY_ENTRY_IMPORT] = {offset(sizeof block), static_cast<DWORD>(table_size)};
    directories[IMAGE_DIRECTORY_ENTRY_BOUND_IMPORT] = {};
    return memory.write(place, &block, sizeof block) && memory.write(place + sizeof block, table.data(), table_size) &&
           memory.write(headers_at, &headers, sizeof headers);
}

// kernel32.dll has one address in all processes of one bitness. A remote thread would run the DllMain of the
// program's DLLs on the wrong thread.
bool queue_loading(const PROCESS_INFORMATION& process, const std::string& library) {
    const Remote memory(process.hProcess);
    const std::wstring path = to_wide(library);
    const std::size_t size = (path.size() + 1) * sizeof(wchar_t);
    const std::uintptr_t place = memory.allocate(0, size);
    void* load = reinterpret_cast<void*>(GetProcAddress(GetModuleHandleW(L"kernel32.dll"), "LoadLibraryW"));
    return place && memory.write(place, path.c_str(), size) &&
           QueueUserAPC(reinterpret_cast<PAPCFUNC>(load), process.hThread, place);
}

const char* bitness_of(ProcessKind kind) { return kind == ProcessKind::x64 ? "64" : "32"; }

// From win64\bin\sharecheck.dll to win32\bin\FILE, or the other way.
std::string in_build_for(ProcessKind kind, std::string own_layer, const char* file) {
    for (int level = 0; level < 3; ++level) own_layer.erase(std::min(own_layer.rfind('\\'), own_layer.size()));
    return own_layer + R"(\win)" + bitness_of(kind) + R"(\bin\)" + file;
}

// The exit status of a command that was asked to inject. No other release or program gives these by chance.
enum class Answer : std::uint8_t { injected = 64, foreign, failed };

using ClosingHandle = std::unique_ptr<void, decltype(&CloseHandle)>;

// The command fetches our two handles itself. Inheritable ones could leak into what another thread starts meanwhile.
Injected ask_other_build(const PROCESS_INFORMATION& process, ProcessKind kind, const std::string& own_layer,
                         Injection earliest) {
    constexpr DWORD patience = 60'000;
    const std::string command = in_build_for(kind, own_layer, "sharecheck.exe");
    const auto failure = [&](const std::string& what) {
        return Injected{.failure = std::string("is ") + bitness_of(kind) + "-bit, and " + command + ' ' + what};
    };
    std::string words = std::string("sharecheck.exe ") + injection_request;
    for (const ULONG number : {GetCurrentProcessId(), HandleToULong(process.hProcess), HandleToULong(process.hThread),
                               static_cast<ULONG>(earliest)})
        words += ' ' + std::to_string(number);
    std::wstring line = to_wide(words);
    // With no console, none of the program's streams, and no dialog if it is damaged.
    STARTUPINFOW startup{.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES | STARTF_FORCEOFFFEEDBACK};
    PROCESS_INFORMATION started{};
    DWORD error_mode = 0;
    SetThreadErrorMode(SEM_FAILCRITICALERRORS, &error_mode);
    const bool has_started = CreateProcessW(to_wide(command).c_str(), line.data(), nullptr, nullptr, FALSE,
                                            DETACHED_PROCESS, nullptr, nullptr, &startup, &started);
    const DWORD cause = GetLastError();
    SetThreadErrorMode(error_mode, nullptr);
    if (!has_started) return failure("does not start (error " + std::to_string(cause) + ')');
    const ClosingHandle helper(started.hProcess, CloseHandle), thread(started.hThread, CloseHandle);
    if (WaitForSingleObject(helper.get(), patience) == WAIT_TIMEOUT) {
        // It must not touch the process once that runs.
        TerminateProcess(helper.get(), static_cast<UINT>(Answer::failed));
        WaitForSingleObject(helper.get(), patience);
    }
    DWORD status = 0;
    GetExitCodeProcess(helper.get(), &status);
    if (status == static_cast<DWORD>(Answer::injected)) return {};
    if (status == static_cast<DWORD>(Answer::foreign)) return {session::Obstacle::is_foreign};
    return failure(status == static_cast<DWORD>(Answer::failed) ? "could not put the layer in"
                                                                : "is damaged, or of another release");
}

// A 32-bit build can do nothing to a 64-bit process, and a 64-bit one can only give a 32-bit process an import.
bool inject_directly(const PROCESS_INFORMATION& process, ProcessKind kind, const std::string& layer,
                     Injection earliest) {
    if (kind == ProcessKind::x64 && own_kind == ProcessKind::x86) return false;
    const Remote memory(process.hProcess);
    // A program does not start without one of its imports.
    const bool as_import = earliest == Injection::first_import && is_readable(layer);
    if (const auto name = as_import ? importable_name(layer) : std::nullopt)
        if (kind == ProcessKind::x86 ? add_first_import<IMAGE_NT_HEADERS32, DWORD>(memory, *name)
                                     : add_first_import<IMAGE_NT_HEADERS64, ULONGLONG>(memory, *name))
            return true;
    return kind == own_kind && queue_loading(process, layer);
}

ClosingHandle fetch_handle(HANDLE owner, ULONG number) {
    HANDLE ours = nullptr;
    DuplicateHandle(owner, ULongToHandle(number), GetCurrentProcess(), &ours, 0, FALSE, DUPLICATE_SAME_ACCESS);
    return {ours, CloseHandle};
}

}  // namespace

session::Ticket ticket_of(HANDLE process) {
    FILETIME created{}, unused{};
    GetProcessTimes(process, &created, &unused, &unused, &unused);
    return std::uint64_t{GetProcessId(process)} << 32 | created.dwLowDateTime;
}

MachineFacts machine_facts(HANDLE process) {
    MachineFacts facts = guest_and_native(process);
    if (facts.guest != pe_machine::none || facts.native != pe_machine::arm64) return facts;
    facts.process = process_machine(process);
    if (own_kind == ProcessKind::x64) add_image_facts(Remote(process), facts);
    return facts;
}

LayerChoice choose_layer(const std::string& own_layer, ProcessKind kind) {
    if (kind == own_kind) return {own_layer};
    const std::string path = in_build_for(kind, own_layer, "sharecheck.dll");
    if (GetFileAttributesW(to_wide(path).c_str()) != INVALID_FILE_ATTRIBUTES) return {path};
    return {.obstacle = std::string("is ") + bitness_of(kind) + "-bit, and there is no " + path};
}

Injected inject(const PROCESS_INFORMATION& process, const std::string& own_layer, Injection earliest) {
    const ProcessKind kind = process_kind(machine_facts(process.hProcess));
    if (kind == ProcessKind::foreign) return {session::Obstacle::is_foreign};
    const LayerChoice layer = choose_layer(own_layer, kind);
    if (layer.obstacle) return {.failure = layer.obstacle};
    if (inject_directly(process, kind, layer.path, earliest)) return {};
    if (kind != own_kind) return ask_other_build(process, kind, own_layer, earliest);
    const auto cause = static_cast<int>(GetLastError());
    return {.failure = "does not let the layer in: " + std::system_category().message(cause)};
}

int inject_on_request(std::span<const std::string> arguments, const std::string& own_layer) {
    ULONG numbers[4] = {};
    if (arguments.size() != std::size(numbers)) return static_cast<int>(Answer::failed);
    for (std::size_t index = 0; index < arguments.size(); ++index)
        std::from_chars(arguments[index].data(), arguments[index].data() + arguments[index].size(), numbers[index]);
    const auto [parent_id, process_number, thread_number, earliest] = numbers;
    const ClosingHandle parent(OpenProcess(PROCESS_DUP_HANDLE, FALSE, parent_id), CloseHandle);
    const ClosingHandle process = fetch_handle(parent.get(), process_number);
    const ClosingHandle thread = fetch_handle(parent.get(), thread_number);
    if (!process || !thread) return static_cast<int>(Answer::failed);
    // This build may see more of the process than its parent does.
    const ProcessKind kind = process_kind(machine_facts(process.get()));
    if (kind == ProcessKind::foreign) return static_cast<int>(Answer::foreign);
    const bool is_done = kind == own_kind && inject_directly({process.get(), thread.get()}, kind, own_layer,
                                                             static_cast<Injection>(earliest));
    return static_cast<int>(is_done ? Answer::injected : Answer::failed);
}

}  // namespace sharecheck
