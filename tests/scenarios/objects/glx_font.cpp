// Display lists that glXUseXFont defines, with no glGenLists.
#include "tests/scenarios/objects/props.hpp"

// Last, because of the macros that Xlib defines.
#include "tests/scenarios/glx.hpp"

namespace scenario {
namespace {

void print_with_x_font(bool shared) {
    constexpr int base = 1000;
    const Renderer first;
    glXUseXFont(XLoadFont(display, "fixed"), ' ', 96, base + ' ');
    const Renderer second({.share = shared ? first.context : nullptr});
    glListBase(base);
    glCallLists(4, GL_UNSIGNED_BYTE, "Hi\n!");
}

}  // namespace

FIRES(x_font_of_another_group, "object-wrong-share-group", "error", .apis = glx) { print_with_x_font(false); }

SILENT(x_font_of_a_sibling, "object-wrong-share-group", .apis = glx) { print_with_x_font(true); }

}  // namespace scenario
