// Pixels on their way to or from the program's memory or a pixel buffer. For the thread that has the context current.
#pragma once

#include "rules/objects/state/bindings.hpp"

namespace sharecheck {

// The arguments that say where a call's pixels are.
struct Pixels {
    Word address = 0;  // An offset when a pixel buffer is bound.
    Word format = 0, type = 0;
    Word compressed_size = 0;
    bool in_images = false;  // The call has three dimensions.
};

// `size` gives the width, the height and the depth as its end.
void unpack(Command& command, const Pixels& pixels, const Region::Point& size);
// With no pack buffer, the call waits for its pixels.
Command::Timing timing_of_pack(GlState& state);
// When the driver returns, since a capture has the address only then.
void pack(const GlCall& call, const Pixels& pixels, const Region::Point& size);

void set_pixel_store(const GlCall& call, Word name, const Numbers& value);
void read_pixels(const GlCall& call, const Region& area, Word format);
inline void pack_rectangle(const GlCall& call, Word width, Word height, const Pixels& pixels) {
    pack(call, pixels, {clamped(width), clamped(height), 1});
}
// For glDrawPixels, whose draw is a command of its own.
void unpack_rectangle(const GlCall& call, Word width, Word height, const Pixels& pixels);

}  // namespace sharecheck
