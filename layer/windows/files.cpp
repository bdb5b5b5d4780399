// The layer's files and stderr on Windows.
#include <windows.h>

#include "layer/platform.hpp"
#include "report/escape.hpp"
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
    const std::string shown = without_log_marks(text);
    text = shown;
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

bool platform::file_exists(const std::string& path) {
    return GetFileAttributesW(to_wide(path).c_str()) != INVALID_FILE_ATTRIBUTES;
}

session::File platform::open_session(const session::Address& address) {
    session::File file = session::File::open(address.path.data());
    return file.is_session(address.id) ? std::move(file) : session::File();
}

}  // namespace sharecheck
