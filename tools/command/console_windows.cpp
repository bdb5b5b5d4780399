#include <windows.h>
// After windows.h, which it needs.
#include <shellapi.h>

#include <cstdlib>
#include <memory>
#include <set>

#include "report/escape.hpp"
#include "report/files.hpp"
#include "tools/command/console.hpp"

namespace sharecheck {
namespace {

bool out_of_room = false;

HANDLE handle_of(Stream stream) {
    constexpr DWORD names[] = {STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE};
    return GetStdHandle(names[static_cast<int>(stream)]);
}

}  // namespace

// Windows reports a closed or broken stream as an error of the write, and never reuses its handle for a file.
void guard_streams() {}

std::vector<std::string> command_arguments(int, char**) {
    int count = 0;
    const std::unique_ptr<wchar_t*, decltype(&LocalFree)> wide(CommandLineToArgvW(GetCommandLineW(), &count),
                                                               LocalFree);
    std::vector<std::string> arguments;
    for (int index = 1; index < count; ++index) arguments.push_back(to_utf8(wide.get()[index]));
    return arguments;
}

std::vector<std::string> expand_wildcards(std::vector<std::string> files) {
    std::vector<std::string> expanded;
    for (std::string& file : files) {
        const std::string folder = file.substr(0, file.find_last_of("/\\:") + 1);
        std::set<std::string> matches;
        WIN32_FIND_DATAW found{};
        HANDLE search = file.find_first_of("*?", folder.size()) == std::string::npos
                            ? INVALID_HANDLE_VALUE
                            : FindFirstFileW(to_wide(file).c_str(), &found);
        if (search != INVALID_HANDLE_VALUE) {
            do {
                if (!(found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY))
                    matches.insert(folder + to_utf8(found.cFileName));
            } while (FindNextFileW(search, &found));
            FindClose(search);
        }
        if (matches.empty()) expanded.push_back(std::move(file));
        expanded.insert(expanded.end(), matches.begin(), matches.end());
    }
    return expanded;
}

bool is_terminal(Stream stream) {
    DWORD mode = 0;
    return GetConsoleMode(handle_of(stream), &mode);
}

bool wants_colour(Stream stream) {
    const char* no_colour = std::getenv("NO_COLOR");
    DWORD mode = 0;
    if ((no_colour && *no_colour) || !GetConsoleMode(handle_of(stream), &mode)) return false;
    return SetConsoleMode(handle_of(stream), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

void write_to(Stream stream, std::string_view text) {
    const std::string shown = without_log_marks(text);
    HANDLE handle = handle_of(stream);
    DWORD mode = 0, written = 0;
    if (GetConsoleMode(handle, &mode)) {
        const std::wstring wide = to_wide(shown);
        WriteConsoleW(handle, wide.data(), static_cast<DWORD>(wide.size()), &written, nullptr);
    } else if (!WriteFile(handle, shown.data(), static_cast<DWORD>(shown.size()), &written, nullptr)) {
        if (stream == Stream::out && GetLastError() == ERROR_DISK_FULL) out_of_room = true;
    }
}

bool stdout_ran_out_of_room() { return out_of_room; }

}  // namespace sharecheck
