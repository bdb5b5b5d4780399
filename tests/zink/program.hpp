// A GL program of several sharing contexts, as data. Every object is a small grid of RGBA8 pixels: a texture's texels,
// or the colours in a vertex buffer, row after row.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <string>
#include <vector>

namespace zink {

inline constexpr int most_contexts = 3;
inline constexpr int texture_count = 3, buffer_count = 2;
inline constexpr int object_count = texture_count + buffer_count;  // The textures come first.
inline constexpr int side = 4, pixel_count = side * side;

using Pixel = std::array<std::uint8_t, 4>;
using Image = std::array<Pixel, pixel_count>;
using Images = std::array<Image, object_count>;
using PixelSet = std::bitset<pixel_count>;
using ObjectSet = std::bitset<object_count>;

// In a buffer a box is part of one row, or whole rows, so that its bytes are adjacent.
struct Box {
    int x = 0, y = 0, width = side, height = side;

    int first() const { return y * side + x; }
    int size() const { return width * height; }
    // Where in the image the box's nth pixel is.
    int pixel(int nth) const { return first() + nth / width * side + nth % width; }
    PixelSet pixels() const;
};

enum class Action {
    upload,
    new_store,  // Of the same size: zink 22.3 crashes once it has freed a store that two contexts had bound.
    clear,
    copy,           // Between two textures, or two buffers.
    draw_texture,   // Samples the source.
    draw_vertices,  // Draws a point for each of the source's colours.
    flush,
    finish,
    fence,
    server_wait,
    client_wait
};

struct Step {
    Action action = Action::flush;
    int context = 0;
    int target = 0, source = 0;
    Box box, source_box;  // They are of one size, and only a copy has them in different places.
    Image data{};         // What an upload or a new store takes, from its start. A clear takes the first pixel.
    bool blend = false;   // The draw adds to its target.
    bool rebind = true;   // Otherwise the step leaves alone each binding that already holds its object.
    int fence = 0;        // Fences are numbered in the order in which they are placed.

    bool writes() const { return action <= Action::draw_vertices; }
    bool has_source() const { return writes() && action >= Action::copy; }
    bool uses(int object) const { return (writes() && target == object) || (has_source() && source == object); }
};

struct Program {
    unsigned seed = 0;
    bool synchronised = false;  // Every hand-over is as the specification asks.
    int contexts = 2;
    Images initial{};
    std::vector<Step> steps;  // They end with a glFinish in each context.
};

inline bool is_texture(int object) { return object < texture_count; }

// The object's GL label, which tells a finding's seed.
std::string label_of(unsigned seed, int object);
std::string describe(const Step& step);

}  // namespace zink
