// The layer's files and stderr on Windows.
#include <windows.h>

#include <system_error>

#include "layer/platform.hpp"
#include "report/files.hpp"

namespace sharecheck {

std::string platform::absolute_path(const std::string& path) {
    if (path == "/dev/stdout" || path == "/dev/stderr") return path;
    std::wstring full(32768, L'\0');
    full.resize(GetFullPathNameW(to_wide(path).c_str(), static_cast<DWORD>(full.size()), full.data(), nullptr));
    return full.empty() ? path : to_utf8(full);
}

// The console is the program's, so its mode is not ours to change.
bool platform::stderr_has_colour() {
    DWORD mode = 0;
    return GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode) && (mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

void platform::write_stderr(std::string_view text) {
    const KeepErrors keep;
    HANDLE stream = GetStdHandle(STD_ERROR_HANDLE);
    DWORD mode = 0, written = 0;
    if (GetConsoleMode(stream, &mode)) {
        const std::wstring wide = to_wide(text);
        WriteConsoleW(stream, wide.data(), static_cast<DWORD>(wide.size()), &written, nullptr);
    } else if (!WriteFile(stream, text.data(), static_cast<DWORD>(text.size()), &written, nullptr)) {
        // A windowed program has no stderr, and a debugger shows this.
        OutputDebugStringW(to_wide(text).c_str());
    }
}

bool platform::write_file(const std::string& path, std::string_view content) {
    const KeepErrors keep;
    try {
        write_atomically(path, content);
        return true;
    } catch (const std::system_error&) {
        return false;
    }
}

bool platform::file_exists(const std::string& path) {
    return GetFileAttributesW(to_wide(path).c_str()) != INVALID_FILE_ATTRIBUTES;
}

void platform::make_folder(const std::string& path) { CreateDirectoryW(to_wide(path).c_str(), nullptr); }

void* platform::map_file(const std::string& path, Mapping how, std::uint64_t offset, std::size_t size) {
    const KeepErrors keep;
    HANDLE file = CreateFileW(to_wide(path).c_str(), GENERIC_READ | GENERIC_WRITE,
                              FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                              how == Mapping::create ? CREATE_NEW : OPEN_EXISTING, FILE_ATTRIBUTE_TEMPORARY, nullptr);
    if (file == INVALID_HANDLE_VALUE) return nullptr;
    // A mapping that is larger than its file makes the file grow, and fails if the disk has no room.
    const ULARGE_INTEGER start{.QuadPart = offset}, end{.QuadPart = offset + size};
    HANDLE mapping = CreateFileMappingW(file, nullptr, PAGE_READWRITE, end.HighPart, end.LowPart, nullptr);
    void* view = mapping ? MapViewOfFile(mapping, FILE_MAP_WRITE, start.HighPart, start.LowPart, size) : nullptr;
    if (mapping) CloseHandle(mapping);
    // The open handle tells the command that the journal may still grow.
    if (how != Mapping::create || !view) CloseHandle(file);
    return view;
}

}  // namespace sharecheck
