#include "layer/windows/injection.hpp"

#include <winternl.h>

#include <algorithm>
#include <cstring>
#include <system_error>
#include <vector>

#include "report/files.hpp"

namespace sharecheck {
namespace {

constexpr bool is_64_bit = sizeof(void*) == 8;
constexpr WORD own_machine = is_64_bit ? IMAGE_FILE_MACHINE_AMD64 : IMAGE_FILE_MACHINE_I386;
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

bool runs_as_32_bit(HANDLE process) {
    const auto is_emulated = [](HANDLE each) {
        BOOL emulated = FALSE;
        return IsWow64Process(each, &emulated) && emulated;
    };
    return is_emulated(process) || (!is_64_bit && !is_emulated(GetCurrentProcess()));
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

}  // namespace

session::Ticket ticket_of(HANDLE process) {
    FILETIME created{}, unused{};
    GetProcessTimes(process, &created, &unused, &unused, &unused);
    return std::uint64_t{GetProcessId(process)} << 32 | created.dwLowDateTime;
}

LayerChoice choose_layer(const std::string& own_layer, WORD machine) {
    if (machine == own_machine) return {own_layer};
    if (machine == IMAGE_FILE_MACHINE_AMD64)
        return {.obstacle = "is 64-bit and its parent is 32-bit; start it with the sharecheck.exe of win64"};
    if (machine != IMAGE_FILE_MACHINE_I386) return {.obstacle = "is for a processor other than x86"};
    // From win64\bin\sharecheck.dll.
    std::string path = own_layer;
    for (int level = 0; level < 3; ++level) path.erase(std::min(path.rfind('\\'), path.size()));
    path += R"(\win32\bin\sharecheck.dll)";
    if (GetFileAttributesW(to_wide(path).c_str()) != INVALID_FILE_ATTRIBUTES) return {path};
    return {.obstacle = "is 32-bit, and there is no " + path};
}

std::optional<std::string> inject(const PROCESS_INFORMATION& process, const std::string& own_layer,
                                  Injection earliest) {
    const bool narrow = runs_as_32_bit(process.hProcess);
    const LayerChoice layer = choose_layer(own_layer, narrow ? IMAGE_FILE_MACHINE_I386 : IMAGE_FILE_MACHINE_AMD64);
    if (layer.obstacle) return layer.obstacle;
    const Remote memory(process.hProcess);
    // A program does not start without one of its imports.
    const bool as_import = earliest == Injection::first_import && is_readable(layer.path);
    if (const auto name = as_import ? importable_name(layer.path) : std::nullopt)
        if (narrow ? add_first_import<IMAGE_NT_HEADERS32, DWORD>(memory, *name)
                   : add_first_import<IMAGE_NT_HEADERS64, ULONGLONG>(memory, *name))
            return std::nullopt;
    if (narrow == is_64_bit) return "is 32-bit and takes no import; start it with the sharecheck.exe of win32";
    if (queue_loading(process, layer.path)) return std::nullopt;
    return "does not let the layer in: " + std::system_category().message(static_cast<int>(GetLastError()));
}

}  // namespace sharecheck
