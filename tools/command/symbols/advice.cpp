#include "tools/command/symbols/advice.hpp"

#include <fmt/format.h>

#include "report/site.hpp"
#include "tools/command/symbols/windows/pe_module.hpp"

namespace sharecheck {
namespace {

#ifdef _WIN32
constexpr bool command_is_for_windows = true;
#else
constexpr bool command_is_for_windows = false;
#endif

bool comes_in_a_package(const std::string& path) {
    return path.starts_with("/usr/lib") || path.starts_with("/lib") || path.starts_with("/usr/bin/") ||
           path.starts_with("/bin/");
}

std::string remedy(const Frame& frame, const Lack& lack, bool servers_were_asked) {
    using Kind = Lack::Kind;
    const bool of_windows = is_of_windows(frame);
    if (command_is_for_windows && !of_windows) return "run `sharecheck report` on Linux, where it was built";
    if (folded_path(frame.module_path).find(":/windows/") == 1)
        return "it is part of Windows, so build the program that calls it with -g, or with a PDB";
    if (lack.kind == Kind::module)
        return fmt::format("{} is gone or unreadable; pass --debug-dir with a folder that holds a copy",
                           frame.module_path);
    if (lack.kind == Kind::same_build)
        return "it was rebuilt after it ran; run it again, or pass --debug-dir with a folder that holds the old build";
    if (lack.kind == Kind::pdb && !command_is_for_windows)
        return fmt::format("they are in {}, so run `sharecheck.exe report`, which reads PDBs", lack.file);
    if (comes_in_a_package(frame.module_path))
        return servers_were_asked ? "install its debug package" : "install its debug package, or pass --debuginfod";
    if (!lack.file.empty())
        return fmt::format("keep the {} of this build beside it, or pass --debug-dir with its folder", lack.file);
    return of_windows ? "build it with -g and do not strip it, or keep its PDB beside it"
                      : "build it with -g and do not strip it";
}

}  // namespace

std::string symbol_advice(const Frame& frame, const Lack& lack, const std::optional<std::string>& server_trouble) {
    std::string text = fmt::format("no {} for {}: {}", frame.function.empty() ? "symbols" : "source lines",
                                   frame.module, remedy(frame, lack, server_trouble.has_value()));
    if (server_trouble && !is_of_windows(frame) && !frame.build_id.empty())
        text += server_trouble->empty() ? " (debuginfod does not have it)"
                                        : " (debuginfod failed: " + *server_trouble + ')';
    return text;
}

}  // namespace sharecheck
