#include "report/site.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace sharecheck {
namespace {

// The blamed frame and its callers. More would tell apart the callers of deeper helpers, and print one mistake more
// often.
constexpr std::size_t most_site_frames = 5;
// A helper in a library keeps to that library and one below it. An event loop passes through more.
constexpr std::size_t most_helper_modules = 2;

bool is_same_function(const Frame& one, const Frame& other) {
    if (one.module != other.module || one.function != other.function) return false;
    if (one.function.empty()) return one.offset == other.offset;
    // All the lambdas of one function may have one name.
    const bool is_lambda = one.function.ends_with("operator()") || one.function.ends_with("<lambda>") ||
                           one.function.ends_with("{{closure}}");
    return one.file == other.file && (!is_lambda || one.line == other.line);
}

// Follows the frames of one role outwards from `first`, until a library or a std::function has called them.
std::vector<const Frame*> callers_from(const Stack& stack, const std::vector<Role>& roles, std::size_t first) {
    std::vector<const Frame*> frames;
    std::size_t natives = 0, scripts = 0;
    const bool has_scripts = std::ranges::any_of(stack, is_script);
    bool is_called_back = false;
    for (std::size_t index = first; index < stack.size() && scripts < most_site_frames; ++index) {
        const Frame& frame = stack[index];
        if (roles[index] == Role::callback) is_called_back = true;
        if (roles[index] == Role::glue || roles[index] == Role::callback) continue;
        // Native frames among a script's are those of its interpreter.
        if (scripts > 0 && !is_script(frame) && roles[index] != Role::library) continue;
        if (roles[index] != roles[first] || (roles[first] == Role::library && frame.module != stack[first].module))
            break;
        if (is_script(frame) ? ++scripts : ++natives <= most_site_frames) frames.push_back(&frame);
        if (is_called_back) break;
        if (!is_script(frame) && has_scripts) continue;
        // Recursion, and an event loop within a handler, count as the first time round.
        for (std::size_t outer = index + 1; outer < stack.size(); ++outer)
            if (roles[outer] == roles[first] && is_same_function(frame, stack[outer])) index = outer;
    }
    return frames;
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
    const std::vector<Role> roles = roles_of(stack);
    if (const auto own = std::ranges::find(roles, Role::own); own != roles.end()) return &stack[own - roles.begin()];
    // The program may be an installed package itself.
    for (std::size_t index = 0; index < stack.size(); ++index)
        if (is_script(stack[index]) && roles[index] == Role::library) return &stack[index];
    return &stack.front();
}

std::vector<const Frame*> site_frames(const Stack& stack) {
    if (stack.empty()) return {};
    const std::vector<Role> roles = roles_of(stack);
    const auto index_of = [&](Role role) -> std::size_t { return std::ranges::find(roles, role) - roles.begin(); };
    std::size_t first = blamed_frame(stack) - stack.data();
    if (first == 0 && roles[0] != Role::own) first = index_of(Role::bare);

    std::set<std::string_view> modules;
    for (std::size_t index = 0; index < std::min(first, stack.size()); ++index)
        if (!is_script(stack[index]) && (roles[index] == Role::library || roles[index] == Role::bare))
            modules.insert(stack[index].module);
    if (first == stack.size() || modules.size() > most_helper_modules)
        first = std::min(index_of(Role::library), index_of(Role::bare));
    return first < stack.size() ? callers_from(stack, roles, first) : std::vector{&stack.front()};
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
    const Frame* blamed = blamed_frame(violation);
    const bool is_gl_call = violation.place.call.starts_with("gl") && !violation.place.call.starts_with("glX");
    const bool in_bare_library =
        is_gl_call && !stack.empty() && stack.front().file.empty() && !stack.front().module.empty();
    return in_bare_library && std::ranges::none_of(stack, is_script) ? &stack.front() : blamed;
}

std::string position_of(const Frame& frame) {
    if (frame.line) return fmt::format("{} {}:{}", stable_name(frame), file_name_of(frame.file), frame.line);
    return fmt::format("{} {}+{}", stable_name(frame), frame.module, frame.offset.value_or(0));
}

std::string site_position(const Violation& violation) {
    const Stack& stack = blamed_stack(violation);
    const std::vector<const Frame*> frames = site_frames(stack);
    if (frames.empty() || (frames[0]->module.empty() && frames[0]->function.empty())) return "";
    std::string key = violation.rule + '\n' + violation.place.call;
    // A library may make the call in several places, for one call of the program's.
    if (frames[0] != &stack.front() && !is_glue(stack.front())) key += '\n' + position_of(stack.front());
    for (const Frame* frame : frames) key += '\n' + position_of(*frame);
    return key;
}

std::string site_key(const Violation& violation) {
    const std::string position = site_position(violation);
    return position.empty() ? position : position + '\n' + std::string(name_of(violation.severity));
}

std::string stable_name(const Frame& frame) {
    if (!is_script(frame)) return stable_function(frame.function);
    // Java numbers its lambdas and unnamed classes.
    std::string name;
    for (const char letter : frame.function)
        if (letter < '0' || letter > '9' || !name.ends_with('$')) name += letter;
    return name;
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

}  // namespace sharecheck
