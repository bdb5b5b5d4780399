// Display lists that glXUseXFont defines, with no glGenLists; and that call and glXWaitGL as flushes.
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

void define_x_font() { glXUseXFont(XLoadFont(display, "fixed"), 'A', 1, 'A'); }

void sample_after_glx_flush(void (*flush)(), bool fenced) {
    TextureHandOver hand_over;
    GLsync fence = nullptr;
    hand_over.loader([&] {
        if (fenced) fence = make_fence();
        flush();
    });
    if (fenced) wait_on_server(fence);
    hand_over.bind_and_draw();
}

}  // namespace

FIRES(x_font_of_another_group, "object-wrong-share-group", "warning", .apis = glx) { print_with_x_font(false); }

SILENT(x_font_of_a_sibling, "object-wrong-share-group", .apis = glx) { print_with_x_font(true); }

FIRES(x_font_as_finish, "change-not-completed", "warning", .apis = glx) {
    sample_after_glx_flush(define_x_font, false);
}

FIRES(wait_gl_as_finish, "change-not-completed", "warning", .apis = glx) { sample_after_glx_flush(glXWaitGL, false); }

SILENT(x_font_and_wait_gl_flush, "fence-not-flushed", .apis = glx) {
    sample_after_glx_flush(define_x_font, true);
    sample_after_glx_flush(glXWaitGL, true);

    // The flush takes in the font's own lists.
    const Renderer renderer;
    Elsewhere loader(renderer);
    loader(define_x_font);
    glCallList('A');
}

}  // namespace scenario
