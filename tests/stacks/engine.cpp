// An engine that reaches GL only through its own classes. Each argument names a mistake to make.
// It is optimised and has no frame pointers; the counter keeps calls from becoming jumps, and functions from merging.
#include <functional>
#include <string>

#include "tests/stacks/contexts.hpp"

#define APART [[gnu::noinline]]
#define THEN(call)                \
    do {                          \
        call;                     \
        steps += __COUNTER__ + 1; \
    } while (false)

long steps;

struct Device {
    APART static void tex_image(GLuint name) {
        const GLubyte texel[4] = {};
        glBindTexture(GL_TEXTURE_2D, name);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        THEN(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texel));
    }
    APART static void clear() { THEN(glClearColor(0, 0, 0, 0)); }
};

struct Texture {
    APART void create() { THEN(glGenTextures(1, &name)); }
    APART void upload() const { THEN(Device::tex_image(name)); }
    APART void update() const {
        const GLubyte texel[4] = {};
        glBindTexture(GL_TEXTURE_2D, name);
        THEN(glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, texel));
    }
    APART void destroy() const { THEN(glDeleteTextures(1, &name)); }
    APART void draw() const {
        const GLfloat corners[] = {0, 0, 1, 0, 0, 1};
        glEnable(GL_TEXTURE_2D);
        glBindTexture(GL_TEXTURE_2D, name);
        glEnableClientState(GL_VERTEX_ARRAY);
        glVertexPointer(2, GL_FLOAT, 0, corners);
        THEN(glDrawArrays(GL_TRIANGLES, 0, 3));
    }
    GLuint name = 0;
};

struct Screen {
    // Always inlined, so that only debug information shows it.
    [[gnu::always_inline]] static void wipe() { THEN(Device::clear()); }
};

APART void load_icons(Texture& texture) {
    texture.create();
    THEN(texture.upload());
}
APART void load_level(Texture& texture) {
    texture.create();
    THEN(texture.upload());
}
APART void unload_icons(const Texture& texture) { THEN(texture.destroy()); }
APART void unload_level(const Texture& texture) { THEN(texture.destroy()); }
APART void draw_icons(const Texture& texture) { THEN(texture.draw()); }
APART void draw_level(const Texture& texture) { THEN(texture.draw()); }
APART void stream_icons(const Texture& texture) { THEN(texture.update()); }
APART void stream_level(const Texture& texture) { THEN(texture.update()); }

// The icons go first through the same helpers, at the same height of the stack, and do nothing wrong.
struct Game {
    explicit Game(const Contexts& contexts) {
        contexts.use(0);
        load_icons(icons);
        load_level(level);
        glFinish();
    }
    Texture icons, level;
};

APART void use_after_delete(const Contexts& contexts) {
    const Game game(contexts);
    unload_icons(game.icons);
    unload_level(game.level);
    contexts.use(1);
    THEN(draw_level(game.level));
}

APART void read_after_write(const Contexts& contexts) {
    const Game game(contexts);
    stream_icons(game.icons);
    stream_level(game.level);
    contexts.use(1);
    THEN(draw_level(game.level));
}

APART void write_after_read(const Contexts& contexts) {
    const Game game(contexts);
    draw_icons(game.icons);
    draw_level(game.level);
    contexts.use(1);
    THEN(stream_level(game.level));
}

// From here on, the mistake is that no context is current.
APART void show_menu() { THEN(Screen::wipe()); }
APART void show_credits() { THEN(Screen::wipe()); }

APART void descend(int depth) {
    if (depth > 0)
        THEN(descend(depth - 1));
    else
        THEN(Device::clear());
}

APART void visit_tree(int depth) {
    Device::clear();
    if (depth == 0) return;
    THEN(visit_tree(depth - 1));
    THEN(visit_tree(depth - 1));
}

APART void visit_group(int depth);
APART void visit_node(int depth) {
    Device::clear();
    if (depth > 0) THEN(visit_group(depth));
}
APART void visit_group(int depth) { THEN(visit_node(depth - 1)); }

std::function<void()> handler;
APART void pump() { THEN(handler()); }

APART void pump_in_many_places() {
    handler = [] { THEN(show_menu()); };
    THEN(pump());
    THEN(pump());
    THEN([] { THEN(pump()); }());
}

// A dialog runs an event loop of its own, from inside a handler.
void (*volatile next_event)();
int dialogs;
APART void run_loop() { THEN(next_event()); }
APART void on_paint() { THEN(Device::clear()); }
APART void on_click();
APART void on_event() {
    on_paint();
    if (dialogs++ < 40) THEN(on_click());
}
APART void on_click() { THEN(run_loop()); }

// Nine functions in a row, each with two calls of the next.
template <int Level>
APART void branch() {
    if constexpr (Level == 0) {
        THEN(Device::clear());
    } else {
        THEN(branch<Level - 1>());
        THEN(branch<Level - 1>());
    }
}

int main(int count, char** arguments) {
    const Contexts contexts;
    contexts.use(0);
    contexts.release();
    for (int index = 1; index < count; ++index) {
        const std::string mistake = arguments[index];
        if (mistake == "use_after_delete") use_after_delete(contexts);
        if (mistake == "read_after_write") read_after_write(contexts);
        if (mistake == "write_after_read") write_after_read(contexts);
        if (mistake == "menu") show_menu();
        if (mistake == "credits") show_credits();
        for (int depth = 0; mistake == "recursion" && depth < 100; ++depth) descend(depth);
        if (mistake == "tree") visit_tree(16);
        if (mistake == "mutual_recursion") visit_node(99);
        if (mistake == "pump") pump_in_many_places();
        next_event = on_event;
        if (mistake == "nested_loops") run_loop();
        if (mistake == "branches") branch<9>();
    }
    return steps > 0 ? 0 : 3;
}
