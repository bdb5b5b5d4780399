// What the scenarios for --distinct-names have in common.
#pragma once

#include "tests/scenarios/objects/props.hpp"

namespace scenario {

inline constexpr const char* distinct_names = "SHARECHECK_DISTINCT_NAMES=1";
inline constexpr const char* wrong_group = "object-wrong-share-group";

inline void enter(const Renderer& window) { REQUIRE(bind(window.context, window.surface)); }

inline void close_window(const Renderer& window) {
    release();
    destroy_context(window.context);
    destroy_surface(window.surface);
}

inline GLuint make_list() {
    const GLuint list = glGenLists(1);
    compile_list(list, [] { glColor3f(0, 1, 0); });
    return list;
}

inline void fill_texture(GLuint texture) {
    glBindTexture(GL_TEXTURE_2D, texture);  // guilty: fill
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
}

}  // namespace scenario
