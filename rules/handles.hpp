// The driver's handles, our own ids, and the place of a call. Plain values.
#pragma once

#include <compare>
#include <cstdint>
#include <string_view>

#include "rules/history.hpp"

namespace sharecheck {

// An integer or pointer argument. Signed values are sign-extended.
using Word = std::uint64_t;

template <class Tag>
struct Handle {
    Word value = 0;
    explicit operator bool() const { return value != 0; }
    bool operator==(const Handle&) const = default;
    std::strong_ordering operator<=>(const Handle& other) const { return value <=> other.value; }
};
using ContextHandle = Handle<struct ContextTag>;
using DisplayHandle = Handle<struct DisplayTag>;
using SurfaceHandle = Handle<struct SurfaceTag>;  // An EGLSurface, a GLXDrawable, an HDC or an HPBUFFERARB.
using WindowHandle = Handle<struct WindowTag>;    // An HWND or an X Window.
using SyncHandle = Handle<struct SyncTag>;

// Never reused in a process, unlike handles.
enum class ThreadId : std::uint32_t {};
enum class ContextId : std::uint32_t {};
enum class GroupId : std::uint32_t {};

template <class Id>
constexpr std::uint32_t number(Id id) {
    return static_cast<std::uint32_t>(id);
}

// An entry point of GL or of a window system. functions.hpp names them.
enum class Function : std::uint16_t;
inline constexpr Function no_function{0xffff};
std::string_view name_of(Function function);

struct Site {
    std::uint64_t where = 0;  // Only the Sink knows its meaning: a return address, a stack's id or a call number.
    Moment moment = 0;
    ThreadId thread{};
    Function function = no_function;
};

}  // namespace sharecheck
