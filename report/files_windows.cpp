#include <windows.h>

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <system_error>

#include "report/files.hpp"

namespace sharecheck {
namespace {

[[noreturn]] void fail(const char* verb, const std::string& path, DWORD error = GetLastError()) {
    throw std::system_error(static_cast<int>(error), std::system_category(),
                            std::string("cannot ") + verb + ' ' + path);
}

using File = std::unique_ptr<void, decltype(&CloseHandle)>;

File open_file(const std::wstring& path, DWORD access, DWORD disposition, DWORD flags = FILE_ATTRIBUTE_NORMAL) {
    HANDLE handle = CreateFileW(path.c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                                disposition, flags, nullptr);
    return {handle == INVALID_HANDLE_VALUE ? nullptr : handle, CloseHandle};
}

bool write_piece(HANDLE file, std::string_view content) {
    while (!content.empty()) {
        DWORD written = 0;
        const auto length = static_cast<DWORD>(std::min<std::size_t>(content.size(), 1 << 20));
        if (!WriteFile(file, content.data(), length, &written, nullptr)) return false;
        content.remove_prefix(written);
    }
    return true;
}

// Leaves the cause of a failure as the last error.
bool write_all(HANDLE file, const Content& content) {
    std::optional<DWORD> error;
    content([&](std::string_view piece) {
        if (!error && !write_piece(file, piece)) error = GetLastError();
    });
    if (error) SetLastError(*error);
    return !error;
}

// The POSIX names work here too, so that one CI script serves both systems.
HANDLE standard_stream(const std::string& path) {
    if (path == "/dev/stdout") return GetStdHandle(STD_OUTPUT_HANDLE);
    return path == "/dev/stderr" ? GetStdHandle(STD_ERROR_HANDLE) : nullptr;
}

// NUL, CON and named pipes.
bool is_device(const std::wstring& path) {
    std::array<wchar_t, MAX_PATH> full{};
    GetFullPathNameW(path.c_str(), full.size(), full.data(), nullptr);
    return std::wstring_view(full.data()).starts_with(L"\\\\.\\");
}

std::wstring follow_link(const std::wstring& path) {
    const DWORD attributes = GetFileAttributesW(path.c_str());
    if (attributes == INVALID_FILE_ATTRIBUTES || !(attributes & FILE_ATTRIBUTE_REPARSE_POINT)) return path;
    const File file = open_file(path, 0, OPEN_EXISTING);
    std::wstring target(32768, L'\0');
    target.resize(file ? GetFinalPathNameByHandleW(file.get(), target.data(), target.size(), 0) : 0);
    return target.empty() ? path : target;
}

std::wstring temporary_beside(const std::wstring& path) {
    return path + L'.' + std::to_wstring(GetCurrentThreadId()) + L".tmp";
}

}  // namespace

std::wstring to_wide(std::string_view utf8) {
    std::wstring wide(utf8.size(), L'\0');
    const auto size = static_cast<int>(utf8.size());
    wide.resize(MultiByteToWideChar(CP_UTF8, 0, utf8.data(), size, wide.data(), size));
    return wide;
}

std::string to_utf8(std::wstring_view wide) {
    std::string utf8(wide.size() * 3, '\0');
    utf8.resize(WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()), utf8.data(),
                                    static_cast<int>(utf8.size()), nullptr, nullptr));
    return utf8;
}

void overwrite_file(const std::string& path, const Content& content) {
    const File file = open_file(to_wide(path), GENERIC_WRITE, TRUNCATE_EXISTING);
    if (!file || !write_all(file.get(), content)) fail("write", path);
}

void remove_file(const std::string& path) { DeleteFileW(to_wide(path).c_str()); }

void write_atomically(const std::string& path, const Content& content) {
    if (HANDLE stream = standard_stream(path)) {
        if (!write_all(stream, content)) fail("write", path);
        return;
    }
    if (is_device(to_wide(path))) {
        const File device = open_file(to_wide(path), GENERIC_WRITE, OPEN_EXISTING);
        if (!device || !write_all(device.get(), content)) fail("write", path);
        return;
    }
    const std::wstring target = follow_link(to_wide(path));
    const std::wstring temporary = temporary_beside(target);
    File file = open_file(temporary, GENERIC_WRITE, CREATE_ALWAYS);
    if (!file) fail("write", path);
    DWORD error = write_all(file.get(), content) ? ERROR_SUCCESS : GetLastError();
    file.reset();
    if (error == ERROR_SUCCESS) {
        if (MoveFileExW(temporary.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING)) return;
        error = GetLastError();
    }
    DeleteFileW(temporary.c_str());
    fail("write", path, error);
}

bool is_special_file(const std::string& path) {
    if (is_device(to_wide(path))) return true;
    const DWORD attributes = GetFileAttributesW(to_wide(path).c_str());
    return attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY);
}

void check_writable(const std::string& path) {
    if (standard_stream(path) || is_device(to_wide(path))) return;
    const std::wstring target = follow_link(to_wide(path));
    const DWORD attributes = GetFileAttributesW(target.c_str());
    if (attributes != INVALID_FILE_ATTRIBUTES && (attributes & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_READONLY)))
        fail("write", path, ERROR_ACCESS_DENIED);
    if (!open_file(temporary_beside(target), GENERIC_WRITE, CREATE_ALWAYS, FILE_FLAG_DELETE_ON_CLOSE))
        fail("write", path);
}

std::string read_file(const std::string& path, std::size_t enough) {
    const File file = open_file(to_wide(path), GENERIC_READ, OPEN_EXISTING);
    if (!file) fail("read", path);
    std::string content;
    std::array<char, 16384> block{};
    for (;;) {
        if (content.size() >= enough) return content;
        DWORD length = 0;
        if (!ReadFile(file.get(), block.data(), block.size(), &length, nullptr) && GetLastError() != ERROR_BROKEN_PIPE)
            fail("read", path);
        if (length == 0) return content;
        content.append(block.data(), length);
    }
}

}  // namespace sharecheck
