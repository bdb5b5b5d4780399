#include "tools/command/launch/captures.hpp"

#include <algorithm>
#include <set>

#include "report/files.hpp"
#include "session/variables.hpp"
#include "tools/command/config/input_text.hpp"

namespace sharecheck {
namespace {

namespace fs = std::filesystem;

// Where the links lead, even if there is no file yet.
fs::path real_path(const std::string& path) {
    constexpr int most_links = 40;
    std::error_code error;
    fs::path real = fs::absolute(to_path(path));
    for (int link = 0; link < most_links && fs::is_symlink(real, error); ++link)
        real = real.parent_path() / fs::read_symlink(real);
    return real;
}

// A run that was killed leaves its parts, and they are not a later run's.
std::string part_prefix(const std::string& path) {
    static const auto run = std::chrono::steady_clock::now().time_since_epoch().count();
    return from_path(real_path(path).parent_path() / std::to_string(run)) + session::capture_mark;
}

}  // namespace

std::string capture_pattern(const std::string& path) {
    if (is_stream(path)) return from_path(fs::absolute(to_path(path)));
    return part_prefix(path) + std::string(session::capture_digits, '0');
}

void remove_earlier_capture(const std::string& path) {
    if (!is_stream(path)) remove_file(from_path(real_path(path)));
}

std::vector<std::string> gather_captures(const std::string& path) {
    if (is_stream(path)) return {path};
    const std::string prefix = part_prefix(path);
    std::error_code error;
    std::set<fs::path> parts;
    for (const fs::directory_entry& file : fs::directory_iterator(to_path(prefix).parent_path(), error))
        if (from_path(file.path()).starts_with(prefix)) parts.insert(file.path());
    std::vector<std::string> names;
    unsigned number = 0;
    for (const fs::path& part : parts) {
        fs::path name = to_path(path);
        while (fs::exists(name, error))
            name = to_path(path).replace_extension(std::to_string(++number) + from_path(to_path(path).extension()));
        fs::rename(part, real_path(from_path(name)), error);
        names.push_back(from_path(error ? part : name));
    }
    return names;
}

void list_unrecorded(const std::string& path, bool has_files, std::optional<Api> recorded, Report& report) {
    const Api other = recorded == Api::egl ? Api::glx : Api::egl;
    const bool used_other = std::ranges::any_of(report.processes, [&](const Process& process) {
        return std::ranges::count(process.timeline, other, &Event::api) > 0;
    });
    if (!has_files) report.unchecked.push_back({"apitrace recorded nothing to " + path + " (see --capture-api)"});
    if (used_other)
        report.unchecked.push_back(
            {other == Api::egl
                 ? "the capture lacks the program's EGL calls, since GLX was recorded; --capture-api egl records them"
                 : "the capture lacks the program's GLX calls, since EGL was recorded; --capture-api gl records them"});
}

}  // namespace sharecheck
