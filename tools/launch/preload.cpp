#include "tools/launch/preload.hpp"

#include <unistd.h>

#include <cstdlib>

#include "layer/journal_format.hpp"
#include "tools/command/console.hpp"
#include "tools/launch/captures.hpp"

namespace sharecheck {
namespace {

namespace fs = std::filesystem;

std::optional<fs::path> first_existing(const fs::path& folder, std::initializer_list<const char*> places,
                                       const std::string& name) {
    for (const char* place : places)
        if (const fs::path file = folder / place / name; fs::exists(file)) return fs::canonical(file);
    return std::nullopt;
}

fs::path find_layer() {
    const fs::path folder = fs::read_symlink("/proc/self/exe").parent_path();
    // Installed, and in the build folder.
    if (auto layer = first_existing(folder, {"../lib", "../layer/linux"}, "libsharecheck.so")) return *layer;
    throw UsageError("the layer is missing: there is no " + (folder.parent_path() / "lib/libsharecheck.so").string());
}

fs::path find_tracer(const std::string& api) {
    const std::string command = find_program("apitrace");
    if (command.empty()) throw UsageError("--capture needs apitrace, which is not on the PATH");
    const std::string name = api == "egl" ? "egltrace.so" : "glxtrace.so";
    const auto places = {"../lib/x86_64-linux-gnu/apitrace/wrappers", "../lib64/apitrace/wrappers",
                         "../lib/apitrace/wrappers", "wrappers"};
    if (auto tracer = first_existing(fs::canonical(command).parent_path(), places, name)) return *tracer;
    throw UsageError("--capture needs apitrace's " + name + ", which is not installed beside " + command);
}

std::string guess_api(const ElfProgram& program) {
    if (program.imports_egl != program.imports_glx) return program.imports_egl ? "egl" : "gl";
    // The wrong tracer records nothing, and may end the program.
    const bool has_x = std::getenv("DISPLAY") != nullptr;
    write_to(Stream::err, has_x
                              ? "sharecheck: recording GLX, since DISPLAY is set; --capture-api egl records EGL\n"
                              : "sharecheck: recording EGL, since DISPLAY is not set; --capture-api gl records GLX\n");
    return has_x ? "gl" : "egl";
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

}  // namespace

std::map<std::string, std::string> preload_environment(const RunOptions& options, const ElfProgram& program,
                                                       const fs::path& session) {
    std::map<std::string, std::string> variables{
        {journal::session_variable, session},
        {journal::launcher_variable, std::to_string(getpid())},
        // AddressSanitizer insists on coming first because of malloc, which the layer does not hook.
        {"ASAN_OPTIONS", ahead_of_inherited("ASAN_OPTIONS", "verify_asan_link_order=0")},
    };
    // The layer comes first, so that it sees the program's calls and not the other tools'.
    std::string libraries = preloadable(find_layer(), session);
    if (!options.capture.empty()) {
        libraries +=
            ":" +
            preloadable(find_tracer(options.capture_api.empty() ? guess_api(program) : options.capture_api), session);
        variables[journal::capture_variable] = capture_pattern(options.capture);
    }
    variables["LD_PRELOAD"] = ahead_of_inherited("LD_PRELOAD", libraries);
    return variables;
}

}  // namespace sharecheck
