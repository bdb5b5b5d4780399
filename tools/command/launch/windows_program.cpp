#include "tools/command/launch/windows_program.hpp"

#include <fstream>

#include "report/files.hpp"
#include "tools/command/config/input_text.hpp"

namespace sharecheck {
namespace {

// Backslashes are special only before a quotation mark. The command prompt's operators are quoted for batch files.
std::string quoted_argument(const std::string& word, bool is_program) {
    const bool has_separator = is_program && word.find_first_of(",;=()") != std::string::npos;
    if (!word.empty() && !has_separator && word.find_first_of(" \t\n\v\"&|<>^") == std::string::npos) return word;
    std::string quoted = "\"";
    std::size_t backslashes = 0;
    for (const char letter : word) {
        if (letter == '"') quoted.append(backslashes + 1, '\\');
        backslashes = letter == '\\' ? backslashes + 1 : 0;
        quoted += letter;
    }
    return quoted.append(backslashes, '\\') + '"';
}

}  // namespace

std::optional<IMAGE_NT_HEADERS> read_headers(const std::string& path) {
    std::ifstream file(to_path(path), std::ios::binary);
    IMAGE_DOS_HEADER start{};
    IMAGE_NT_HEADERS headers{};
    file.read(reinterpret_cast<char*>(&start), sizeof start);
    file.seekg(start.e_lfanew).read(reinterpret_cast<char*>(&headers), sizeof headers);
    const bool valid = file && start.e_magic == IMAGE_DOS_SIGNATURE && headers.Signature == IMAGE_NT_SIGNATURE;
    return valid ? std::optional(headers) : std::nullopt;
}

std::string search_program(const std::string& name) {
    const wchar_t* listed = _wgetenv(L"PATH");
    const std::wstring folders = L".;" + std::wstring(listed ? listed : L"");
    std::wstring path(32768, L'\0');
    for (const char* extension : {"", ".exe", ".com", ".bat", ".cmd"}) {
        if (!*extension && !to_path(name).has_extension()) continue;
        const DWORD length = SearchPathW(folders.c_str(), to_wide(name + extension).c_str(), nullptr,
                                         static_cast<DWORD>(path.size()), path.data(), nullptr);
        if (length > 0 && length < path.size()) return to_utf8({path.data(), length});
    }
    return {};
}

std::string command_line_of(const std::vector<std::string>& words) {
    std::string line;
    for (const std::string& word : words) line += (line.empty() ? "" : " ") + quoted_argument(word, line.empty());
    return line;
}

}  // namespace sharecheck
