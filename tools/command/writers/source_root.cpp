#include "tools/command/writers/source_root.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "report/site.hpp"
#include "tools/command/config/input_text.hpp"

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

// Every file of the machine lies under such a folder, so it is no repository.
bool is_top_of_disk(const std::string& folder) { return folder.size() == (has_drive(folder) ? 3 : 1); }

// A class knows its package and its file's name, but not the folder that the packages are in.
bool is_class_source(std::string_view file) {
    return std::ranges::any_of(std::array{".java", ".kt", ".scala", ".groovy", ".clj"},
                               [&](const char* extension) { return file.ends_with(extension); });
}

// Empty if the folder is too large to search, since a match in a part of it may not be the only one.
std::multimap<std::string, std::string> class_sources_in(const std::string& folder) {
    constexpr std::size_t most_entries = 500'000;
    std::multimap<std::string, std::string> sources;
    std::vector<std::string> folders{""};
    for (std::size_t entries = 0; !folders.empty();) {
        const std::string inner = std::move(folders.back());
        folders.pop_back();
        std::error_code error, ignored;
        for (fs::directory_iterator entry(to_path(folder + inner), error); !error && entry != fs::directory_iterator();
             entry.increment(error)) {
            if (++entries > most_entries) return {};
            const std::string name = from_path(entry->path().filename());
            if (name.starts_with('.')) continue;
            if (is_class_source(name))
                sources.emplace(name, inner + name);
            else if (!entry->is_symlink(ignored) && entry->is_directory(ignored))
                folders.push_back(inner + name + '/');
        }
    }
    return sources;
}

}  // namespace

SourceRoot::SourceRoot(const std::string& folder) {
    std::error_code error;
    folder_ = as_folder(folder.empty() ? from_path(default_root()) : folder);
    if (!is_absolute(folder_)) folder_ = as_folder(from_path(fs::absolute(to_path(folder_), error)));
    const fs::path real = fs::canonical(to_path(folder_), error);
    real_folder_ = error ? folder_ : as_folder(from_path(real));
}

std::optional<std::string> SourceRoot::real_path_below(const std::string& path) const {
    std::error_code error;
    const std::string real = normalised(from_path(fs::canonical(to_path(path), error)));
    if (error || !lies_in(real, real_folder_)) return std::nullopt;
    return real.substr(real_folder_.size());
}

std::optional<std::string> SourceRoot::below(const std::string& file) const {
    const std::string path = normalised(file);
    if (lies_in(path, folder_)) return path.substr(folder_.size());
    return is_absolute(path) ? real_path_below(path) : std::nullopt;
}

// It was built in another checkout, or with relative paths: take the longest tail that names a file here.
std::optional<std::string> SourceRoot::by_tail(const std::string& file) const {
    std::error_code error;
    std::string path = normalised(file);
    if (path.starts_with("/usr/include/") || path.starts_with("/usr/lib")) return std::nullopt;
    for (;;) {
        const bool inside = !is_absolute(path) && !path.starts_with("../");
        if (inside && fs::is_regular_file(to_path(folder_ + path), error)) return path;
        const std::size_t slash = path.find('/');
        if (slash == path.npos) return std::nullopt;
        path.erase(0, slash + 1);
    }
}

std::optional<std::string> SourceRoot::by_package(const std::string& file) const {
    if (is_top_of_disk(folder_)) return std::nullopt;
    if (!class_sources_) class_sources_ = class_sources_in(folder_);
    std::optional<std::string> match;
    for (auto [source, end] = class_sources_->equal_range(std::string(file_name_of(file))); source != end; ++source) {
        if (!('/' + source->second).ends_with('/' + file)) continue;
        if (match) return std::nullopt;
        match = source->second;
    }
    return match;
}

const SourceRoot::Location& SourceRoot::locate(const Frame& frame) const {
    const auto [known, added] = locations_.try_emplace(frame.file);
    Location& location = known->second;
    if (!added || frame.file.empty()) return location;
    location.path = below(frame.file);
    location.is_below = location.path.has_value();
    if (!location.is_below) {
        const std::string path = normalised(frame.file);
        location.path = is_class_source(path) && !is_absolute(path) ? by_package(path) : by_tail(path);
    }
    if (location.path) location.path = real_path_below(folder_ + *location.path).value_or(*location.path);
    return location;
}

std::optional<std::string> SourceRoot::relative(const Frame& frame) const { return locate(frame).path; }

std::optional<std::string> SourceRoot::public_file(const Frame& frame) const {
    const auto path = relative(frame);
    if (!path || is_top_of_disk(real_folder_)) return std::nullopt;
    const auto real = real_path_below(folder_ + *path);
    if (!real || ('/' + *real).find("/.") != real->npos) return std::nullopt;
    return real_folder_ + *real;
}

const Frame* SourceRoot::best_frame(const Stack& stack) const {
    // Installed packages may lie in the repository, and a native library that is built from it may be installed.
    const std::vector<Role> roles = roles_of(stack);
    std::vector<const Frame*> candidates;
    for (std::size_t index = 0; index < stack.size(); ++index)
        if (roles[index] == Role::own || (roles[index] == Role::library && !is_script(stack[index])))
            candidates.push_back(&stack[index]);
    // A tail that matches may be another project's file of the same name.
    for (const Frame* frame : candidates)
        if (holds(*frame)) return frame;
    for (const Frame* frame : candidates)
        if (relative(*frame)) return frame;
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
