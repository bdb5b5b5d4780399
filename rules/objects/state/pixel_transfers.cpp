#include "rules/objects/state/pixel_transfers.hpp"

#include <cmath>

#include "rules/objects/state/fences.hpp"
#include "rules/objects/state/formats.hpp"
#include "rules/objects/state/rendering.hpp"

namespace sharecheck {
namespace {

// OpenGL 4.6, 8.4.4.1 and 8.5.
Bytes bytes_in_buffer(const Pixels& pixels, const Region::Point& size, const PixelStore& layout) {
    const Word width = size[Region::x], height = size[Region::y], depth = size[Region::layer];
    if (!width || !height || !depth) return {0, 0};
    if (pixels.compressed_size && !layout.compressed_block_size) return {pixels.address, pixels.compressed_size};
    const Word pixel = pixel_size(pixels.format, pixels.type);
    if (!pixel || std::max({width, height, depth}) == Region::unbounded)
        return {pixels.address, Bytes::rest, Certainty::possible};

    const Word unpadded = (layout.row_length ? layout.row_length : width) * pixel;
    const Word row = (unpadded + layout.alignment - 1) / layout.alignment * layout.alignment;
    const Word image = row * (pixels.in_images && layout.image_height ? layout.image_height : height);
    const Word skipped =
        (pixels.in_images ? layout.skip_images * image : 0) + layout.skip_rows * row + layout.skip_pixels * pixel;
    return {pixels.address + skipped, (depth - 1) * image + (height - 1) * row + width * pixel,
            depth > 1 && image != row * height ? Certainty::somewhere : Certainty::all,
            row > width * pixel && height * depth > 1 ? Spacing{clamped(row), clamped(width * pixel)} : Spacing{}};
}

}  // namespace

void unpack(Command& command, const Pixels& pixels, const Region::Point& size) {
    GlState& state = command.call.state;
    // A list has taken its pixels when it was compiled.
    if (Buffer* buffer = state.lists.depth == 0 ? bound_buffer(state, BufferTarget::unpack) : nullptr)
        command.read(BufferPart{buffer, bytes_in_buffer(pixels, size, state.client_switches.unpack)});
}

Command::Timing timing_of_pack(GlState& state) {
    return bound_buffer(state, BufferTarget::pack) ? Command::queued : Command::immediate;
}

void pack(const GlCall& call, const Pixels& pixels, const Region::Point& size) {
    Buffer* buffer = bound_buffer(call.state, BufferTarget::pack);
    if (!buffer) return end_read_back(call);
    Command command(call);
    command.note_inputs();
    command.write(BufferPart{buffer, bytes_in_buffer(pixels, size, call.state.client_switches.pack)});
    command.finish();
}

void set_pixel_store(const GlCall& call, Word name, const Numbers& value) {
    struct Setting {
        Word unpack, pack;
        std::uint32_t PixelStore::*member;
    };
    static constexpr Setting settings[] = {
        {0x0CF5, 0x0D05, &PixelStore::alignment},
        {0x0CF2, 0x0D02, &PixelStore::row_length},
        {0x0CF3, 0x0D03, &PixelStore::skip_rows},
        {0x0CF4, 0x0D04, &PixelStore::skip_pixels},
        {0x806D, 0x806B, &PixelStore::skip_images},
        {0x806E, 0x806C, &PixelStore::image_height},
        {0x912A, 0x912E, &PixelStore::compressed_block_size},
    };
    if (!(value[0] >= 0 && value[0] < 2e9F)) return;
    const auto number = static_cast<std::uint32_t>(std::lround(value[0]));
    ClientSwitches& switches = call.state.client_switches;
    for (const Setting& setting : settings) {
        if (name != setting.unpack && name != setting.pack) continue;
        PixelStore& store = name == setting.pack ? switches.pack : switches.unpack;
        if (setting.member != &PixelStore::alignment || (std::has_single_bit(number) && number <= 8))
            store.*setting.member = number;
    }
}

void read_pixels(const GlCall& call, const Region& area, Word format) {
    check_not_lost(call);
    const Command::Timing timing = timing_of_pack(call.state);
    Command command(call, timing);
    read_framebuffer(command, for_reading(call), area, buffers_of(format));
    command.finish();
    if (for_reading(call).is_surface && timing == Command::immediate) call.state.surfaces.unflushed_drawing = false;
}

void unpack_rectangle(const GlCall& call, Word width, Word height, const Pixels& pixels) {
    Command command(call);
    unpack(command, pixels, {clamped(width), clamped(height), 1});
    command.finish();
}

}  // namespace sharecheck
