#include "tools/writers/source_root.hpp"

#include <algorithm>
#include <cctype>

#include "report/site.hpp"
#include "tools/config/input_text.hpp"

namespace sharecheck {
namespace {

namespace fs = std::filesystem;

bool has_drive(std::string_view path) { return path.size() > 2 && path[1] == ':' && path[2] == '/'; }
bool is_absolute(std::string_view path) { return path.starts_with('/') || has_drive(path); }

// A report may come from the other system, so both kinds of path are handled on both.
std::string normalised(std::string path) {
    std::ranges::replace(path, '\\', '/');
    path = from_path(to_path(path).lexically_normal());
    std::ranges::replace(path, '\\', '/');
    return path;
}

std::string as_folder(const std::string& path) { return normalised(path + '/'); }

bool lies_in(std::string_view path, std::string_view folder) {
    const auto folded = [](unsigned char letter) { return std::tolower(letter); };
    if (has_drive(folder)) return std::ranges::equal(path.substr(0, folder.size()), folder, {}, folded, folded);
    return path.starts_with(folder);
}

fs::path default_root() {
    std::error_code error;
    fs::path start = fs::current_path(error);
    for (fs::path folder = start; folder.has_relative_path(); folder = folder.parent_path())
        if (fs::exists(folder / ".git", error)) return folder;
    return start;
}

}  // namespace

SourceRoot::SourceRoot(const std::string& folder) {
    std::error_code error;
    folder_ = as_folder(folder.empty() ? from_path(default_root()) : folder);
    if (!is_absolute(folder_)) folder_ = as_folder(from_path(fs::absolute(to_path(folder_), error)));
    const fs::path real = fs::canonical(to_path(folder_), error);
    real_folder_ = error ? folder_ : as_folder(from_path(real));
}

std::optional<std::string> SourceRoot::below(const std::string& file) const {
    if (file.empty()) return std::nullopt;
    std::error_code error;
    const std::string path = normalised(file);
    if (lies_in(path, folder_)) return path.substr(folder_.size());
    if (is_absolute(path)) {
        const std::string real = normalised(from_path(fs::canonical(to_path(path), error)));
        if (!error && lies_in(real, real_folder_)) return real.substr(real_folder_.size());
    }
    return std::nullopt;
}

std::optional<std::string> SourceRoot::relative(const std::string& file) const {
    if (auto path = below(file); path || file.empty()) return path;
    std::error_code error;
    std::string path = normalised(file);
    // It was built in another checkout, or with relative paths: take the longest tail that names a file here.
    if (path.starts_with("/usr/include/") || path.starts_with("/usr/lib")) return std::nullopt;
    for (;;) {
        const bool inside = !is_absolute(path) && !path.starts_with("../");
        if (inside && fs::is_regular_file(to_path(folder_ + path), error)) return path;
        const std::size_t slash = path.find('/');
        if (slash == path.npos) return std::nullopt;
        path.erase(0, slash + 1);
    }
}

const Frame* SourceRoot::best_frame(const Stack& stack) const {
    // A tail that matches may be another project's file of the same name.
    for (const Frame& frame : stack)
        if (below(frame.file)) return &frame;
    for (const Frame& frame : stack)
        if (relative(frame.file)) return &frame;
    const Frame* blamed = blamed_frame(stack);
    return blamed && !blamed->file.empty() ? blamed : nullptr;
}

const Frame* SourceRoot::best_frame(const Violation& violation) const {
    if (const Frame* frame = best_frame(violation.place.stack)) return frame;
    for (const Related& related : violation.related)
        if (const Frame* frame = best_frame(related.place.stack)) return frame;
    return nullptr;
}

}  // namespace sharecheck
