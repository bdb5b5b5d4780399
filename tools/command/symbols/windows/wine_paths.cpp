#include "tools/command/symbols/windows/wine_paths.hpp"

#include <algorithm>
#include <cstdlib>

#include "report/site.hpp"
#include "tools/command/symbols/debug_files.hpp"

namespace sharecheck {

std::vector<std::string> local_paths_of(const std::string& windows_path) {
#ifdef _WIN32
    return {windows_path};
#else
    std::string path = windows_path;
    std::ranges::replace(path, '\\', '/');
    if (path.starts_with("//?/") || path.starts_with("/?\?/")) path.erase(0, 4);
    // Wine spells a file that lies on no drive like this.
    if (path.starts_with("unix/")) return {path.substr(4)};
    if (path.find(":/") != 1) return {path};

    const std::string drive = folded_path(path.substr(0, 2)), rest = path.substr(3);
    const char *prefix = std::getenv("WINEPREFIX"), *home = std::getenv("HOME");
    const std::string drives = (prefix ? prefix : std::string(home ? home : "") + "/.wine") + "/dosdevices/";
    std::vector<std::string> paths{in_any_case(drives + drive, rest)};
    if (drive == "z:") paths.push_back(in_any_case("/", rest));
    return paths;
#endif
}

}  // namespace sharecheck
