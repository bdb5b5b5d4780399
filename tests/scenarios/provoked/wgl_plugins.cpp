// What only WGL has for --distinct-names: fonts as display lists, and sharing after creation.
#include "tests/scenarios/provoked/distinct.hpp"

namespace scenario {
namespace {

void load_font(const Renderer& window, GLuint base) {
    REQUIRE(wglUseFontBitmapsW(reinterpret_cast<HDC>(window.surface), 32, 96, base));
}

}  // namespace

// The plugin keeps its font's base in a static, which both instances use.
FIRES(plugins_keep_one_font_base, wrong_group, "error", .environment = distinct_names) {
    const Renderer first_editor;
    const GLuint base = glGenLists(96);
    load_font(first_editor, base);
    const Renderer second_editor;
    load_font(second_editor, base);
}

SILENT(plugins_choose_one_font_base, wrong_group, .environment = distinct_names) {
    const Renderer host;
    glGenLists(600);
    const Renderer editor;
    load_font(editor, 1000);
    glCallList(1033);
}

SILENT(plugins_share_lists, wrong_group, .environment = distinct_names) {
    const Renderer first_editor;
    const GLuint label = make_list();
    glFinish();
    const Surface surface = create_surface();
    const Context second_editor = create_context();
    REQUIRE(wglShareLists(static_cast<HGLRC>(first_editor.context), static_cast<HGLRC>(second_editor)));
    REQUIRE(bind(second_editor, surface) && glIsList(label) && make_list() != label);
    glCallList(label);
}

}  // namespace scenario
