#include "tools/command/config/first_release.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/site.hpp"

namespace sharecheck {
namespace {

// It told the calls that make, bind and destroy contexts and surfaces apart by their whole stacks.
bool was_counted_by_address(const std::string& call) {
    if (call.starts_with("gl") && !call.starts_with("glX")) return true;
    const auto names = [&](std::initializer_list<const char*> words) {
        return std::ranges::any_of(words, [&](const char* word) { return call.find(word) != std::string::npos; });
    };
    const bool has_life = names({"Create", "Destroy", "Delete"}) && call != "DestroyWindow" &&
                          names({"Context", "Surface", "Window", "Pixmap", "Pbuffer"});
    return !has_life && !names({"Make", "ShareLists", "ReleaseThread", "CopyContext", "Terminate", "CloseDisplay",
                                "SetPixelFormat", "Font"});
}

// The frames of inlined calls share one address.
bool share_address(const Frame& one, const Frame& other) {
    return one.offset == other.offset && one.module == other.module;
}

}  // namespace

std::string first_release_key(const Violation& native) {
    const Stack& stack = native.place.stack;
    if (stack.empty() || native.place.call_no) return "";
    std::string key = fmt::format("{}\n{}\n{}", native.rule, native.place.call, name_of(native.severity));
    const bool by_address = was_counted_by_address(native.place.call);
    for (const Frame& frame : stack) {
        if (by_address && !share_address(frame, stack.front())) break;
        key += '\n' + position_of(frame);
    }
    return key;
}

bool blamed_its_first_caller(const Violation& native) {
    const Stack& stack = native.place.stack;
    return !stack.empty() && !native.place.call_no && was_counted_by_address(native.place.call) &&
           !share_address(*identifying_frame(native), stack.front());
}

}  // namespace sharecheck
