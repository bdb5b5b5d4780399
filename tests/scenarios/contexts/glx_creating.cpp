// GLX's own rules on creating, sharing and copying contexts.
#include <cstdlib>
#include <vector>

#include "tests/scenarios/glx.hpp"

namespace scenario {
namespace {

GLXContext create_with(std::vector<int> list, GLXFBConfig config = config_for(Format::usual), Context share = nullptr) {
    list.push_back(None);
    const auto create =
        reinterpret_cast<PFNGLXCREATECONTEXTATTRIBSARBPROC>(find_function("glXCreateContextAttribsARB"));
    return create(display, config, static_cast<GLXContext>(share), True, list.data());
}

GLXContext create_direct(GLXContext share = nullptr, int screen = 0) {
    return glXCreateNewContext(display, config_for(Format::usual, screen), GLX_RGBA_TYPE, share, True);
}

void copy(GLXContext source, GLXContext target, unsigned long mask = GL_ALL_ATTRIB_BITS) {
    glXCopyContext(display, source, target, mask);
    XSync(display, False);
}

}  // namespace

FIRES(share_with_destroyed_glx_context, "share-invalid-context", "error", .crashes = true) {
    GLXContext first = create_direct();
    destroy_context(first);
    create_direct(first);
}

FIRES(share_across_screens, "share-screen-mismatch", "error", .live_only = needs_config) {
    create_direct(create_direct(), 1);
}

SILENT(share_on_second_screen, "share-screen-mismatch") { REQUIRE(create_direct(create_direct(nullptr, 1), 1)); }

SILENT(share_across_connections, "share-screen-mismatch") {
    GLXContext first = create_direct();
    open();
    REQUIRE(bind(create_direct(first), create_surface()));
}

FIRES(share_direct_with_indirect, "share-address-space", "error", .live_only = needs_directness, .indirect = true) {
    create_indirect(create_direct());
}

// Mesa then hands out an indirect context.
SILENT(ask_for_direct_beside_indirect, "share-address-space", .indirect = true) {
    REQUIRE(!glXIsDirect(display, create_direct(create_indirect())));
}

SILENT(share_between_indirect_contexts, "share-address-space", .indirect = true) {
    REQUIRE(create_indirect(create_indirect()));
}

// Mesa picks its software renderer anew for each connection.
FIRES(share_with_other_renderer, "share-implementation-mismatch", "warning", .live_only = needs_renderer) {
    GLXContext first = create_direct();
    REQUIRE(bind(first, create_surface()) && release());
    setenv("GALLIUM_DRIVER", "softpipe", 1);
    open();
    REQUIRE(bind(create_direct(first), create_surface()));
}

FIRES(share_es_with_desktop, "share-version-mismatch", "warning") {
    REQUIRE(create_context({.share = create_context(), .profile = es}));
}

FIRES(share_isolated_with_ordinary, "share-isolation-mismatch", "error") {
    create_with({GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_RESET_ISOLATION_BIT_ARB}, config_for(Format::usual),
                create_direct());
}

FIRES(create_with_null_config, "create-invalid-target", "error") {
    REQUIRE(!glXCreateNewContext(display, nullptr, GLX_RGBA_TYPE, nullptr, True));
}

FIRES(create_with_unknown_visual, "create-invalid-target", "error", .live_only = needs_config) {
    XVisualInfo visual{.visualid = 0xFFFFFF};
    REQUIRE(!glXCreateContext(display, &visual, nullptr, True));
}

SILENT(context_without_config, "create-invalid-target") {
    Context context = create_with({GLX_SCREEN, 0}, nullptr, create_direct());
    REQUIRE(bind(context, create_surface()) && bind(context, create_surface(Format::other)));
}

FIRES(colour_index_in_3_0, "create-undefined-version", "error") {
    REQUIRE(!create_with({GLX_CONTEXT_MAJOR_VERSION_ARB, 3, GLX_RENDER_TYPE, GLX_COLOR_INDEX_TYPE}));
}

FIRES(no_profile, "create-bad-profile", "error") {
    REQUIRE(!create_with(
        {GLX_CONTEXT_MAJOR_VERSION_ARB, 3, GLX_CONTEXT_MINOR_VERSION_ARB, 2, GLX_CONTEXT_PROFILE_MASK_ARB, 0}));
}

FIRES(two_profiles_refused_before_3_2, "create-bad-profile", "warning") {
    REQUIRE(!create_with({GLX_CONTEXT_MAJOR_VERSION_ARB, 3, GLX_CONTEXT_PROFILE_MASK_ARB, 3}));
}

SILENT(two_profiles_ignored_before_3_2, "create-bad-profile", .fake_driver = true) {
    REQUIRE(create_with({GLX_CONTEXT_MAJOR_VERSION_ARB, 3, GLX_CONTEXT_PROFILE_MASK_ARB, 3}));
}

SILENT(es_profile_bit, "create-bad-profile", .profiles = es) { REQUIRE(create_context()); }

FIRES(config_attribute_for_context, "create-bad-attribute", "error") { REQUIRE(!create_with({GLX_DEPTH_SIZE, 24})); }
FIRES(no_config_and_no_screen, "create-bad-attribute", "error") { create_with({}, nullptr); }

FIRES(render_type_is_a_bit, "create-bad-attribute", "error") {
    glXCreateNewContext(display, config_for(Format::usual), GLX_RGBA_BIT, nullptr, True);
}

SILENT(render_type_among_attributes, "create-bad-attribute") { REQUIRE(create_with({GLX_RENDER_TYPE, GLX_RGBA_TYPE})); }

FIRES(driver_lacks_purge_notification, "context-call-failed", "note") {
    REQUIRE(!create_with({GLX_GENERATE_RESET_ON_VIDEO_MEMORY_PURGE_NV, True}));
}

FIRES(query_destroyed_context, "context-invalid", "error") {
    GLXContext context = create_direct();
    destroy_context(context);
    int screen = 0;
    glXQueryContext(display, context, GLX_SCREEN, &screen);
}

// Mesa copies only between indirect contexts.
FIRES(copy_into_current_context, "copy-target-current", "error", .indirect = true) {
    GLXContext source = create_indirect(), target = create_indirect();
    REQUIRE(bind(target, create_surface()));
    copy(source, target);
}

SILENT(copy_from_current_context, "copy-target-current", .indirect = true) {
    GLXContext source = create_indirect(), target = create_indirect();
    REQUIRE(bind(source, create_surface()));
    copy(source, target, 0x01000001);
}

FIRES(copy_across_screens, "copy-incompatible", "error", .live_only = needs_config, .indirect = true) {
    copy(create_indirect(), create_indirect(nullptr, 1));
}

FIRES(copy_from_direct_to_indirect, "copy-incompatible", "error", .live_only = needs_directness, .indirect = true) {
    copy(create_direct(), create_indirect());
}

SILENT(copy_across_configs, "copy-incompatible", .indirect = true) {
    copy(create_indirect(), glXCreateNewContext(display, config_for(Format::other), GLX_RGBA_TYPE, nullptr, False));
}

}  // namespace scenario
