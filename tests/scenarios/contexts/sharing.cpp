// Which contexts may be in one share group.
#include "tests/scenarios/gl.hpp"

namespace scenario {

FIRES(share_with_destroyed_context, "share-invalid-context", "error", .apis = wgl | egl) {
    Context first = create_context();
    destroy_context(first);
    create_context({.share = first, .major = 2, .minor = 1});
}

SILENT(first_member_of_group_destroyed, "share-invalid-context") {
    const Surface surface = create_surface();
    Context first = create_context();
    Context second = create_context({.share = first});
    REQUIRE(bind(first, surface));
    const GLuint list = glGenLists(1);
    glNewList(list, GL_COMPILE);
    glEndList();
    glFinish();
    release();
    destroy_context(first);
    REQUIRE(bind(create_context({.share = second}), surface) && glIsList(list));
    glCallList(list);
}

FIRES(share_with_other_reset_strategy, "share-reset-mismatch", "error", .profiles = desktop) {
    create_context({.share = create_context(), .major = 3, .minor = 3, .lose_on_reset = true});
}

SILENT(share_with_same_reset_strategy, "share-reset-mismatch", .profiles = desktop) {
    Context first = create_context({.major = 3, .minor = 3, .lose_on_reset = true});
    REQUIRE(first && create_context({.share = first, .major = 3, .minor = 3, .lose_on_reset = true}));
}

FIRES(share_no_error_with_ordinary, "share-no-error-mismatch", "error", .profiles = desktop) {
    create_context({.share = create_context(), .major = 3, .minor = 3, .no_error = true});
}

SILENT(share_between_no_error_contexts, "share-no-error-mismatch", .profiles = desktop) {
    Context first = create_context({.major = 3, .minor = 3, .no_error = true});
    REQUIRE(first && create_context({.share = first, .major = 3, .minor = 3, .no_error = true}));
}

SILENT(share_debug_with_ordinary, "share-isolation-mismatch", .apis = wgl | glx) {
    REQUIRE(create_context({.share = create_context(), .debug = true}));
}

SILENT(share_with_other_release_behaviour, "share-reset-mismatch", .apis = egl) {
    REQUIRE(create_context({.share = create_context(), .debug = true, .flush_on_release = false}));
}

FIRES(share_core_with_compatibility, "share-version-mismatch", "warning") {
    REQUIRE(create_context({.share = create_context(), .profile = core}));
}

// The driver gives both its highest version.
SILENT(share_after_asking_for_other_versions, "share-version-mismatch", .profiles = core) {
    const Surface surface = create_surface();
    Context first = create_context({.major = 3, .minor = 2});
    Context second = create_context({.share = first, .major = 4, .minor = 1});
    REQUIRE(bind(first, surface) && bind(second, surface));
}

SILENT(share_across_formats, "share-implementation-mismatch", .apis = glx | egl) {
    Context first = create_context();
    Context second = create_context({.share = first, .format = Format::other});
    REQUIRE(bind(first, create_surface()) && bind(second, create_surface(Format::other)));
}

SILENT(share_between_two_surfaces, "share-implementation-mismatch") {
    Context first = create_context();
    Context second = create_context({.share = first});
    REQUIRE(bind(first, create_surface()) && bind(second, create_surface()));
}

SILENT(share_within_process, "share-address-space") {
    Context first = create_context();
    Worker()([&] { REQUIRE(create_context({.share = first})); });
}

SILENT(share_equal_requests_that_the_driver_overrides, "share-version-mismatch", .apis = glx | egl, .profiles = core,
       .environment = "MESA_GL_VERSION_OVERRIDE=4.5COMPAT") {
    Context first = create_context();
    REQUIRE(bind(first, create_surface()));
    REQUIRE(bind(create_context({.share = first}), create_surface()));
}

}  // namespace scenario
