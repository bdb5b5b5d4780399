// Display lists: their names, and the binds and draws that they hold.
#include "tests/scenarios/objects/props.hpp"

namespace scenario {
namespace {

void call_foreign_or_shared_lists(bool shared) {
    const Renderer first;
    constexpr GLuint outer = 1000;
    const GLuint base = glGenLists(3);
    for (GLuint list = base; list < base + 3; ++list) compile_list(list, [] { glColor3f(0, 0, 0); });
    const Renderer second({.share = shared ? first.context : nullptr});
    glCallList(base);
    compile_list(outer, [&] { glCallList(base + 1); });
    glCallList(outer);
    const GLubyte offsets[] = {2, 1};
    glListBase(base);
    glCallLists(2, GL_UNSIGNED_BYTE, offsets);
}

// Returns a list that calls another, which draws with a texture that the loader has changed.
GLuint textured_list(Elsewhere& loader, const std::function<void()>& afterwards) {
    GLuint texture = 0;
    loader([&] {
        texture = make_texture();
        afterwards();
    });
    const GLuint inner = glGenLists(2), outer = inner + 1;
    compile_list(inner, [&] {
        glEnable(GL_TEXTURE_2D);
        glBindTexture(GL_TEXTURE_2D, texture);
        glBegin(GL_POINTS);
        glVertex2f(0, 0);
        glEnd();
    });
    compile_list(outer, [&] { glCallList(inner); });
    return outer;
}

}  // namespace

FIRES(lists_of_another_group, "object-wrong-share-group", "error") {
    call_foreign_or_shared_lists(false);
    for (const char* call : {"direct", "nested", "from a base"}) planted(call);
}

SILENT(lists_of_a_sibling, "object-wrong-share-group") { call_foreign_or_shared_lists(true); }

SILENT(list_base_is_not_shared, "object-wrong-share-group") {
    const Renderer renderer;
    Elsewhere stranger, sibling(renderer);
    stranger([] { compile_list(501, [] {}); });
    sibling([] { glListBase(500); });
    compile_list(1, [] {});
    const GLubyte offset = 1;
    glCallLists(1, GL_UNSIGNED_BYTE, &offset);
}

FIRES(nested_list_draws_an_unflushed_texture, "change-not-flushed", "error") {
    const Renderer renderer;
    Elsewhere loader(renderer);
    glCallList(textured_list(loader, [] {}));
}

SILENT(list_binds_only_when_called, "change-not-flushed") {
    const Renderer renderer;
    Elsewhere loader(renderer);
    const GLuint list = textured_list(loader, [] {});
    loader(glFinish);
    glCallList(list);
    // Redefining a list needs no wait for its last call, and a flush is enough.
    loader([&] {
        compile_list(list, [] {});
        glFlush();
    });
    glCallList(list);
    require_no_gl_error();
}

}  // namespace scenario
