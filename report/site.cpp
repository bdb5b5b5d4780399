#include "report/site.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace sharecheck {
namespace {

bool is_of_windows_or_its_compilers(const Frame& frame) {
    const std::string module = folded_path(frame.module_path), file = folded_path(frame.file);
    return module.find(":/windows/") == 1 ||
           std::ranges::any_of(std::array{"/include/c++/", "/vc/tools/msvc/", "/windows kits/"},
                               [&](const char* folder) { return file.find(folder) != std::string::npos; });
}

// System libraries have source lines too, on a machine that has their debug packages.
bool has_own_source(const Frame& frame) {
    if (frame.file.empty() || frame.file.starts_with("/usr/include/") || frame.file.starts_with("/usr/lib/"))
        return false;
    return !frame.module_path.starts_with("/usr/lib") && !frame.module_path.starts_with("/lib") &&
           !is_of_windows_or_its_compilers(frame);
}

}  // namespace

std::string folded_path(std::string path) {
    for (char& letter : path)
        letter = letter == '\\' ? '/' : letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter | 32) : letter;
    return path;
}

std::string_view file_name_of(std::string_view path) { return path.substr(path.find_last_of("/\\") + 1); }

const Frame* blamed_frame(const Stack& stack) {
    if (stack.empty()) return nullptr;
    const auto own = std::ranges::find_if(stack, has_own_source);
    return own == stack.end() ? &stack.front() : &*own;
}

const Stack& blamed_stack(const Violation& violation) {
    if (violation.place.stack.empty())
        for (const Related& related : violation.related)
            if (!related.place.stack.empty()) return related.place.stack;
    return violation.place.stack;
}

const Frame* blamed_frame(const Violation& violation) { return blamed_frame(blamed_stack(violation)); }

const Frame* identifying_frame(const Violation& violation) {
    const Stack& stack = violation.place.stack;
    const bool is_gl_call = violation.place.call.starts_with("gl") && !violation.place.call.starts_with("glX");
    const bool in_bare_library =
        is_gl_call && !stack.empty() && stack.front().file.empty() && !stack.front().module.empty();
    return in_bare_library ? &stack.front() : blamed_frame(violation);
}

std::string site_key(const Violation& violation) {
    std::string key = fmt::format("{}\n{}\n{}", violation.rule, name_of(violation.severity), violation.place.call);
    for (const Frame& frame : blamed_stack(violation))
        key += fmt::format("\n{}+{}", frame.module, frame.offset.value_or(0));
    return key;
}

std::string stable_function(std::string_view function) {
    constexpr std::string_view openers = "(<[{", closers = ")>]}";
    std::string bare;
    int depth = 0;
    for (const char letter : function) {
        if (openers.find(letter) != openers.npos)
            ++depth;
        else if (closers.find(letter) != closers.npos)
            depth = std::max(depth - 1, 0);
        else if (depth == 0)
            bare += letter;
    }
    bare.erase(std::min(bare.find('.'), bare.size()));
    for (const std::string_view qualifier : {" const", " &&", " &"})
        for (std::size_t at = 0; (at = bare.find(qualifier, at)) != bare.npos;) {
            const std::size_t end = at + qualifier.size();
            if (end == bare.size() || bare[end] == ' ' || bare[end] == ':')
                bare.erase(at, qualifier.size());
            else
                at = end;
        }
    bare.erase(bare.find_last_not_of(' ') + 1);
    // A template's name starts with its return type.
    bare.erase(0, bare.rfind(' ') + 1);
    // Anonymous namespaces and lambdas have left empty scopes.
    for (std::size_t at = 0; (at = bare.find("::::")) != bare.npos;) bare.erase(at, 2);
    return bare.starts_with("::") ? bare.substr(2) : bare;
}

std::string_view stable_module(std::string_view module) {
    const auto version = module.find(".so.");
    return version == module.npos ? module : module.substr(0, version + 3);
}

std::string fingerprint_of(const Violation& violation) {
    std::string identity = violation.rule + '\n' + violation.place.call + '\n';
    if (const Frame* frame = identifying_frame(violation)) {
        identity += stable_function(frame->function) + '\n';
        identity += frame->file.empty() ? stable_module(frame->module) : file_name_of(frame->file);
    }
    std::uint64_t hash = 0xCBF29CE484222325;  // FNV-1a
    for (const char byte : identity) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
    return fmt::format("{:016x}", hash);
}

}  // namespace sharecheck
