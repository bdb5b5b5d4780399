#include "rules/contexts/tokens.hpp"

#include <fmt/format.h>

namespace sharecheck {

std::string_view renderable_token(const Request& request) {
    if (request.client == ClientApi::gl) return "EGL_OPENGL_BIT";
    if (request.client == ClientApi::vg) return "EGL_OPENVG_BIT";
    const int major = request.version.major;
    return major <= 1 ? "EGL_OPENGL_ES_BIT" : major == 2 ? "EGL_OPENGL_ES2_BIT" : "EGL_OPENGL_ES3_BIT";
}

std::string AttributeName::in_findings() const {
    const std::string_view spelt = attribute_token(api, name);
    return spelt.empty() ? fmt::format("{:#x}", name) : std::string(spelt);
}

std::string FormatDifference::in_findings() const {
    if (one.rgba && other.rgba && one.rgba != other.rgba)
        return fmt::format(" ({} is {} only in the {})", token::colour_type.wgl, token::rgba.wgl,
                           *one.rgba ? "former" : "latter");
    for (std::size_t buffer = 0; buffer < Config::buffer_count; ++buffer)
        if (const auto ours = one.bits[buffer], theirs = other.bits[buffer]; ours && theirs && ours != theirs)
            return fmt::format(" ({} is {} and {})", token::buffer_sizes[buffer].wgl, *ours, *theirs);
    return {};
}

}  // namespace sharecheck
