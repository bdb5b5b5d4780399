// What a program asks of a new context, read from its attribute list. Plain values.
#pragma once

#include <optional>
#include <vector>

#include "rules/facts.hpp"

namespace sharecheck {

struct Attribute {
    std::uint32_t name = 0;
    std::int64_t value = 0;
};
using Attributes = std::vector<Attribute>;

inline constexpr std::uint32_t egl_none = 0x3038;
constexpr std::uint32_t attribute_terminator(Api api) { return api == Api::egl ? egl_none : 0; }

// The last one wins.
std::optional<std::int64_t> find_attribute(const Attributes& attributes, std::uint32_t name);

struct Request {
    std::optional<ClientApi> client;  // Unknown when a capture lacks the thread's eglBindAPI.
    Version version;
    bool names_version = false;
    std::optional<std::uint32_t> profile_mask;
    bool debug = false, forward_compatible = false, robust = false, isolated = false, no_error = false;
    bool lose_on_reset = false;
    bool flush_on_release = true;
    bool display_textures = false, display_semaphores = false;  // ANGLE shares them among all that ask.
    std::optional<int> screen;
    std::optional<std::int64_t> render_type;

    std::optional<Attribute> bad_value;     // A known attribute with a value that no specification defines.
    std::optional<Attribute> unrecognised;  // A name or a flag bit that may belong to an extension we do not know.

    // The profile that any context created for this request has. Version 3.1 leaves it open.
    std::optional<Profile> profile() const;
    bool colour_index() const;
};

// `client` is the thread's bound API in EGL. WGL and GLX choose ES by a profile bit.
Request read_request(Api api, std::optional<ClientApi> client, const Attributes& attributes);

// Empty for a context attribute that we do not know, or never speak of.
std::string_view attribute_token(Api api, std::uint32_t name);

// False for a name outside the ranges that the registries hand out to the API's context attributes.
bool could_be_extension(Api api, std::uint32_t name);

// EGL_RENDERABLE_TYPE's bits, one of which a config needs for this request.
std::optional<std::uint32_t> renderable_bits(const Request& request);

}  // namespace sharecheck
