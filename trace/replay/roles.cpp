#include "trace/replay/roles.hpp"

#include <algorithm>

#include "trace/ending.hpp"
#include "trace/replay/trimming.hpp"

namespace sharecheck::trace {
namespace {

bool has_prefix(std::string_view name, std::initializer_list<std::string_view> prefixes) {
    return std::ranges::any_of(prefixes, [&](std::string_view prefix) { return name.starts_with(prefix); });
}

Clue clue_of(std::string_view name, const Role& role) {
    if (has_prefix(name, {"glXChooseVisual", "glXChooseFBConfig", "glXGetFBConfigs", "glXGetConfig", "eglGetDisplay",
                          "eglGetPlatformDisplay", "wglChoosePixelFormat", "wglSetPixelFormat"}))
        return Clue::setup;
    if (name == "glGetString") return Clue::gl_string;
    if (role.is_gl && has_prefix(name, {"glCreateProgram", "glCreateShader", "glGenLists", "glFenceSync", "glIs",
                                        "glCheckFramebufferStatus", "glClientWaitSync", "glMapBuffer", "glGetStringi"}))
        return Clue::context_result;
    if (name == "glXGetCurrentContext" || name == "eglGetCurrentContext" || name == "wglGetCurrentContext")
        return Clue::current_context;
    if (has_prefix(name, {"glXGetProcAddress", "eglGetProcAddress", "wglGetProcAddress"})) return Clue::function_name;
    if (name == "glXIsDirect") return Clue::directness;
    return Clue::none;
}

}  // namespace

Interest Role::interest() const {
    Interest wanted;
    wanted.arguments = wanted.blobs = gl ? gl->needs : window ? window->needs : 0;
    if (gl) wanted.blobs &= ~std::uint64_t{gl->addresses};
    // The calls that teach us facts have few arguments, and no blob is read for them.
    if (config_lesson || program_lesson || clue == Clue::gl_string || clue == Clue::directness ||
        clue == Clue::function_name)
        wanted.arguments = UINT64_MAX;
    wanted.result =
        (gl && gl->after) || window || config_lesson || program_lesson || (clue != Clue::none && clue != Clue::setup);
    wanted.leave = wanted.result || ends_frame || has_output;
    return wanted;
}

Role role_of(std::string_view name) {
    if (name.starts_with("CGL"))
        throw Stop(Ending::Kind::refused, "this is a macOS (CGL) capture; sharecheck checks WGL, GLX and EGL");
    Role role;
    if (const auto function = find_function(name)) {
        role.function = *function;
        role.is_gl = kind_of(*function) != FunctionKind::window_system;
        role.gl = gl_dispatch(*function);
        role.window = window_dispatch(*function);
    } else {
        role.is_unknown_gl = name.starts_with("gl") && !name.starts_with("glX");
    }
    role.ends_frame = has_prefix(name, {"glXSwapBuffers", "eglSwapBuffers", "wglSwapBuffers", "wglSwapLayerBuffers",
                                        "wglSwapMultipleBuffers", "glFrameTerminatorGREMEDY"});
    role.has_output = has_output_argument(name);
    role.clue = clue_of(name, role);
    role.config_lesson = Configs::lesson_of(name);
    if (role.is_gl) role.program_lesson = Programs::lesson_of(name);
    return role;
}

}  // namespace sharecheck::trace
