#include "tools/launch/preload.hpp"

#include <cstdlib>

#include "session/variables.hpp"
#include "tools/command/console.hpp"
#include "tools/launch/captures.hpp"
#include "tools/launch/elf_program.hpp"

namespace sharecheck {
namespace {

namespace fs = std::filesystem;

std::optional<fs::path> first_existing(const fs::path& folder, std::initializer_list<const char*> places,
                                       const std::string& name) {
    for (const char* place : places)
        if (const fs::path file = folder / place / name; fs::exists(file)) return fs::canonical(folder / place) / name;
    return std::nullopt;
}

fs::path find_layer() {
    const fs::path folder = fs::read_symlink("/proc/self/exe").parent_path();
    // Installed, and in the build folder.
    if (auto layer = first_existing(folder, {"../lib", "../layer/linux"}, "libsharecheck.so")) return *layer;
    throw UsageError("the layer is missing: there is no " + (folder.parent_path() / "lib/libsharecheck.so").string());
}

fs::path find_tracer(Api api) {
    const std::string command = find_program("apitrace");
    if (command.empty()) throw UsageError("--capture needs apitrace, which is not on the PATH");
    const std::string name = api == Api::egl ? "egltrace.so" : "glxtrace.so";
    const auto places = {"../lib/x86_64-linux-gnu/apitrace/wrappers", "../lib64/apitrace/wrappers",
                         "../lib/apitrace/wrappers", "wrappers"};
    if (auto tracer = first_existing(fs::canonical(command).parent_path(), places, name)) return *tracer;
    throw UsageError("--capture needs apitrace's " + name + ", which is not installed beside " + command);
}

// LD_PRELOAD splits at spaces and colons, and has no way to quote them.
std::string preloadable(const fs::path& library, const fs::path& session) {
    const auto is_plain = [](const fs::path& path) { return path.string().find_first_of(" :$") == std::string::npos; };
    if (is_plain(library)) return library;
    const fs::path link = session / library.filename();
    if (!is_plain(link))
        throw UsageError("LD_PRELOAD cannot name " + library.string() +
                         "; set TMPDIR to a folder with no space or colon in its path");
    fs::create_symlink(library, link);
    return link;
}

std::string ahead_of_inherited(const char* variable, const std::string& value) {
    const char* inherited = std::getenv(variable);
    return inherited && *inherited ? value + ":" + inherited : value;
}

// A run around this one may have another copy of the layer, and ours reports to both.
std::string inherited_preloads() {
    const char* inherited = std::getenv("LD_PRELOAD");
    std::string kept;
    for (std::string_view rest = inherited ? inherited : ""; !rest.empty();)
        if (const std::string_view library = session::take_item(rest, ": "); !session::names_layer(library))
            kept.append(":").append(library);
    return kept;
}

}  // namespace

Api choose_recorded_api(const RunOptions& options, const std::string& binary) {
    if (!options.capture_api.empty()) return options.capture_api == "egl" ? Api::egl : Api::glx;
    if (const bool egl = imports(binary, "egl"); egl != imports(binary, "glX")) return egl ? Api::egl : Api::glx;
    // The wrong tracer records nothing, and may end the program.
    const bool has_x = std::getenv("DISPLAY") != nullptr;
    write_to(Stream::err, has_x
                              ? "sharecheck: recording GLX, since DISPLAY is set; --capture-api egl records EGL\n"
                              : "sharecheck: recording EGL, since DISPLAY is not set; --capture-api gl records GLX\n");
    return has_x ? Api::glx : Api::egl;
}

std::map<std::string, std::string> preload_environment(const RunOptions& options, std::optional<Api> recorded,
                                                       const Session& session) {
    std::map<std::string, std::string> variables{
        {session::variable, session.variable_value()},
        {"ASAN_OPTIONS", ahead_of_inherited("ASAN_OPTIONS", std::string(session::asan_option))},
    };
    // The layer comes first, so that it sees the program's calls and not the other tools'.
    std::string libraries = preloadable(find_layer(), session.folder());
    if (recorded) {
        libraries += ":" + preloadable(find_tracer(*recorded), session.folder());
        variables[session::capture_variable] = capture_pattern(options.capture);
    }
    variables["LD_PRELOAD"] = libraries + inherited_preloads();
    return variables;
}

}  // namespace sharecheck
