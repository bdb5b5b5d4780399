// Mistakes in functions that Wine's dbghelp names in its own way. An argument adds a new one.
#include "contexts.hpp"
#include "inlined.hpp"

namespace game {
struct Screen {
    [[gnu::always_inline]] static void wipe() { glClearColor(0, 0, 0, 0); }
    static void flush(int) { glFlush(); }
};
struct Window {
    [[gnu::noinline]] Window() { glCullFace(GL_BACK); }
    [[gnu::noinline]] ~Window() { glFrontFace(GL_CW); }
};
template <class T>
[[gnu::noinline]] void scale(T size) {
    glPointSize(size);
}
[[gnu::noinline]] static void widen(float width) { glLineWidth(width); }
namespace {
[[gnu::noinline]] void mask() { glStencilMask(0); }
}  // namespace
}  // namespace game

static void draw_hud() {
    const game::Window window;
    game::Screen::wipe();
    game::Device::stencil();
    game::Screen::flush(0);
    game::scale(1.0F);
    game::widen(2);
    game::mask();
    [] { glClearDepth(0); }();
}

int main(int count, char**) {
    const Contexts contexts;
    draw_hud();
    game::Screen::flush(0);
    if (count > 1) glClearColor(1, 1, 1, 1);
}
