#include "tools/command/config/site_traits.hpp"

#include <algorithm>

#include "report/escape.hpp"
#include "report/site.hpp"
#include "tools/command/config/first_release.hpp"

namespace sharecheck {
namespace {

bool same_or_unknown(const std::string& one, const std::string& other) {
    return one.empty() || other.empty() || one == other;
}

// A stack may have been cut short, so only the callers that both have are compared.
bool has_other_caller(const SiteNames& one, const SiteNames& other) {
    if (one.top_has_source != other.top_has_source || one.site_has_source != other.site_has_source) return false;
    const auto [ours, theirs] = std::ranges::mismatch(one.site_functions, other.site_functions, same_or_unknown);
    return ours != one.site_functions.end() && theirs != other.site_functions.end();
}

// Release 0.1.0 saved no bytes that are not UTF-8, so all names are compared without them.
std::string saved_name(const Frame& frame) { return valid_utf8(stable_name(frame)); }

SiteNames names_of(const Violation& violation) {
    SiteNames names{.rule = violation.rule, .call = violation.place.call};
    const Frame* blamed = identifying_frame(violation);
    if (!blamed) return names;
    const Stack& stack = blamed_stack(violation);
    const Frame& top = stack.front();
    names.has_stack = true;
    names.function = saved_name(*blamed);
    names.file = valid_utf8(file_name_of(blamed->file));
    names.top_module = valid_utf8(stable_module(top.module));
    names.top_has_source = !top.file.empty();
    for (const Frame& frame : stack)
        if (&frame == &top || (frame.offset && frame.offset == top.offset && frame.module == top.module))
            names.top_functions.push_back(saved_name(frame));
    if (!violation.callers_apart) return names;
    const std::vector<const Frame*> site = site_frames(stack);
    names.site_has_source = !site.front()->file.empty();
    for (const Frame* frame : site) names.site_functions.push_back(saved_name(*frame));
    return names;
}

SiteDetails details_of(const Violation& violation, const SiteNames& names) {
    std::string callers, earlier;
    for (const Frame& frame : blamed_stack(violation)) callers += saved_name(frame) + '\n';
    for (const Related& related : violation.related) {
        const Frame* frame = blamed_frame(related.place.stack);
        earlier += related.place.call + ' ' + (frame ? saved_name(*frame) : "") + '\n';
    }
    const std::hash<std::string> hash;
    const Frame* blamed = identifying_frame(violation);
    return {.marks = {hash(names.function), hash(callers), hash(earlier), hash(valid_utf8(violation.message))},
            .position = !blamed        ? violation.place.call_no.value_or(0)
                        : blamed->line ? blamed->line
                                       : blamed->offset.value_or(0)};
}

}  // namespace

bool can_be_same(const SiteNames& one, const SiteNames& other) {
    if (one.rule != other.rule || one.call != other.call) return false;
    if (!one.has_stack || !other.has_stack) return one.has_stack == other.has_stack;
    if (has_other_caller(one, other)) return false;
    if (!one.file.empty() && !other.file.empty())
        return one.file == other.file && same_or_unknown(one.function, other.function);
    // Without source the blamed frame is the top one, and inlined calls have no frames of their own.
    const SiteNames& bare = one.file.empty() ? one : other;
    const SiteNames& full = one.file.empty() ? other : one;
    const auto is_bare_function = [&](const std::string& name) { return same_or_unknown(name, bare.function); };
    return bare.top_module == full.top_module && std::ranges::any_of(full.top_functions, is_bare_function);
}

SiteTraits::SiteTraits(const Violation& violation) : names(names_of(violation)), details(details_of(violation, names)) {
    if (!violation.callers_apart && blamed_its_first_caller(violation)) wrapper = names.top_functions.back();
}

}  // namespace sharecheck
