// Changes that fall inside a draw call. The call is held open by a page fault on its client-side vertices.
#include <sys/mman.h>

#include <csignal>

#include "tests/scenarios/objects/props.hpp"

namespace scenario {
namespace {

constexpr std::size_t page_size = 4096;
void* guarded_page;
const std::function<void()>* during_fault;

void draw_around(const std::function<void()>& meanwhile) {
    guarded_page = mmap(nullptr, page_size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    during_fault = &meanwhile;
    struct sigaction action = {};
    action.sa_flags = static_cast<int>(SA_RESETHAND);
    action.sa_handler = [](int) {
        (*during_fault)();
        during_fault = nullptr;
        mprotect(guarded_page, page_size, PROT_READ);
    };
    sigaction(SIGSEGV, &action, nullptr);
    GL(glVertexAttribPointer)(0, 4, GL_FLOAT, GL_FALSE, 0, guarded_page);
    GL(glEnableVertexAttribArray)(0);
    draw();
    REQUIRE(!during_fault);
}

void change_buffer_inside_draw(bool the_one_in_use) {
    const Renderer renderer;
    const GLuint back = make_buffer(GL_UNIFORM_BUFFER), front = make_buffer(GL_UNIFORM_BUFFER);
    GL(glBindBufferBase)(GL_UNIFORM_BUFFER, 0, front);
    GL(glBindBufferBase)(GL_UNIFORM_BUFFER, 1, back);
    GL(glUseProgram)(make_program("layout(binding = 0) uniform Paint { vec4 paint; };", "paint"));
    glFinish();
    Elsewhere loader(renderer);
    draw_around([&] {
        loader([&] {
            GL(glBindBuffer)(GL_UNIFORM_BUFFER, the_one_in_use ? front : back);
            GL(glBufferSubData)(GL_UNIFORM_BUFFER, 0, 16, some_bytes);
        });
    });
}

constexpr const char* recorder_faults_first = "apitrace holds its lock while it reads the vertices, and hangs";

}  // namespace

FIRES(buffer_changed_inside_a_draw, "concurrent-modification", "error", .apis = egl, .profiles = compatibility | es,
      .also = "warning:write-after-read", .unrecordable = recorder_faults_first) {
    change_buffer_inside_draw(true);
}

SILENT(idle_buffer_changed_inside_a_draw, "concurrent-modification", .apis = egl, .profiles = compatibility | es,
       .unrecordable = recorder_faults_first) {
    change_buffer_inside_draw(false);
}

// GLX states the rule for textures only.
SILENT(buffer_changed_inside_a_glx_draw, "concurrent-modification", .apis = glx, .also = "warning:write-after-read",
       .unrecordable = recorder_faults_first) {
    change_buffer_inside_draw(true);
}

}  // namespace scenario
