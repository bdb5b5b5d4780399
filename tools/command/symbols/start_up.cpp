#include "tools/command/symbols/start_up.hpp"

#include <algorithm>
#include <vector>

#include "report/site.hpp"
#include "tools/command/symbols/windows/pe_module.hpp"

namespace sharecheck {
namespace {

bool names_any(const Frame& frame, std::initializer_list<std::string_view> parts) {
    return std::ranges::any_of(parts, [&](std::string_view part) { return frame.function.find(part) != part.npos; });
}

// All that lies beyond this frame belongs to the system or to Rust's library.
bool calls_the_program(const Frame& frame) {
    // MinGW's start-up code has source lines even in a program that has none, and would be blamed.
    return frame.function == "__tmainCRTStartup" || frame.function == "BaseThreadInitThunk" ||
           frame.function.starts_with("std::rt::lang_start") || names_any(frame, {"::__rust_begin_short_backtrace"});
}

// What the C++ and Rust libraries put between a thread's start and its function.
bool is_start_wrapper(const Frame& frame) {
    if (names_any(frame, {"std::thread::_", "std::__invoke", "__thread_proxy", "core::ops::function::FnOnce"}))
        return true;
    if (!is_of_windows(frame)) return frame.function == "_start";
    return names_any(frame,
                     {"std::invoke", "thread_start<", "execute_native_thread_routine", "pthread_create_wrapper"});
}

// How many of the native frames are the program's.
std::size_t own_frames(const std::vector<const Frame*>& frames) {
    std::size_t count = 0;
    while (count < frames.size() && (count == 0 || !calls_the_program(*frames[count])))
        if (is_main(*frames[count++])) break;
    // A stripped program's _start has no name, and is known by the C library above it.
    if (count > 2 && frames[count - 1]->function.empty() &&
        frames[count - 2]->function.starts_with("__libc_start_main"))
        --count;
    while (count > 1 && (is_of_start_up_library(*frames[count - 1]) || is_start_wrapper(*frames[count - 1]))) --count;
    return count;
}

}  // namespace

bool is_of_start_up_library(const Frame& frame) {
    for (const std::string_view library : {"libc.so", "libc-", "libpthread", "libstdc++", "libc++", "ld-linux"})
        if (frame.module.starts_with(library)) return true;
    for (const char* library :
         {"ntdll.dll", "kernel32.dll", "msvcrt.dll", "ucrtbase.dll", "ucrtbased.dll", "libwinpthread-1.dll"})
        if (folded_path(frame.module) == library) return true;
    return false;
}

bool is_main(const Frame& frame) {
    const std::string& name = frame.function;
    return frame.language.empty() &&
           (name == "main" || ((name == "wmain" || name == "WinMain" || name == "wWinMain") && is_of_windows(frame)));
}

void drop_start_up(Stack& stack) {
    std::vector<const Frame*> native;
    for (const Frame& frame : stack)
        if (frame.language.empty()) native.push_back(&frame);
    const std::size_t count = own_frames(native);
    if (count == native.size()) return;
    const auto first_dropped = stack.begin() + (native[count] - stack.data());
    stack.erase(std::remove_if(first_dropped, stack.end(), [](const Frame& frame) { return frame.language.empty(); }),
                stack.end());
}

}  // namespace sharecheck
