// Work after a graphics reset, which only a stand-in driver has on demand.
#include "tests/scenarios/gl.hpp"

namespace scenario {
namespace {

void clear_after_reset(bool in_sibling) {
    const Surface surface = create_surface();
    Context first = create_context({.lose_on_reset = true});
    Context second = create_context({.share = in_sibling ? first : nullptr, .lose_on_reset = true});
    REQUIRE(bind(first, surface) && GL(glGetGraphicsResetStatus)() != GL_NO_ERROR && bind(second, surface));
    glClear(GL_COLOR_BUFFER_BIT);
}

}  // namespace

FIRES(sibling_works_on_after_reset, "use-after-reset", "warning", .environment = "FAKE_DRIVER_RESET=1",
      .fake_driver = true) {
    clear_after_reset(true);
}

SILENT(new_group_works_after_reset, "use-after-reset", .environment = "FAKE_DRIVER_RESET=1", .fake_driver = true) {
    clear_after_reset(false);
}

}  // namespace scenario
