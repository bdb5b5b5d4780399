#include "trace/replay/trimming.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace sharecheck::trace {
namespace {

// What a finding needs to be true.
enum class Basis : std::uint8_t {
    own_call,  // Only the arguments of the call that is blamed.
    // How contexts were created, or the driver's refusal. Something is wrong, but a missing eglBindAPI or eglInitialize
    // could change what, and a missing second attempt could excuse it.
    strong_sign,
    history,  // That some call was not made: a fence, a flush, a bind, a release, a link, a new use of a name.
};

// A rule that is not named here rests on history, so a new one is safe until someone has thought about it.
Basis basis_of(Rule rule) {
    switch (rule) {
        case Rule::bind_null_mismatch:
        case Rule::copy_mask_unknown: return Basis::own_call;
        case Rule::create_undefined_version:
        case Rule::create_bad_profile:
        case Rule::create_bad_attribute:
        case Rule::create_no_error_conflict:
        case Rule::share_display_mismatch:
        case Rule::share_screen_mismatch:
        case Rule::share_reset_mismatch:
        case Rule::share_no_error_mismatch:
        case Rule::share_isolation_mismatch: return Basis::strong_sign;
        default: return Basis::history;
    }
}

Basis basis_of(const Finding& finding) {
    const Basis basis = basis_of(finding.rule);
    return basis == Basis::history && finding.violation.driver == DriverAnswer::rejected ? Basis::strong_sign : basis;
}

bool rests_on_history(const Finding& finding) { return basis_of(finding) == Basis::history; }

std::string list_by_rule(const std::vector<Finding>& findings) {
    std::map<Rule, unsigned> counts;
    for (const Finding& finding : findings)
        if (rests_on_history(finding)) ++counts[finding.rule];
    std::string list;
    for (const auto& [rule, count] : counts)
        list += fmt::format("{}{} {}", list.empty() ? "" : ", ", count, info(rule).id);
    return list;
}

}  // namespace

bool has_output_argument(std::string_view function) {
    constexpr std::string_view functions[] = {
        "eglInitialize", "eglChooseConfig", "eglGetConfigs",     "glXChooseFBConfig",  "glXQueryVersion",
        "glGenTextures", "glGenBuffers",    "glGenFramebuffers", "glGenRenderbuffers", "glGenVertexArrays",
        "glGenSamplers", "glGenQueries",    "glCreateTextures",  "glCreateBuffers",    "glGetIntegerv",
        "glGetShaderiv", "glGetProgramiv",
    };
    return std::ranges::find(functions, function) != std::end(functions);
}

bool needs_every_call(Rule rule) { return basis_of(rule) == Basis::history; }

void Trimming::saw_signature(const Signature& signature) {
    // apitrace keeps this id for memcpy, and its tools keep the ids that they read.
    if (signature.id == 0 && signature.name != "memcpy") has_foreign_ids_ = true;
}

Trimming::Writer Trimming::writer(const Reader& reader) const {
    if (reader.saw_argument_on_return()) return Writer::tracer;
    // Where another program puts the arguments tells nothing.
    if (has_foreign_ids_) return Writer::other;
    return saw_output_call_ ? Writer::rewriting_tool : Writer::either;
}

void Trimming::review(std::vector<Finding>& findings, const Reader& reader, bool lacks_start, Replayed& result) const {
    const bool guessing = told_ == Trimmed::unknown;
    result.trimmed = guessing ? writer(reader) == Writer::rewriting_tool : told_ == Trimmed::yes;
    if (!result.trimmed) {
        const auto could_mislead = [](const Finding& finding) {
            return finding.violation.severity > Severity::note && rests_on_history(finding);
        };
        if (guessing && writer(reader) == Writer::either && std::ranges::any_of(findings, could_mislead))
            result.unchecked.emplace_back("nothing shows whether the capture was trimmed; if it was, give --trimmed");
        return;
    }

    bool lost_error = false;
    for (Finding& finding : findings) {
        Violation& violation = finding.violation;
        if (violation.severity != Severity::error || basis_of(finding) == Basis::own_call) continue;
        lost_error = true;
        violation.severity = Severity::warning;
        violation.message += ", unless a call that was trimmed away explains it";
    }
    const std::string doubtful = list_by_rule(findings);
    std::erase_if(findings, rests_on_history);

    result.unchecked.push_back(
        std::string(guessing ? "the capture was rewritten by a tool such as `apitrace trim` or `gltrim`"
                             : "the capture is trimmed") +
        ", so any call may be missing" +
        (doubtful.empty() ? "" : "; findings that a missing call would explain are left out: " + doubtful));
    // The tool may have removed nothing that matters, and a guess must not turn a failure into a pass.
    if (guessing && lost_error && !lacks_start) {
        result.complete = false;
        result.unchecked.emplace_back(
            "the capture has an error if it is whole; give --trimmed if calls were removed, or --untrimmed if not");
    }
}

}  // namespace sharecheck::trace
