// A process of Wine, where the GLX and EGL calls are Wine's translation of a Windows program's.
#include "layer/linux/modules.hpp"
#include "layer/platform.hpp"

namespace sharecheck {
namespace {

// Wine chooses the drawable and the config that stand for a DC, so these would judge Wine.
constexpr Rule about_drawables[] = {Rule::create_invalid_target,      Rule::bind_format_mismatch,
                                    Rule::bind_device_mismatch,       Rule::surface_invalid,
                                    Rule::native_window_gone,         Rule::bind_surfaceless_unsupported,
                                    Rule::render_to_destroyed_surface};

}  // namespace

platform::BlindSpot platform::blind_spot() {
    bool is_wine = false;
    for_each_module([&](const Module& module) { is_wine = is_wine || module.file_name() == "ntdll.so"; });
    if (!is_wine) return {};
    BlindSpot spot{.reason =
                       "WGL's own rules, those about DCs and pixel formats, and the lines of a Windows program, "
                       "since only Wine's calls are seen from Linux (use `wine sharecheck.exe run`)"};
    for (std::size_t rule = 0; rule < rule_count; ++rule)
        spot.rules[rule] = !(catalogue()[rule].apis & api_bit(Api::wgl));
    for (const Rule rule : about_drawables) spot.rules[number(rule)] = true;
    return spot;
}

}  // namespace sharecheck
