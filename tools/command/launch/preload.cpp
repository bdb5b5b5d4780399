#include "tools/command/launch/preload.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "session/executable.hpp"
#include "session/variables.hpp"
#include "tools/command/console.hpp"
#include "tools/command/launch/captures.hpp"
#include "tools/command/launch/child.hpp"
#include "tools/command/launch/elf_program.hpp"

namespace sharecheck {
namespace {

namespace fs = std::filesystem;

using session::Processor;

std::optional<fs::path> find_library(const fs::path& folder, std::initializer_list<std::string> places,
                                     std::string_view name, Processor processor) {
    for (const std::string& place : places)
        if (session::processor_of((folder / place / name).c_str()) == processor)
            return fs::canonical(folder / place) / name;
    return std::nullopt;
}

fs::path find_tracer(Api api, Processor processor) {
    const std::string command = find_program("apitrace"), triplet = session::names_of(processor).triplet;
    if (command.empty()) throw UsageError("--capture needs apitrace, which is not on the PATH");
    const std::string name = api == Api::egl ? "egltrace.so" : "glxtrace.so";
    if (auto tracer = find_library(fs::canonical(command).parent_path(),
                                   {"../lib/" + triplet + "/apitrace/wrappers", "../lib64/apitrace/wrappers",
                                    "../lib32/apitrace/wrappers", "../lib/apitrace/wrappers", "wrappers"},
                                   name, processor))
        return *tracer;
    throw UsageError("--capture needs apitrace's " + name + " for " + triplet + ", which is not installed beside " +
                     command);
}

// LD_PRELOAD splits at spaces and colons, and has no way to quote them.
std::string preloadable(const fs::path& library, const fs::path& link_folder) {
    const auto is_plain = [](const fs::path& path) { return path.string().find_first_of(" :$") == std::string::npos; };
    if (is_plain(library)) return library;
    const fs::path link = link_folder / library.filename();
    if (!is_plain(link))
        throw UsageError("LD_PRELOAD cannot name " + library.string() +
                         "; set TMPDIR to a folder with no space or colon in its path");
    fs::create_directory(link_folder);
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

void find_layers(const Session& session) {
    const fs::path folder = own_program().parent_path();
    for (const session::ProcessorNames& names : session::processors) {
        const std::string build = names.build;
        // Installed and in the build folder; for another processor, in a package and beside either of those.
        const auto layer = find_library(folder,
                                        {"../lib", "../layer/linux", "../lib/sharecheck/" + build,
                                         "../../" + build + "/lib", "../../" + build + "/layer/linux"},
                                        session::layer_file_name, names.processor);
        if (layer)
            preloadable(*layer, session.folder() / build)
                .copy(session.layers()[names.processor], session::LayerPaths::room - 1);
        else if (names.processor == session::own_processor)
            throw UsageError("the layer is missing: there is no usable " +
                             (folder.parent_path() / "lib/libsharecheck.so").string());
    }
}

std::map<std::string, std::string> preload_environment(const RunOptions& options, std::optional<Api> recorded,
                                                       Processor processor, const Session& session) {
    // A program that has no layer may yet start one that has.
    if (!*session.layers()[processor]) processor = session::own_processor;
    std::map<std::string, std::string> variables{
        {session::variable, session.variable_value()},
        {"ASAN_OPTIONS", ahead_of_inherited("ASAN_OPTIONS", std::string(session::asan_option))},
    };
    // The layer comes first, so that it sees the program's calls and not the other tools'.
    std::string libraries = session.layers()[processor];
    // The shell that system() starts is most likely for our own processor, and would complain of that layer.
    if (processor != session::own_processor)
        variables[std::string(session::start_variable)] = fmt::format("0,{:x}", libraries.size());
    if (recorded) {
        libraries += ":" + preloadable(find_tracer(*recorded, processor), session.folder());
        variables[session::capture_variable] = capture_pattern(options.capture);
    }
    variables["LD_PRELOAD"] = libraries + inherited_preloads();
    return variables;
}

}  // namespace sharecheck
