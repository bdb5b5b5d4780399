// How each window-system API spells what a message speaks of. Everything here is constant.
#pragma once

#include <string>

#include "rules/contexts/request.hpp"

namespace sharecheck {

struct Token {
    std::string_view wgl, glx, egl;  // Empty in an API that lacks it.

    constexpr std::string_view in(Api api) const { return api == Api::wgl ? wgl : api == Api::glx ? glx : egl; }
};

namespace token {

inline constexpr Token no_context{"NULL", "NULL", "EGL_NO_CONTEXT"};
inline constexpr Token no_surface{"NULL", "None", "EGL_NO_SURFACE"};
inline constexpr Token config{"pixel format", "GLXFBConfig", "EGLConfig"};
inline constexpr Token colour_type{"iPixelType", "GLX_RENDER_TYPE", "EGL_COLOR_BUFFER_TYPE"};
inline constexpr Token rgba{"PFD_TYPE_RGBA", "GLX_RGBA_BIT", "EGL_RGB_BUFFER"};

// By Config::Buffer.
inline constexpr std::array<Token, Config::buffer_count> buffer_sizes{{
    {"cRedBits", "GLX_RED_SIZE", "EGL_RED_SIZE"},
    {"cGreenBits", "GLX_GREEN_SIZE", "EGL_GREEN_SIZE"},
    {"cBlueBits", "GLX_BLUE_SIZE", "EGL_BLUE_SIZE"},
    {"cAlphaBits", "GLX_ALPHA_SIZE", "EGL_ALPHA_SIZE"},
    {"cDepthBits", "GLX_DEPTH_SIZE", "EGL_DEPTH_SIZE"},
    {"cStencilBits", "GLX_STENCIL_SIZE", "EGL_STENCIL_SIZE"},
}};

inline constexpr Token major{"WGL_CONTEXT_MAJOR_VERSION_ARB", "GLX_CONTEXT_MAJOR_VERSION_ARB",
                             "EGL_CONTEXT_MAJOR_VERSION"};
inline constexpr Token minor{"WGL_CONTEXT_MINOR_VERSION_ARB", "GLX_CONTEXT_MINOR_VERSION_ARB",
                             "EGL_CONTEXT_MINOR_VERSION"};
inline constexpr Token flags{"WGL_CONTEXT_FLAGS_ARB", "GLX_CONTEXT_FLAGS_ARB", "EGL_CONTEXT_FLAGS_KHR"};
inline constexpr Token profile_mask{"WGL_CONTEXT_PROFILE_MASK_ARB", "GLX_CONTEXT_PROFILE_MASK_ARB",
                                    "EGL_CONTEXT_OPENGL_PROFILE_MASK"};
inline constexpr Token debug{"WGL_CONTEXT_DEBUG_BIT_ARB", "GLX_CONTEXT_DEBUG_BIT_ARB", "EGL_CONTEXT_OPENGL_DEBUG"};
inline constexpr Token forward_compatible{"WGL_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB",
                                          "GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB",
                                          "EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE"};
inline constexpr Token robust{"WGL_CONTEXT_ROBUST_ACCESS_BIT_ARB", "GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB",
                              "EGL_CONTEXT_OPENGL_ROBUST_ACCESS"};
inline constexpr Token isolated{"WGL_CONTEXT_RESET_ISOLATION_BIT_ARB", "GLX_CONTEXT_RESET_ISOLATION_BIT_ARB", ""};
inline constexpr Token no_error{"WGL_CONTEXT_OPENGL_NO_ERROR_ARB", "GLX_CONTEXT_OPENGL_NO_ERROR_ARB",
                                "EGL_CONTEXT_OPENGL_NO_ERROR_KHR"};
inline constexpr Token reset_strategy{"WGL_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB",
                                      "GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB",
                                      "EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY"};
inline constexpr Token lose_on_reset{"WGL_LOSE_CONTEXT_ON_RESET_ARB", "GLX_LOSE_CONTEXT_ON_RESET_ARB",
                                     "EGL_LOSE_CONTEXT_ON_RESET"};
inline constexpr Token no_reset_notification{"WGL_NO_RESET_NOTIFICATION_ARB", "GLX_NO_RESET_NOTIFICATION_ARB",
                                             "EGL_NO_RESET_NOTIFICATION"};
inline constexpr Token release_behaviour{"WGL_CONTEXT_RELEASE_BEHAVIOR_ARB", "GLX_CONTEXT_RELEASE_BEHAVIOR_ARB",
                                         "EGL_CONTEXT_RELEASE_BEHAVIOR_KHR"};

// By Profile. EGL has no profile for OpenGL ES, but an API.
inline constexpr std::array<Token, 3> profiles{{
    {"WGL_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB", "GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB",
     "EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT"},
    {"WGL_CONTEXT_CORE_PROFILE_BIT_ARB", "GLX_CONTEXT_CORE_PROFILE_BIT_ARB", "EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT"},
    {"WGL_CONTEXT_ES_PROFILE_BIT_EXT", "GLX_CONTEXT_ES_PROFILE_BIT_EXT", "EGL_OPENGL_ES_API"},
}};

// By ClientApi.
inline constexpr std::array<std::string_view, 3> egl_clients{"EGL_OPENGL_API", "EGL_OPENGL_ES_API", "EGL_OPENVG_API"};

}  // namespace token

// The bit of EGL_RENDERABLE_TYPE that a request with a known client API needs.
std::string_view renderable_token(const Request& request);

// For a message: the attribute's token, or else its number.
struct AttributeName {
    Api api;
    std::uint32_t name;

    std::string in_findings() const;
};

// For the end of a message: " (cDepthBits is 24 and 16)", or nothing if no such difference is known.
struct FormatDifference {
    const Config &one, &other;

    std::string in_findings() const;
};

}  // namespace sharecheck
