// Compiles and links are changes, and reading their status completes them.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

GLuint linked_program() { return make_program(); }

void link_again(GLuint program) { GL(glLinkProgram)(program); }
void compile_again(GLuint shader) { GL(glCompileShader)(shader); }
void check_link(GLuint program) { REQUIRE(link_status(program)); }

void check_compile(GLuint shader) {
    GLint compiled = 0;
    GL(glGetShaderiv)(shader, GL_COMPILE_STATUS, &compiled);
    REQUIRE(compiled);
}

void run_program(GLuint program) {
    GL(glUseProgram)(program);
    draw();
}

void link_with(GLuint shader) { start_link({vertex_shader(), shader}); }

template <void (*... Steps)(GLuint)>
void in_turn(GLuint object) {
    (Steps(object), ...);
}

constexpr Race unseen_builds[] = {
    {"a link", linked_program, link_again, run_program},
    {"a compile", fragment_shader, compile_again, link_with},
    {"a link after the status was read", linked_program, in_turn<link_again, check_link, link_again>, run_program},
    {"a link before another program's status", linked_program,
     [](GLuint program) {
         link_again(program);
         make_program();
     },
     run_program},
    {"an upload before a link's status", one_level,
     [](GLuint texture) {
         upload_level<0>(texture);
         make_program();
     },
     sample},
};

constexpr Race seen_builds[] = {
    {"a link, by its own context", linked_program, in_turn<link_again, check_link>, run_program},
    {"a link, by the user", linked_program, link_again, in_turn<check_link, run_program>},
    {"a compile, by its own context", fragment_shader, in_turn<compile_again, check_compile>, link_with},
    {"a compile, by the user", fragment_shader, compile_again, in_turn<check_compile, link_with>},
    {"a compile, by a link that took it", fragment_shader,
     [](GLuint shader) {
         compile_again(shader);
         check_link(start_link({vertex_shader(), shader}));
     },
     link_with},
};

}  // namespace

FIRES(every_build_whose_status_is_unread, "change-not-flushed", "error", .profiles = core) { run_races(unseen_builds); }

FIRES(every_build_that_is_only_flushed, "change-not-completed", "warning", .profiles = es) {
    run_races(unseen_builds, Between::flush);
}

SILENT(every_build_whose_status_is_read, "change-not-flushed", .profiles = core) { run_races(seen_builds); }

FIRES(source_unflushed, "change-not-flushed", "warning", .profiles = core) {
    const auto replace_source = [](GLuint shader) {
        const char* text = "void main() {}";
        GL(glShaderSource)(shader, 1, &text, nullptr);
    };
    run_race(fragment_shader, replace_source, compile_again);
}

SILENT(link_seen_complete, "change-not-flushed", .profiles = core) {
    const Renderer renderer;
    Elsewhere compiler(renderer);
    GLuint program = 0;
    compiler([&] {
        program = start_link({vertex_shader(), fragment_shader()});
        for (GLint done = 0; !done; require_no_gl_error()) GL(glGetProgramiv)(program, GL_COMPLETION_STATUS_ARB, &done);
        check_link(program);
    });
    run_program(program);
}

}  // namespace scenario::races
