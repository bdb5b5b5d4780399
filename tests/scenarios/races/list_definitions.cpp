// Defining a display list is a change, for which a flush is enough.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

GLuint new_list_name() { return glGenLists(1); }

void define_list(GLuint list) {
    compile_list(list, [] { glRectf(0, 0, 0, 0); });
}

void call_list(GLuint list) { glCallList(list); }

constexpr Race list_calls[] = {
    {"directly", new_list_name, define_list, call_list},
    {"from a base", new_list_name, define_list,
     [](GLuint list) {
         const GLubyte offset = 0;
         glListBase(list);
         glCallLists(1, GL_UNSIGNED_BYTE, &offset);
     }},
    {"from another list", new_list_name, define_list,
     [](GLuint list) { glCallList(new_list_of([&] { glCallList(list); })); }},
};

}  // namespace

FIRES(list_unflushed, "change-not-flushed", "warning") { run_race(new_list_name, define_list, call_list); }
FIRES(every_call_of_an_unflushed_list, "change-not-flushed", "warning") { run_races(list_calls); }
SILENT(every_call_of_a_flushed_list, "change-not-flushed") { run_races(list_calls, Between::flush); }
SILENT(list_defined_in_two_contexts, "write-after-write") { run_race(new_list_name, define_list, define_list); }

// Each window calls list 1 before it has built its own, which GL ignores. The windows share nothing.
FIRES(list_not_built_yet, "object-wrong-share-group", "warning") {
    const Renderer left;
    Elsewhere right;
    const auto first_frame = [] {
        glCallList(1);
        define_list(1);
    };
    first_frame();
    right(first_frame);
}

}  // namespace scenario::races
