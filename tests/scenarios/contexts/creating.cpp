// What a program may ask of a new context.
#include "tests/scenarios/gl.hpp"

namespace scenario {

FIRES(ask_for_undefined_version, "create-undefined-version", "error", .profiles = desktop) {
    create_context({.major = 3, .minor = 4});
}

FIRES(ask_for_undefined_es_version, "create-undefined-version", "error", .apis = glx | egl, .profiles = es) {
    REQUIRE(!create_context({.major = 2, .minor = 1}));
}

FIRES(forward_compatible_before_3_0, "create-undefined-version", "error") {
    create_context({.major = 2, .minor = 1, .forward_compatible = true});
}

SILENT(forward_compatible_3_3, "create-undefined-version", .profiles = core) {
    REQUIRE(create_context({.major = 3, .minor = 3, .forward_compatible = true}));
}

SILENT(step_down_through_versions, "context-call-failed", .profiles = core,
       .environment = "MESA_GL_VERSION_OVERRIDE=4.3") {
    int minor = 6;
    while (minor >= 0 && !create_context({.major = 4, .minor = minor})) --minor;
    REQUIRE(minor == 3);
}

FIRES(no_error_with_debug, "create-no-error-conflict", "error", .profiles = desktop) {
    create_context({.major = 3, .minor = 3, .debug = true, .no_error = true});
}

SILENT(no_error_and_debug_apart, "create-no-error-conflict", .profiles = desktop) {
    create_context({.major = 3, .minor = 3, .no_error = true});
    create_context({.major = 3, .minor = 3, .debug = true});
}

FIRES(use_of_failed_creation_is_one_mistake, "create-undefined-version", "error") {
    const Surface surface = create_surface();
    Context context = create_context({.major = 1, .minor = 7});
    REQUIRE(!context);
    bind(context, surface);
    glClear(GL_COLOR_BUFFER_BIT);
    destroy_context(context);
}

}  // namespace scenario
