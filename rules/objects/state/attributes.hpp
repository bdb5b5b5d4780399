// The plain state of a context that decides what a call reads and writes, and what the attribute stacks save of it.
// For the thread that has the context current.
#pragma once

#include "rules/objects/state/containers.hpp"

namespace sharecheck {

inline constexpr std::size_t texture_units = 64, fixed_function_units = 8;
using TextureUnit = Slots<Texture, number(TextureTarget::none)>;

struct TextureBindings {
    [[gnu::always_inline]] void set(Word unit, TextureTarget target, Texture* texture) {
        units[unit].set(number(target), texture);
        units_used |= std::uint64_t{1} << unit;
    }
    template <class Visit>
    void each_unit(Visit&& visit) const {
        for (std::uint64_t left = units_used; left; left &= left - 1)
            visit(static_cast<unsigned>(std::countr_zero(left)));
    }
    bool holds(const Object& object) const {
        return images.holds(object) || samplers.holds(object) || renderbuffer.get() == &object ||
               std::ranges::any_of(units, [&](const TextureUnit& unit) { return unit.holds(object); });
    }
    void drop(const Object& object) {
        each_unit([&](unsigned unit) { units[unit].drop(object); });
        images.drop(object);
        samplers.drop(object);
        renderbuffer.drop(object);
    }

    struct ImageUnit {
        Slice slice;
        bool writable = false;
    };

    std::uint64_t units_used = 0;
    std::array<TextureUnit, texture_units> units;
    Slots<Sampler, texture_units> samplers;
    PartSlots<Texture, 32, ImageUnit> images;
    Reference<ImageObject> renderbuffer;
};

// Each member is a set of the front and the back face.
struct StencilWrites {
    std::uint8_t unmasked = 3, operating = 0;  // An operation other than GL_KEEP is set.
};

// What glPushAttrib saves by value. The sets of eight bits are of positions in the list of draw buffers.
struct Switches {
    std::uint32_t unit = 0;
    std::array<std::uint8_t, fixed_function_units> enabled_targets{};  // Sets of TextureTarget.
    bool fragment_program = false, discard = false;
    bool depth_test = false, depth_compares = true, depth_mask = true;
    bool stencil_test = false;
    StencilWrites stencil;
    std::uint8_t blending = 0;
    bool logic_operation = false;
    std::uint8_t some_channels = 0xFF, all_channels = 0xFF;  // That the colour mask lets through.
    bool scissor_test = false;
    // Empty when there are several, or while they have the size of the context's first surface.
    std::optional<Region> viewport, scissor;
    Word list_base = 0;
};

// How pixels lie in a buffer, for packing or for unpacking.
struct PixelStore {
    std::uint32_t row_length = 0, image_height = 0, skip_pixels = 0, skip_rows = 0, skip_images = 0, alignment = 4;
    std::uint32_t compressed_block_size = 0;
};

// What glPushClientAttrib saves by value.
struct ClientSwitches {
    std::uint32_t unit = 0;
    PixelStore pack, unpack;
};

struct SavedTexture {
    unsigned unit = 0, target = 0;
    Reference<Texture> texture;
    std::array<float, Parameters::slot_count> parameters{};
};

struct SavedAttributes {
    Word mask = 0;
    Switches switches;
    // Empty when they are the surface's.
    std::optional<std::uint32_t> draw_buffers, read_buffers;
    std::vector<SavedTexture> textures;
};

struct SavedClientAttributes {
    Word mask = 0;
    ClientSwitches switches;
    Slots<Buffer, number(BufferTarget::element)> buffers;
    std::optional<Reference<VertexArray>> vertex_array;  // Empty for the nameless one.
    VertexArrays arrays;
};

struct AttributeStacks {
    std::vector<SavedAttributes> server;
    std::vector<SavedClientAttributes> client;
};

}  // namespace sharecheck
