// Stores with several names: texture views and buffer textures.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

GLuint view_of(GLuint texture, GLuint level, GLuint levels = 1, GLuint layer = 0) {
    const GLuint view = generated(glGenTextures);
    GL(glTextureView)(view, GL_TEXTURE_2D, texture, GL_RGBA8, level, levels, layer, 1);
    return view;
}

template <GLuint Level>
void sample_view_of_level(GLuint texture) {
    sample(view_of(texture, Level));
}

template <GLuint Layer>
void sample_view_of_layer(GLuint texture) {
    sample(view_of(texture, 0, 1, Layer));
}

void sample_view_of_view(GLuint texture) { sample(view_of(view_of(texture, 1), 0)); }
void clear_view_of_level_1(GLuint texture) { clear_texture(view_of(texture, 1)); }

template <GLint Layer>
void upload_layer(GLuint texture) {
    GL(glTextureSubImage3D)(texture, 0, 0, 0, Layer, 4, 4, 1, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
}

GLuint two_layers() {
    const GLuint texture = generated(glGenTextures);
    glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
    GL(glTexStorage3D)(GL_TEXTURE_2D_ARRAY, 1, GL_RGBA8, 4, 4, 2);
    upload_layer<0>(texture);
    upload_layer<1>(texture);
    return texture;
}

void fetch_second_half_as_texels(GLuint buffer) {
    glBindTexture(GL_TEXTURE_BUFFER, generated(glGenTextures));
    GL(glTexBufferRange)(GL_TEXTURE_BUFFER, GL_RGBA8, buffer, 128, 128);
    use_buffer_sampler();
    draw();
}

constexpr Race names_that_overlap[] = {
    {"a view of the level", two_levels, upload_level<1>, sample_view_of_level<1>},
    {"a view of the layer", two_layers, upload_layer<1>, sample_view_of_layer<1>},
    {"a view of a view", two_levels, upload_level<1>, sample_view_of_view},
    {"a write through a view", two_levels, clear_view_of_level_1, copy_texel<1>},
    {"two views", two_levels, clear_view_of_level_1, sample_view_of_level<1>},
    {"a buffer texture", vertex_buffer, write_bytes<128, 128>, fetch_second_half_as_texels},
};

constexpr Race names_that_are_disjoint[] = {
    {"a view of another level", two_levels, upload_level<0>, sample_view_of_level<1>},
    {"a view of another layer", two_layers, upload_layer<0>, sample_view_of_layer<1>},
    {"a view of a view", two_levels, upload_level<0>, sample_view_of_view},
    {"a write through a view", two_levels, clear_view_of_level_1, copy_texel<0>},
    {"two views", two_levels, clear_view_of_level_1, sample_view_of_level<0>},
    {"a buffer texture of the other half", vertex_buffer, write_bytes<0, 128>, fetch_second_half_as_texels},
};

constexpr Race reads_under_another_name[] = {
    {"a view", two_levels, sample_view_of_level<1>, upload_level<1>},
    {"a buffer texture", vertex_buffer, fetch_second_half_as_texels, write_bytes<252, 4>},
};

}  // namespace

FIRES(every_second_name_that_overlaps, "change-not-flushed", "error", .profiles = core) {
    run_races(names_that_overlap);
}

SILENT(every_second_name_that_is_disjoint, "change-not-flushed", .profiles = core) {
    run_races(names_that_are_disjoint);
}

FIRES(every_write_after_a_read_by_another_name, "write-after-read", "warning", .profiles = core) {
    run_races(reads_under_another_name);
}

}  // namespace scenario::races
