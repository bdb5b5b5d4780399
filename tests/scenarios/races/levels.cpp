// Which levels a sampler can read: filters, base and maximum level, level-of-detail limits and sampler objects.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

template <GLenum Parameter, GLint Value>
void sample_through_sampler(GLuint texture) {
    const GLuint sampler = generated(GL(glGenSamplers));
    GL(glSamplerParameteri)(sampler, Parameter, Value);
    GL(glBindSampler)(0, sampler);
    sample(texture);
}

void fetch_from_level_0(GLuint texture) {
    use_fragment_shader("uniform sampler2D picture; void main() { colour = texelFetch(picture, ivec2(0), 0); }");
    glBindTexture(GL_TEXTURE_2D, texture);
    draw();
}

void gather_texels(GLuint texture) {
    use_fragment_shader("uniform sampler2D picture; void main() { colour = textureGather(picture, vec2(0)); }");
    glBindTexture(GL_TEXTURE_2D, texture);
    draw();
}

GLuint only_level_1() {
    const GLuint texture = generated(glGenTextures);
    set_parameter<GL_TEXTURE_MIN_FILTER, GL_NEAREST>(texture);
    set_parameter<GL_TEXTURE_BASE_LEVEL, 1>(texture);
    glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
    return texture;
}

GLuint texture_that_lacks_mipmaps() {
    const GLuint texture = mutable_texture();
    set_parameter<GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_LINEAR>(texture);
    return texture;
}

// Its faces have more levels in all than the history keeps writes.
constexpr GLsizei cube_levels = 7, cube_size = 64;

GLuint mipmapped_cube() {
    const GLuint texture = generated(glGenTextures);
    glBindTexture(GL_TEXTURE_CUBE_MAP, texture);
    GL(glTexStorage2D)(GL_TEXTURE_CUBE_MAP, cube_levels, GL_RGBA8, cube_size, cube_size);
    return texture;
}

void upload_face_by_face(GLuint texture) {
    static constexpr GLuint texels[cube_size][cube_size] = {};
    glBindTexture(GL_TEXTURE_CUBE_MAP, texture);
    for (GLenum face = GL_TEXTURE_CUBE_MAP_POSITIVE_X; face <= GL_TEXTURE_CUBE_MAP_NEGATIVE_Z; ++face)
        for (GLint level = 0; level < cube_levels; ++level)
            glTexSubImage2D(face, level, 0, 0, cube_size >> level, cube_size >> level, GL_RGBA, GL_UNSIGNED_BYTE,
                            texels);
}

void sample_cube(GLuint texture) {
    use_fragment_shader("uniform samplerCube picture; void main() { colour = texture(picture, vec3(1)); }");
    glBindTexture(GL_TEXTURE_CUBE_MAP, texture);
    draw();
}

constexpr auto unfiltered_levels = two_levels_with<GL_TEXTURE_MIN_FILTER, GL_LINEAR>;

constexpr Race levels_that_are_sampled[] = {
    {"the base level, without a mipmap filter", unfiltered_levels, upload_level<0>, sample},
    {"a raised base level", two_levels_with<GL_TEXTURE_BASE_LEVEL, 1>, upload_level<1>, sample},
    {"all up to the maximum level", two_levels_with<GL_TEXTURE_MAX_LEVEL, 0>, upload_level<0>, sample},
    {"a sampler object's filter", two_levels, upload_level<0>,
     sample_through_sampler<GL_TEXTURE_MIN_FILTER, GL_LINEAR>},
    {"each level in turn", two_levels,
     [](GLuint texture) {
         upload_level<0>(texture);
         upload_level<1>(texture);
     },
     sample},
    {"a fetch from the base level", unfiltered_levels, upload_level<0>, fetch_from_level_0},
    {"a base level with none below it", only_level_1, upload_level<1>, sample},
    {"a cube map, face by face", mipmapped_cube, upload_face_by_face, sample_cube},
};

constexpr Race levels_that_may_be_sampled[] = {
    {"the finer of two", two_levels, upload_level<0>, sample},
    {"the coarser of two", two_levels, upload_level<1>, sample},
    {"a part of the only one", unfiltered_levels, upload_column<0>, sample},
    {"a sampler object's mipmap filter", unfiltered_levels, upload_level<1>,
     sample_through_sampler<GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR>},
    {"an incomplete texture", texture_that_lacks_mipmaps, upload_level<0>, sample},
    {"an empty viewport", one_level, upload_level<0>,
     [](GLuint texture) {
         glViewport(0, 0, 0, 0);
         sample(texture);
     }},
    {"too few vertices for a triangle", one_level, upload_level<0>,
     [](GLuint texture) {
         use_sampler();
         glBindTexture(GL_TEXTURE_2D, texture);
         glDrawArrays(GL_TRIANGLES, 0, 2);
     }},
};

constexpr Race levels_out_of_reach[] = {
    {"no mipmap filter", unfiltered_levels, upload_level<1>, sample},
    {"below the base level", two_levels_with<GL_TEXTURE_BASE_LEVEL, 1>, upload_level<0>, sample},
    {"above the maximum level", two_levels_with<GL_TEXTURE_MAX_LEVEL, 0>, upload_level<1>, sample},
    {"below the least level of detail", two_levels_with<GL_TEXTURE_MIN_LOD, 1>, upload_level<0>, sample},
    {"above the greatest level of detail", two_levels_with<GL_TEXTURE_MAX_LOD, 0>, upload_level<1>, sample},
    {"a sampler object's filter", two_levels, upload_level<1>,
     sample_through_sampler<GL_TEXTURE_MIN_FILTER, GL_LINEAR>},
    {"a sampler object's limit", two_levels, upload_level<1>, sample_through_sampler<GL_TEXTURE_MAX_LOD, 0>},
    {"a fetch from the base level", unfiltered_levels, upload_level<1>, fetch_from_level_0},
    {"a gather", unfiltered_levels, upload_level<1>, gather_texels},
};

}  // namespace

FIRES(every_level_that_is_sampled, "change-not-flushed", "error", .profiles = compatibility | es) {
    run_races(levels_that_are_sampled);
}

FIRES(every_level_that_may_be_sampled, "change-not-flushed", "warning") { run_races(levels_that_may_be_sampled); }

SILENT(every_level_that_is_not_sampled, "change-not-flushed", .profiles = desktop) { run_races(levels_out_of_reach); }

SILENT(mipmaps_made_later, "change-not-flushed") {
    run_race(
        unfiltered_levels, [](GLuint texture) { return GL(glGenerateTextureMipmap)(texture); }, sample);
}

}  // namespace scenario::races
