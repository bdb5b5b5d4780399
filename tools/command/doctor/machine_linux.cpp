#include <fmt/format.h>
#include <pwd.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <system_error>

#include "report/files.hpp"
#include "report/site.hpp"
#include "session/variables.hpp"
#include "tools/command/doctor/machine.hpp"
#include "tools/command/launch/session.hpp"

namespace sharecheck::doctor {
namespace {

// From a file of "name=value" or "name : value" lines. Empty when it has none.
std::string value_in(const char* path, std::string_view name) {
    std::string text;
    try {
        text = read_file(path);
    } catch (const std::system_error&) {
        return {};
    }
    for (std::string_view rest = text; !rest.empty();) {
        std::string_view line = session::take_item(rest, "\n");
        if (!line.starts_with(name)) continue;
        line.remove_prefix(std::min(line.find_first_not_of(" \t:=\"", name.size()), line.size()));
        return std::string(session::take_item(line, "\""));
    }
    return {};
}

std::string c_library() {
    char text[64] = {};
    return confstr(_CS_GNU_LIBC_VERSION, text, sizeof text) > 0 ? text : "unknown";
}

std::string desktop() {
    const bool has_x = !environment_variable("DISPLAY").empty();
    if (environment_variable("WAYLAND_DISPLAY").empty()) return has_x ? "X11" : "none";
    return has_x ? "Wayland and X11" : "Wayland";
}

// An overlay or another tool may stand between the program and the driver.
std::string preloaded() {
    const std::string list = environment_variable("LD_PRELOAD");
    std::vector<std::string_view> names;
    for (std::string_view rest = list; !rest.empty();)
        if (const std::string_view path = session::take_item(rest, ": "); !path.empty())
            names.push_back(file_name_of(path));
    return names.empty() ? "nothing" : fmt::format("{}", fmt::join(names, ", "));
}

}  // namespace

std::vector<MachineFact> describe_machine() {
    utsname kernel{};
    uname(&kernel);
    const std::string release = value_in("/etc/os-release", "PRETTY_NAME");
    const std::string model = value_in("/proc/cpuinfo", "model name");
    return {{"system", fmt::format("{}{}Linux {}", release, release.empty() ? "" : ", ", kernel.release)},
            {"processor", kernel.machine + (model.empty() ? "" : ", " + model)},
            {"C library", c_library()},
            {"desktop", desktop()},
            {"preloaded", preloaded()}};
}

Identity find_identity() {
    Identity identity{{environment_variable("HOME")}};
    for (const char* name : {"USER", "LOGNAME", "SUDO_USER"}) identity.user_names.push_back(environment_variable(name));
    if (const passwd* account = getpwuid(getuid())) {
        identity.homes.emplace_back(account->pw_dir);
        identity.user_names.emplace_back(account->pw_name);
    }
    return identity;
}

}  // namespace sharecheck::doctor
