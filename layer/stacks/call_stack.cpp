#include "layer/stacks/call_stack.hpp"

#include <algorithm>
#include <set>

#include "layer/platform.hpp"

namespace sharecheck {

std::uint64_t hash_of(std::uint64_t start, std::span<const ScriptFrame> frames) {
    for (const ScriptFrame& frame : frames)
        start = mixed(mixed(start, reinterpret_cast<std::uintptr_t>(frame.function)), frame.line);
    return start;
}

std::uint64_t CallStack::hash() const {
    std::uint64_t hash = 0;
    for (const std::uintptr_t address : native) hash = mixed(hash, address);
    return hash_of(hash, script);
}

CallStack CallStack::without_recursion(std::size_t depth) const {
    // An interpreter's own frames repeat under every script function, so the two kinds are thinned apart.
    std::vector<bool> kept(native.size());
    std::set<std::uintptr_t> addresses;
    for (std::size_t index = native.size(); index-- > 0;)
        kept[index] = addresses.insert(native[index]).second || index == 0;

    CallStack result;
    std::vector<std::uint32_t> places{0};
    for (std::size_t index = 0; index < native.size(); ++index) {
        if (kept[index] && result.native.size() < depth) result.native.push_back(native[index]);
        places.push_back(static_cast<std::uint32_t>(result.native.size()));
    }
    std::set<std::pair<const ScriptFunction*, std::uint32_t>> lines;
    for (std::size_t index = script.size(); index-- > 0;)
        if (const ScriptFrame& frame = script[index]; lines.emplace(frame.function, frame.line).second)
            result.script.push_back(
                {frame.function, frame.line, places[std::min<std::size_t>(frame.place, native.size())]});
    std::ranges::reverse(result.script);
    result.script.resize(std::min(result.script.size(), depth));
    return result;
}

Stack CallStack::describe(Moment moment) const {
    Stack stack;
    auto next = script.begin();
    const auto add_scripts_up_to = [&](std::size_t place) {
        for (; next != script.end() && next->place <= place; ++next)
            stack.push_back({.function = next->function->name,
                             .file = next->function->file,
                             .line = next->line,
                             .module = next->function->language,
                             .language = next->function->language});
    };
    for (std::size_t index = 0; index < native.size(); ++index) {
        add_scripts_up_to(index);
        Frame frame = platform::frame_at(native[index], moment);
        // Generated code that has no name is what the runtime's frames stand for.
        if (script.empty() || !frame.module.empty() || !frame.function.empty()) stack.push_back(std::move(frame));
    }
    add_scripts_up_to(UINT32_MAX);
    return stack;
}

}  // namespace sharecheck
