// The demo's picture: a white tick on orange.
#pragma once

#include <array>
#include <cstdint>
#include <cstdlib>
#include <fstream>

struct Texel {
    std::uint8_t red, green, blue, alpha;
};

inline constexpr int logo_side = 96;
using Logo = std::array<Texel, std::size_t{logo_side} * logo_side>;

inline Logo paint_logo() {
    constexpr Texel orange{255, 128, 0, 255}, white{255, 255, 255, 255};
    constexpr int tip_x = 38, tip_y = 66;
    Logo logo{};
    for (int y = 0; y < logo_side; ++y) {
        for (int x = 0; x < logo_side; ++x) {
            const int across = std::abs(x - tip_x), up = tip_y - y;
            const bool on_tick = std::abs(across - up) <= 8 && across + up <= (x < tip_x ? 36 : 76);
            logo[y * logo_side + x] = on_tick ? white : orange;
        }
    }
    return logo;
}

inline bool save_logo(const Logo& logo, const char* path) {
    std::ofstream file(path, std::ios::binary);
    file << "P6\n" << logo_side << ' ' << logo_side << "\n255\n";
    for (const Texel& texel : logo) file << texel.red << texel.green << texel.blue;
    file.close();
    return !file.fail();
}
