// What a forked child may do with GLX and EGL.
#include <sys/wait.h>
#include <unistd.h>

#include "tests/scenarios/gl.hpp"

namespace scenario {
namespace {

constexpr const char* damaged_by_fork = "a forked child damages the capture of its parent";

// The driver's threads are gone in the child, so it leaves without running exit handlers.
void in_child(const std::function<void()>& work) {
    const pid_t child = fork();
    if (child == 0) {
        work();
        _exit(0);
    }
    int status = -1;
    REQUIRE(waitpid(child, &status, 0) == child && status == 0);
}

}  // namespace

FIRES(child_calls_inherited_context, "use-after-fork", "error", .unrecordable = damaged_by_fork) {
    REQUIRE(bind(create_context(), create_surface()));
    in_child([] { glColor3f(0, 0, 0); });
}

FIRES(child_swaps_inherited_surface, "use-after-fork", "error", .unrecordable = damaged_by_fork) {
    const Surface surface = create_surface();
    REQUIRE(bind(create_context(), surface));
    in_child([&] { swap(surface); });
}

FIRES(child_binds_inherited_context, "use-after-fork", "error", .apis = egl, .unrecordable = damaged_by_fork,
      .fake_driver = true) {
    Context context = create_context();
    const Surface surface = create_surface();
    in_child([&] {
        REQUIRE(bind(context, surface));
        glClear(GL_COLOR_BUFFER_BIT);
    });
}

// libglvnd forgets its displays in a child, which then cannot get as far as this call.
FIRES(child_shares_with_inherited_context, "share-address-space", "error", .apis = egl, .unrecordable = damaged_by_fork,
      .fake_driver = true) {
    Context context = create_context();
    in_child([&] { create_context({.share = context}); });
}

SILENT(child_runs_another_program, "use-after-fork") {
    REQUIRE(bind(create_context(), create_surface()));
    in_child([] { execl("/bin/true", "true", nullptr); });
    glClear(GL_COLOR_BUFFER_BIT);
}

SILENT(child_builds_its_own_context, "use-after-fork", .environment = "LP_NUM_THREADS=0",
       .unrecordable = damaged_by_fork) {
    REQUIRE(bind(create_context(), create_surface()) && release());
    in_child([] {
        open();
        REQUIRE(bind(create_context(), create_surface()));
        glClear(GL_COLOR_BUFFER_BIT);
    });
}

}  // namespace scenario
