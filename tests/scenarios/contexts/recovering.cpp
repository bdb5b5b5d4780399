// What a program does after the driver has refused it a context decides how much the refusal matters.
#include "tests/scenarios/gl.hpp"

namespace scenario {
namespace {

Context undefined_version() { return create_context({.major = 1, .minor = 7}); }

}  // namespace

FIRES(robust_context_then_a_plain_one, "share-reset-mismatch", "note", .apis = glx | egl, .profiles = core) {
    Context first = create_context();
    REQUIRE(!create_context({.share = first, .lose_on_reset = true}));
    REQUIRE(bind(create_context({.share = first}), create_surface()));
    glClear(GL_COLOR_BUFFER_BIT);
}

FIRES(count_down_through_undefined_versions, "create-undefined-version", "note") {
    int minor = 7;
    while (minor > 0 && !create_context({.major = 1, .minor = minor})) --minor;
    REQUIRE(minor == 5);
}

FIRES(release_between_refusal_and_recovery, "create-undefined-version", "note") {
    REQUIRE(bind(create_context(), create_surface()));
    REQUIRE(!undefined_version());
    glClear(GL_COLOR_BUFFER_BIT);
    destroy_context(nullptr);
    REQUIRE(release() && create_context());
}

FIRES(refusal_after_the_last_creation, "create-undefined-version", "error") {
    REQUIRE(bind(create_context(), create_surface()));
    REQUIRE(!undefined_version());
    glClear(GL_COLOR_BUFFER_BIT);
}

FIRES(refused_context_is_used_before_the_next_creation, "create-undefined-version", "error") {
    const Surface surface = create_surface();
    bind(undefined_version(), surface);
    glClear(GL_COLOR_BUFFER_BIT);
    REQUIRE(create_context());
}

FIRES(creation_on_another_thread_is_no_recovery, "create-undefined-version", "error") {
    REQUIRE(!undefined_version());
    Worker()([] { REQUIRE(create_context()); });
}

FIRES(thread_ends_without_recovering, "create-undefined-version", "error") {
    Worker()([] { REQUIRE(!undefined_version()); });
    REQUIRE(create_context());
}

FIRES(one_site_recovers_only_once, "create-undefined-version", "error", .also = "note:create-undefined-version") {
    for (const bool recovers : {true, false}) {
        REQUIRE(!undefined_version());
        if (recovers) REQUIRE(create_context());
    }
}

}  // namespace scenario
