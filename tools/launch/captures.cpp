#include "tools/launch/captures.hpp"

#include <set>

#include "layer/journal_format.hpp"
#include "tools/config/input_text.hpp"

namespace sharecheck {
namespace {

namespace fs = std::filesystem;

// A pipe or a device takes the calls as they come.
bool is_stream(const std::string& path) {
    std::error_code error;
    return path.starts_with("/dev/std") || path.starts_with("/dev/fd/") || fs::is_other(to_path(path), error);
}

// A run that was killed leaves its parts, and they are not a later run's.
std::string part_prefix(const std::string& path) {
    static const auto run = std::chrono::steady_clock::now().time_since_epoch().count();
    return from_path(fs::absolute(to_path(path))) + '.' + std::to_string(run) + journal::capture_mark;
}

}  // namespace

std::string capture_pattern(const std::string& path) {
    if (is_stream(path)) return from_path(fs::absolute(to_path(path)));
    return part_prefix(path) + std::string(journal::capture_digits, '0');
}

std::vector<std::string> gather_captures(const std::string& path) {
    if (is_stream(path)) return {path};
    const std::string prefix = part_prefix(path);
    std::error_code error;
    std::set<fs::path> parts;
    for (const fs::directory_entry& file : fs::directory_iterator(to_path(prefix).parent_path(), error))
        if (from_path(file.path()).starts_with(prefix)) parts.insert(file.path());
    // If this run recorded nothing, an earlier run's capture must not pass for its own.
    fs::remove(to_path(path), error);
    std::vector<std::string> names;
    unsigned number = 0;
    for (const fs::path& part : parts) {
        fs::path name = to_path(path);
        while (fs::exists(name, error))
            name = to_path(path).replace_extension(std::to_string(++number) + from_path(to_path(path).extension()));
        fs::rename(part, name, error);
        names.push_back(from_path(error ? part : name));
    }
    return names;
}

}  // namespace sharecheck
