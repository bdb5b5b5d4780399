// The kinds of GL object, and who owns their names. Everything here is constant.
#pragma once

#include <array>
#include <string_view>

#include "rules/handles.hpp"

namespace sharecheck {

enum class Kind : std::uint8_t {
    // Share groups own these.
    texture,
    buffer,
    renderbuffer,
    sampler,
    program,
    sync,
    list,
    assembly_program,
    memory,
    semaphore,
    // Contexts own these. A framebuffer that glBindFramebufferEXT binds first belongs to the group.
    framebuffer,
    vertex_array,
    pipeline,
    transform_feedback,
    query,
    vendor_fence,
    // Shaders take their names from the programs' table.
    shader
};
inline constexpr std::array shared_kinds{Kind::texture, Kind::buffer,   Kind::renderbuffer, Kind::sampler,
                                         Kind::program, Kind::sync,     Kind::list,         Kind::assembly_program,
                                         Kind::memory,  Kind::semaphore};
constexpr bool is_per_context(Kind kind) { return kind >= Kind::framebuffer && kind != Kind::shader; }
constexpr Kind table_kind(Kind kind) { return kind == Kind::shader ? Kind::program : kind; }

constexpr std::string_view name_of(Kind kind) {
    constexpr std::string_view names[] = {"texture",
                                          "buffer",
                                          "renderbuffer",
                                          "sampler",
                                          "program",
                                          "sync object",
                                          "display list",
                                          "assembly program",
                                          "memory object",
                                          "semaphore",
                                          "framebuffer",
                                          "vertex array",
                                          "program pipeline",
                                          "transform feedback object",
                                          "query",
                                          "fence object",
                                          "shader"};
    return names[number(kind)];
}

}  // namespace sharecheck
