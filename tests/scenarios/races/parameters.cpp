// Parameters of textures and samplers are changes, unless they keep their value.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

GLuint new_sampler() { return generated(GL(glGenSamplers)); }

template <GLint Wrap>
void set_sampler_wrap(GLuint sampler) {
    GL(glSamplerParameteri)(sampler, GL_TEXTURE_WRAP_S, Wrap);
}

void sample_with(GLuint sampler) {
    GL(glBindSampler)(0, sampler);
    sample(one_level());
}

template <GLint Filter>
void set_filter_as_float(GLuint texture) {
    constexpr GLfloat value = Filter;
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, &value);
}

constexpr auto clamp_texture = set_parameter<GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE>;
constexpr auto clamped_texture = two_levels_with<GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE>;

constexpr Race changed_parameters[] = {
    {"a wrap mode", one_level, clamp_texture, sample},
    {"a swizzle", one_level, set_parameter<GL_TEXTURE_SWIZZLE_R, GL_BLUE>, sample},
    {"back to the default", clamped_texture, set_parameter<GL_TEXTURE_WRAP_S, GL_REPEAT>, sample},
    {"a vector of floats", one_level, set_filter_as_float<GL_LINEAR>, sample},
    {"direct state access", one_level,
     [](GLuint texture) { return GL(glTextureParameteri)(texture, GL_TEXTURE_MAG_FILTER, GL_NEAREST); }, sample},
    {"a sampler object", new_sampler, set_sampler_wrap<GL_CLAMP_TO_EDGE>, sample_with},
};

constexpr Race kept_parameters[] = {
    {"the default", one_level, set_parameter<GL_TEXTURE_WRAP_S, GL_REPEAT>, sample},
    {"the value that was set before", clamped_texture, clamp_texture, sample},
    {"the same value as a float", mutable_texture, set_filter_as_float<GL_NEAREST>, sample},
    {"after a draw", clamped_texture, sample, clamp_texture},
    {"in both contexts", clamped_texture, clamp_texture, clamp_texture},
    {"a sampler object's default", new_sampler, set_sampler_wrap<GL_REPEAT>, sample_with},
};

}  // namespace

FIRES(every_changed_parameter, "change-not-flushed", "warning") { run_races(changed_parameters); }
SILENT(every_awaited_parameter, "change-not-flushed") { run_races(changed_parameters, Between::fence); }
SILENT(every_parameter_that_keeps_its_value, "change-not-flushed") { run_races(kept_parameters); }

// The fence covers the pixels, but not the filter without which the texture is incomplete.
FIRES(texture_parameter, "change-not-flushed", "warning") {
    const Renderer renderer;
    const GLuint texture = generated(glGenTextures);
    Elsewhere loader(renderer);
    GLsync uploaded = nullptr;
    loader([&] {
        new_texture_store(texture);
        uploaded = flushed_fence();
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    });
    wait_on_server(uploaded);
    sample(texture);
}

FIRES(parameter_changed_under_a_draw, "write-after-read", "warning") { run_race(one_level, sample, clamp_texture); }

}  // namespace scenario::races
