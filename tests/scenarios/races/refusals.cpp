// A call that the driver refuses changes nothing, so it must never be the proof of an error.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

void require_refusal() { REQUIRE(glGetError() != GL_NO_ERROR); }

void probe_a_huge_size(GLuint texture) {
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1 << 20, 1 << 20, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    require_refusal();
}

void upload_past_the_edge(GLuint texture) {
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 5, 4, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
    require_refusal();
}

// The second bind replaces the first, since the active unit stays.
void sample_after_choosing_no_unit(GLuint texture) {
    glBindTexture(GL_TEXTURE_2D, texture);
    GL(glActiveTexture)(GL_TEXTURE_2D);
    require_refusal();
    sample(one_level());
}

constexpr Race refusals_that_the_driver_tells[] = {
    {"a size that is too large", mutable_texture, probe_a_huge_size, sample},
    {"an upload past the edge", mutable_texture, upload_past_the_edge, sample},
};

constexpr Race refusals_that_are_foreseen[] = {
    {"bytes past the end", vertex_buffer,
     [](GLuint buffer) {
         write_bytes<4>(buffer);
         require_refusal();
     },
     draw_vertices},
    {"a new store for an immutable texture", one_level,
     [](GLuint texture) {
         new_texture_store(texture);
         require_refusal();
     },
     sample},
    {"a unit that is none", one_level, upload_level<0>, sample_after_choosing_no_unit},
};

}  // namespace

FIRES(every_refusal_that_only_the_driver_tells, "change-not-flushed", "warning") {
    run_races(refusals_that_the_driver_tells);
}

SILENT(every_refusal_that_is_foreseen, "change-not-flushed") { run_races(refusals_that_are_foreseen); }

SILENT(refused_shader_source_is_never_read, "object-wrong-share-group", .unrecordable = "apitrace reads the strings") {
    const Renderer renderer;
    const auto* no_array = reinterpret_cast<const GLchar* const*>("text in place of its address");
    for (const GLuint no_shader : {0U, 77U, GL(glCreateProgram)()}) {
        GL(glShaderSource)(no_shader, 1, no_array, nullptr);
        require_refusal();
    }
    REQUIRE(GL(glCreateShaderProgramv)(GL_RED, 1, no_array) == 0);
}

}  // namespace scenario::races
