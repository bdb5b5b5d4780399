#include "tools/command/config/site_index.hpp"

#include <algorithm>

namespace sharecheck {
namespace {

// From the root: where the site lies, its function, which of its frames have source, and its callers.
using Path = std::vector<std::string>;

std::string sources_of(const SiteNames& names) {
    return std::to_string(2 * int{names.top_has_source} + int{names.site_has_source});
}

Path start_of(const SiteNames& names, const std::string& place, const std::string& function) {
    return {names.rule + '\n' + names.call + '\n' + place, function};
}

// Two sites with source meet under their file. A site without meets any other under their module.
std::vector<Path> starts_for_filing(const SiteNames& names) {
    if (names.file.empty()) return {start_of(names, "no source in " + names.top_module, names.function)};
    std::vector<Path> starts{start_of(names, "file " + names.file, names.function)};
    for (const std::string& function : names.top_functions)
        starts.push_back(start_of(names, "source in " + names.top_module, function));
    return starts;
}

std::vector<Path> starts_for_search(const SiteNames& names) {
    std::vector<Path> starts{
        start_of(names, names.file.empty() ? "source in " + names.top_module : "file " + names.file, names.function)};
    for (const std::string& function : names.has_stack ? names.top_functions : Path{""})
        starts.push_back(start_of(names, "no source in " + names.top_module, function));
    return starts;
}

// Callers are compared only between sites that have source for the same frames.
Path continued(Path path, const SiteNames& names, const std::string& sources) {
    path.push_back(sources);
    if (sources == sources_of(names)) path.insert(path.end(), names.site_functions.begin(), names.site_functions.end());
    return path;
}

}  // namespace

std::size_t SiteIndex::add(const SiteNames& names) {
    const auto [known, is_new] = numbers_.try_emplace(names, names_.size());
    if (!is_new) return known->second;
    names_.push_back(&known->first);
    for (const Path& start : starts_for_filing(names)) {
        std::size_t node = 0;
        for (const std::string& name : continued(start, names, sources_of(names))) {
            node = nodes_[node].branches.try_emplace(name, nodes_.size()).first->second;
            if (node == nodes_.size()) nodes_.emplace_back();
        }
        nodes_[node].filed.push_back(known->second);
    }
    return known->second;
}

// The names beyond the end of a path are unknown too.
void SiteIndex::search(std::size_t node, std::span<const std::string> path, std::vector<std::size_t>& found) const {
    const auto& [branches, filed] = nodes_[node];
    found.insert(found.end(), filed.begin(), filed.end());
    const std::span rest = path.subspan(path.empty() ? 0 : 1);
    if (path.empty() || path.front().empty()) {
        for (const auto& [name, next] : branches) search(next, rest, found);
        return;
    }
    for (const std::string& name : {path.front(), std::string()})
        if (const auto branch = branches.find(name); branch != branches.end()) search(branch->second, rest, found);
}

std::vector<std::size_t> SiteIndex::like(const SiteNames& names) const {
    std::vector<std::size_t> found;
    for (const Path& start : starts_for_search(names))
        for (const char* sources : {"0", "1", "2", "3"}) search(0, continued(start, names, sources), found);
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    std::erase_if(found, [&](std::size_t number) { return !can_be_same(*names_[number], names); });
    return found;
}

}  // namespace sharecheck
