// Which bytes of a pixel buffer a transfer touches, as glPixelStore lays them out.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

// Four rows of 16 bytes.
template <GLenum Parameter, GLint Value>
void unpack_with(GLuint buffer) {
    glPixelStorei(Parameter, Value);
    unpack_from(buffer);
}

template <GLenum Parameter, GLint Value>
void pack_with(GLuint buffer) {
    make_framebuffer(one_level());
    GL(glBindBuffer)(GL_PIXEL_PACK_BUFFER, buffer);
    glPixelStorei(Parameter, Value);
    glReadPixels(0, 0, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
}

// Two rows of 4 bytes, at 0 and at 8.
void unpack_aligned_column(GLuint buffer) {
    make_texture();
    GL(glBindBuffer)(GL_PIXEL_UNPACK_BUFFER, buffer);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 8);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 2, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
}

// Bytes 128 to 191.
void unpack_second_tall_image(GLuint buffer) {
    glBindTexture(GL_TEXTURE_3D, generated(glGenTextures));
    GL(glTexStorage3D)(GL_TEXTURE_3D, 1, GL_RGBA8, 4, 4, 1);
    GL(glBindBuffer)(GL_PIXEL_UNPACK_BUFFER, buffer);
    glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, 8);
    glPixelStorei(GL_UNPACK_SKIP_IMAGES, 1);
    GL(glTexSubImage3D)(GL_TEXTURE_3D, 0, 0, 0, 0, 4, 4, 1, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
}

// Bytes 64 to 127.
void pack_only_layer_as_second_image(GLuint buffer) {
    glBindTexture(GL_TEXTURE_2D_ARRAY, generated(glGenTextures));
    GL(glTexStorage3D)(GL_TEXTURE_2D_ARRAY, 1, GL_RGBA8, 4, 4, 1);
    GL(glBindBuffer)(GL_PIXEL_PACK_BUFFER, buffer);
    glPixelStorei(GL_PACK_SKIP_IMAGES, 1);
    glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
}

constexpr Race transferred_bytes[] = {
    {"skipped rows", vertex_buffer, write_bytes<188, 4>, unpack_with<GL_UNPACK_SKIP_ROWS, 8>},
    {"skipped pixels", vertex_buffer, write_bytes<68, 4>, unpack_with<GL_UNPACK_SKIP_PIXELS, 2>},
    {"long rows", vertex_buffer, write_bytes<108, 4>, unpack_with<GL_UNPACK_ROW_LENGTH, 8>},
    {"aligned rows", vertex_buffer, write_bytes<8, 4>, unpack_aligned_column},
    {"skipped images", vertex_buffer, write_bytes<128, 4>, unpack_second_tall_image},
    {"packing after skipped rows", vertex_buffer, pack_with<GL_PACK_SKIP_ROWS, 8>, copy_bytes<188>},
    {"packing long rows", vertex_buffer, pack_with<GL_PACK_ROW_LENGTH, 8>, copy_bytes<108>},
    {"packing one layer after a skipped image", vertex_buffer, pack_only_layer_as_second_image, copy_bytes<124>},
};

constexpr Race skipped_bytes[] = {
    {"skipped pixels", vertex_buffer, write_bytes<0, 8>, unpack_with<GL_UNPACK_SKIP_PIXELS, 2>},
    {"the rest of the last long row", vertex_buffer, write_bytes<112, 16>, unpack_with<GL_UNPACK_ROW_LENGTH, 8>},
    {"the last row's padding", vertex_buffer, write_bytes<12, 4>, unpack_aligned_column},
    {"skipped images", vertex_buffer, write_bytes<0, 128>, unpack_second_tall_image},
    {"packing after skipped rows", vertex_buffer, pack_with<GL_PACK_SKIP_ROWS, 8>, copy_bytes<0, 128>},
    {"packing state in an upload", vertex_buffer, write_bytes<128, 128>, unpack_with<GL_PACK_SKIP_ROWS, 8>},
    {"packing one layer after a skipped image", vertex_buffer, pack_only_layer_as_second_image, copy_bytes<0, 64>},
};

constexpr Race bytes_between_rows[] = {
    {"unpacking", vertex_buffer, write_bytes<16, 16>, unpack_with<GL_UNPACK_ROW_LENGTH, 8>},
    {"packing", vertex_buffer, pack_with<GL_PACK_ROW_LENGTH, 8>, copy_bytes<16, 16>},
};

}  // namespace

FIRES(every_byte_that_is_transferred, "change-not-flushed", "error") { run_races(transferred_bytes); }
SILENT(every_byte_that_a_transfer_skips, "change-not-flushed") { run_races(skipped_bytes); }
SILENT(every_gap_between_rows, "change-not-flushed") { run_races(bytes_between_rows); }

SILENT(unpack_skips_rows, "change-not-flushed") {
    run_race(vertex_buffer, write_bytes<0, 128>, unpack_with<GL_UNPACK_SKIP_ROWS, 8>);
}

SILENT(copy_disjoint_range, "change-not-flushed") {
    run_race(vertex_buffer, write_bytes<0, 128>, copy_bytes<128, 128>);
}

}  // namespace scenario::races
