#include "tools/command/symbols/debug_files.hpp"

#ifdef SHARECHECK_HAVE_ZLIB
#include <zlib.h>
#endif

#include <algorithm>
#include <fstream>

#include "report/site.hpp"
#include "tools/command/config/input_text.hpp"

namespace sharecheck {
namespace {

constexpr const char* system_debug_dir = "/usr/lib/debug";

std::string folder_holding(const std::string& path) {
    const std::size_t slash = path.find_last_of("/\\");
    return slash == path.npos ? "." : path.substr(0, slash);
}

// A folder of reports stands for those at any depth below it.
std::vector<std::string> folders_of_reports(const std::string& operand) {
    std::error_code error;
    std::filesystem::recursive_directory_iterator entry(to_path(operand), error), end;
    if (error) return {folder_holding(operand)};
    std::vector<std::string> folders{operand};
    for (; !error && entry != end; entry.increment(error))
        if (entry->path().extension() == ".json") folders.push_back(from_path(entry->path().parent_path()));
    return folders;
}

}  // namespace

bool DebugLink::matches([[maybe_unused]] const std::string& path) const {
#ifdef SHARECHECK_HAVE_ZLIB
    if (!is_plain_file(path)) return false;
    std::ifstream file(to_path(path), std::ios::binary);
    std::vector<char> block(1 << 16);
    uLong sum = 0;
    while (file.read(block.data(), std::ssize(block)).gcount() > 0)
        sum = crc32(sum, reinterpret_cast<const Bytef*>(block.data()), file.gcount());
    return sum == checksum;
#else
    return false;
#endif
}

bool is_plain_file(const std::string& path) {
    try {
        return std::filesystem::is_regular_file(to_path(path));
    } catch (const std::system_error&) {
        return false;
    }
}

std::string in_any_case(const std::string& folder, const std::string& relative) {
    std::string path = folder.ends_with('/') ? folder + relative : folder + '/' + relative;
#ifndef _WIN32
    if (is_plain_file(path)) return path;
    std::filesystem::path found = folder;
    for (const std::filesystem::path& part : std::filesystem::path(relative)) {
        std::error_code error;
        std::filesystem::directory_iterator entry(found, error), end;
        found /= part;
        if (std::filesystem::exists(found, error)) continue;
        while (entry != end && folded_path(entry->path().filename()) != folded_path(part)) entry.increment(error);
        if (entry == end) return path;
        found = entry->path();
    }
    path = found;
#endif
    return path;
}

DebugFolders::DebugFolders(const SymbolOptions& options) : debug_dirs_(options.debug_dirs) {
    for (const std::string& folder : debug_dirs_)
        if (std::error_code error; !std::filesystem::is_directory(to_path(folder), error))
            throw std::runtime_error("--debug-dir " + folder + " is not a folder");
    for (const std::string& operand : options.reports)
        std::ranges::move(folders_of_reports(operand), std::back_inserter(module_dirs_));
    module_dirs_.emplace_back(".");
    std::ranges::sort(module_dirs_);
    module_dirs_.erase(std::unique(module_dirs_.begin(), module_dirs_.end()), module_dirs_.end());
    module_dirs_.insert(module_dirs_.begin(), debug_dirs_.begin(), debug_dirs_.end());
}

std::vector<std::string> DebugFolders::named(const std::string& name, const std::string& module_path) const {
    const std::string home = folder_holding(module_path), file = '/' + name;
    const std::string mirrored = '/' + home + file;
    std::vector<std::string> paths{home + file, home + "/.debug" + file};
    for (const std::string& folder : debug_dirs_) paths.insert(paths.end(), {folder + file, folder + mirrored});
    paths.push_back(system_debug_dir + mirrored);
    return paths;
}

std::vector<std::string> DebugFolders::with_build_id(const std::string& build_id) const {
    if (build_id.size() < 4 || build_id.find_first_not_of("0123456789abcdef") != build_id.npos) return {};
    const std::string file = "/.build-id/" + build_id.substr(0, 2) + '/' + build_id.substr(2) + ".debug";
    std::vector<std::string> paths{system_debug_dir + file};
    for (const std::string& folder : debug_dirs_) paths.insert(paths.end() - 1, folder + file);
    return paths;
}

}  // namespace sharecheck
