#include "tools/command/writers/source_lines.hpp"

#include <algorithm>
#include <system_error>

#include "report/escape.hpp"
#include "report/files.hpp"
#include "report/json.hpp"
#include "report/site.hpp"
#include "tools/command/config/input_text.hpp"

namespace sharecheck {
namespace {

constexpr std::size_t largest_source = std::size_t{16} << 20, most_lines_kept = 1'000'000, longest_source_line = 160;

std::string excerpt_of(std::string_view line) {
    constexpr std::string_view blanks = " \t\r\f\v";
    line.remove_prefix(std::min(line.find_first_not_of(blanks), line.size()));
    line = line.substr(0, line.find_last_not_of(blanks) + 1);
    std::size_t end = 0;
    for (std::size_t letters = 0; end < line.size() && letters < longest_source_line; ++letters)
        end += std::max<std::size_t>(utf8_length(line.substr(end)), 1);
    std::string text(line.substr(0, end));
    std::ranges::replace(text, '\t', ' ');
    return end < line.size() ? text + "..." : text;
}

// Empty for a file that is unreadable, huge or not text. One in a legacy code page keeps its bytes.
std::string source_text(const std::string& path) {
    try {
        std::string text = read_file(path, largest_source);
        if (text.size() >= largest_source) return "";
        if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) return decode_text(text, path);
        if (text.find('\0') != text.npos) return "";
        return text.starts_with("\xEF\xBB\xBF") ? text.substr(3) : text;
    } catch (const InputError&) {
        return "";
    } catch (const std::system_error&) {
        return "";
    }
}

std::vector<std::string> excerpts_of(std::string_view text) {
    std::vector<std::string> lines;
    while (!text.empty() && lines.size() < most_lines_kept) {
        const std::string_view line = text.substr(0, text.find('\n'));
        // Compilers differ on whether a carriage return alone ends a line, so the numbers beyond one are unsure.
        if (line.substr(0, line.size() - 1).find('\r') != line.npos) break;
        lines.push_back(excerpt_of(line));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
    }
    return lines;
}

}  // namespace

std::optional<FileTime> time_of(const std::string& path) {
    std::error_code error;
    if (!std::filesystem::is_regular_file(to_path(path), error)) return std::nullopt;
    const FileTime time = std::filesystem::last_write_time(to_path(path), error);
    return error ? std::nullopt : std::optional(time);
}

FileTime time_saved(const std::string& path) { return time_of(path).value_or(FileTime::clock::now()); }

void SourceLines::add_to(Violation& violation, std::optional<FileTime> saved) {
    add_to(violation.place.stack, saved);
    for (Related& related : violation.related) add_to(related.place.stack, saved);
}

void SourceLines::add_to(Stack& stack, std::optional<FileTime> saved) {
    const Frame* blamed = blamed_frame(stack);
    if (!blamed || !blamed->line || !blamed->source_line.empty()) return;
    const auto path = path_of(*blamed, saved.has_value());
    const auto written = path ? time_of(*path) : std::nullopt;
    if (!path || !written) return;
    const auto built = blamed->language.empty() ? time_of(blamed->module_path) : std::nullopt;
    if (built && *written > *built) return;
    // It has been edited or rebuilt since. The times of another checkout tell only when that was made.
    if (saved && root_.holds(*blamed) && built.value_or(*written) > *saved) return;
    const std::vector<std::string>& lines = lines_in(*path, *written);
    if (blamed->line <= lines.size()) stack[blamed - stack.data()].source_line = lines[blamed->line - 1];
}

std::optional<std::string> SourceLines::path_of(const Frame& frame, bool is_saved) const {
    std::error_code error;
    const std::filesystem::path own = to_path(frame.file);
    if (!is_saved && own.has_root_directory() && std::filesystem::exists(own, error)) return frame.file;
    // A library's file is not the repository's file of the same name.
    if (roles_of({frame}).front() != Role::own && !root_.holds(frame)) return std::nullopt;
    return root_.public_file(frame);
}

const std::vector<std::string>& SourceLines::lines_in(const std::string& path, FileTime written) {
    if (const auto known = files_.find(path); known != files_.end() && known->second.written == written)
        return known->second.lines;
    if (lines_kept_ > most_lines_kept) {
        files_.clear();
        lines_kept_ = 0;
    }
    const File& file = files_[path] = {written, excerpts_of(source_text(path))};
    lines_kept_ += file.lines.size();
    return file.lines;
}

}  // namespace sharecheck
