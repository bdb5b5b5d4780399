// Uniforms belong to the program, so threads that share one overwrite each other's values.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

GLuint painting_program() { return make_program("layout(location = 0) uniform vec4 paint;", "paint"); }

void set_paint(GLuint program, GLfloat red) {
    GL(glUseProgram)(program);
    GL(glUniform4f)(0, red, 0, 0, 1);
}

template <GLuint Binding>
void set_block_binding(GLuint program) {
    GL(glUniformBlockBinding)(program, 0, Binding);
}

constexpr Race uniform_settings[] = {
    {"by the program's name", painting_program, [](GLuint program) { set_paint(program, 1); },
     [](GLuint program) { return GL(glProgramUniform4f)(program, 0, 0, 1, 0, 1); }},
    {"a block's binding", [] { return make_program("uniform Paint { vec4 paint; };", "paint"); }, set_block_binding<1>,
     set_block_binding<2>},
};

enum class Timing { interleaved, lucky };

// Two outputs are rendered by a thread each. With luck, neither sets its value between the other's setting and draw.
void render_two_outputs(Timing timing, bool program_each) {
    const Renderer left;
    const GLuint left_program = painting_program();
    GLuint right_program = left_program;
    glFinish();
    Elsewhere right(left);
    if (program_each) right([&] { right_program = painting_program(); });
    const auto set_right = [&] { set_paint(right_program, 1); };
    const auto present = [] {
        draw();
        glFlush();
    };
    for (int frame = 0; frame < 3; ++frame) {
        set_paint(left_program, 0);
        if (timing == Timing::interleaved) right(set_right);
        present();
        if (timing == Timing::lucky) right(set_right);
        right(present);
    }
}

}  // namespace

FIRES(shared_uniforms, "uniform-race", "warning", .profiles = core) { render_two_outputs(Timing::interleaved, false); }

FIRES(shared_uniforms_lucky, "uniform-race", "warning", .profiles = core | es) {
    render_two_outputs(Timing::lucky, false);
}
SILENT(shared_uniforms_fixed, "uniform-race", .profiles = core) { render_two_outputs(Timing::interleaved, true); }
SILENT(shared_uniforms_lucky_fixed, "uniform-race", .profiles = es) { render_two_outputs(Timing::lucky, true); }

FIRES(every_uniform_set_on_two_threads, "uniform-race", "warning", .profiles = core) { run_races(uniform_settings); }

SILENT(uniforms_set_after_a_finish, "uniform-race", .profiles = core) {
    const Renderer renderer;
    const GLuint program = painting_program();
    set_paint(program, 0);
    glFinish();
    Elsewhere sibling(renderer);
    sibling([&] {
        set_paint(program, 1);
        draw();
        glFinish();
    });
    GL(glUniform4f)(0, 0, 1, 0, 1);  // Through the old binding.
    draw();
}

// Not even the switches flush here.
SILENT(uniforms_of_two_windows_on_one_thread, "uniform-race", .profiles = core) {
    const Renderer left({.flush_on_release = false});
    const GLuint program = painting_program();
    glFinish();
    const Renderer right({.share = left.context, .flush_on_release = false});
    for (const Renderer* window : {&left, &right, &left, &right}) {
        REQUIRE(bind(window->context, window->surface));
        set_paint(program, window == &left ? 0 : 1);
        draw();
    }
    REQUIRE(bind(left.context, left.surface));
    draw();
}

}  // namespace scenario::races
