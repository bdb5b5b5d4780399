// Fixed function's lesser arrays and its pixel rectangles, whose accesses are only possible.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

template <GLenum Array>
void draw_with_lesser_array(GLuint buffer) {
    make_buffer();
    fetch_vertices();
    GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
    if (Array == GL_NORMAL_ARRAY)
        glNormalPointer(GL_FLOAT, 0, nullptr);
    else
        glTexCoordPointer(2, GL_FLOAT, 0, nullptr);
    glEnableClientState(Array);
    draw();
}

void draw_bitmap_into(GLuint texture) {
    make_framebuffer(texture);
    glBitmap(4, 4, 0, 0, 0, 0, some_bytes);
}

// The viewport does not clip a pixel rectangle.
void draw_pixels_beside_the_viewport(GLuint texture) {
    make_framebuffer(texture);
    glViewport(0, 0, 1, 1);
    GL(glWindowPos2i)(2, 0);
    glDrawPixels(2, 2, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
}

constexpr Race fixed_function_accesses[] = {
    {"normals without lighting", vertex_buffer, write_bytes<>, draw_with_lesser_array<GL_NORMAL_ARRAY>},
    {"coordinates without a texture", vertex_buffer, write_bytes<>, draw_with_lesser_array<GL_TEXTURE_COORD_ARRAY>},
    {"a bitmap's target", one_level, draw_bitmap_into, sample},
    {"pixels beside the viewport", one_level, draw_pixels_beside_the_viewport, copy_texel<0, 3>},
    {"a bitmap's source", vertex_buffer, write_bytes<>,
     [](GLuint buffer) {
         GL(glBindBuffer)(GL_PIXEL_UNPACK_BUFFER, buffer);
         glBitmap(4, 4, 0, 0, 0, 0, nullptr);
     }},
    {"an array element", vertex_buffer, write_bytes<>,
     [](GLuint buffer) {
         GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
         fetch_vertices();
         glBegin(GL_POINTS);
         glArrayElement(0);
         glEnd();
     }},
};

}  // namespace

FIRES(every_possible_access_of_fixed_function, "change-not-flushed", "warning") { run_races(fixed_function_accesses); }

}  // namespace scenario::races
