// A program of several contexts in one share group, reduced to what each step touches and what orders the steps.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace property {

// Before the first step, context 0 has given each object a store and has finished.
inline constexpr int object_count = 4, buffer_size = 256, texture_size = 8, level_count = 3;
inline constexpr int vertex_size = 4, texel_size = 4;

constexpr bool is_texture(int object) { return object % 2 == 0; }
// Texture 0 is sampled without mipmaps. The other is sampled with them, from base level 1.
constexpr bool has_mipmap_filter(int texture) { return texture != 0; }

// A box of texels in one level. In a buffer, `x` and `width` are a range of bytes.
struct Part {
    int object = 0, level = 0;
    int x = 0, y = 0, width = 0, height = 1;
};

constexpr Part whole(int object, int level) {
    if (!is_texture(object)) return {.object = object, .width = buffer_size};
    return {.object = object, .level = level, .width = texture_size >> level, .height = texture_size >> level};
}

enum class Action : std::uint8_t {
    make_current,  // Creates the context if it is new, and flushes the one that its thread had.
    attach,        // A context's first bind of the target's object. The binding stays to the end.
    rebind,

    // These write the target.
    new_store,
    upload,
    clear,         // A texture is attached to a framebuffer for this, and the target is the scissor box.
    masked_clear,  // Leaves some channels as they are.
    render,        // The target is the viewport.
    blend,
    map,

    // These read the source and write the target.
    copy,
    unpack,  // From a pixel buffer, which is bound for this, to a texture.

    // These read the source.
    draw_arrays,
    draw_elements,  // Indices in the program's memory choose among the source's vertices.
    sample,
    read_back,

    flush,
    finish,
    fence,
    server_wait,
    client_wait,
    poll  // Finds the fence signalled, without blocking.
};

struct Step {
    Action action = Action::flush;
    int context = 0, thread = 0;
    Part source, target;
    int fence = 0;
    bool by_name = false;  // It names or binds its objects, where otherwise it relies on the bindings of `attach`.
    int spelling = 0;      // Picks one of the GL calls that do this.
};
using Program = std::vector<Step>;

const char* name_of(Action action);
// One numbered line for each step.
std::string listing(const Program& program);

}  // namespace property
