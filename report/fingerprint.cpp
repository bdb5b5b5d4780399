#include "report/fingerprint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "report/site.hpp"

namespace sharecheck {
namespace {

std::string identity_of(const Violation& violation) {
    std::string identity = violation.rule + '\n' + violation.place.call + '\n';
    if (const Frame* frame = identifying_frame(violation)) {
        identity += stable_name(*frame) + '\n';
        identity += frame->file.empty() ? stable_module(frame->module) : file_name_of(frame->file);
    }
    return identity;
}

std::string digest_of(std::string_view identity) {
    std::uint64_t hash = 0xCBF29CE484222325;  // FNV-1a
    for (const char byte : identity) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
    return fmt::format("{:016x}", hash);
}

}  // namespace

Stack native_view(Stack stack) {
    // Only a runtime's frames can lead the walk past generated code, which had no name.
    const bool starts_in_generated_code = !stack.empty() && stack.front().language == "jit";
    stack.erase(std::ranges::find(stack, "jit", &Frame::language), stack.end());
    std::erase_if(stack, is_script);
    if (starts_in_generated_code) stack.emplace_back();
    for (Frame& frame : stack)
        if (!frame.symbol.empty()) frame.function = std::exchange(frame.symbol, {});
    return stack;
}

Violation native_view(Violation violation) {
    violation.place.stack = native_view(std::move(violation.place.stack));
    for (Related& related : violation.related) related.place.stack = native_view(std::move(related.place.stack));
    violation.callers_apart = false;
    return violation;
}

std::string fingerprint_of(const Violation& violation) {
    const Stack& stack = blamed_stack(violation);
    const bool is_respelt = std::ranges::any_of(stack, [](const Frame& frame) { return !frame.symbol.empty(); });
    return digest_of(is_respelt && std::ranges::none_of(stack, is_script) ? identity_of(native_view(violation))
                                                                          : identity_of(violation));
}

std::string site_fingerprint_of(const Violation& violation) {
    std::string identity = identity_of(violation);
    for (const Frame* frame : site_frames(blamed_stack(violation))) identity += '\n' + stable_name(*frame);
    return digest_of(identity);
}

}  // namespace sharecheck
