// The calls after which a process may no longer see its sessions' paths. carrying.hpp says what is done about that.
#include "layer/linux/children/carrying.hpp"
#include "layer/linux/children/next.hpp"
#include "layer/platform.hpp"
#include "layer/sessions.hpp"

namespace sharecheck {
namespace {

const NextFunctions& carrying_if(bool view_changes) {
    const NextFunctions& next = next_functions();
    if (view_changes && !memberships().empty()) {
        const platform::Harmless harmless;
        carry_sessions();
    }
    return next;
}

const NextFunctions& becoming(uid_t user) { return carrying_if(user != static_cast<uid_t>(-1) && user != geteuid()); }

}  // namespace
}  // namespace sharecheck

using sharecheck::becoming;
using sharecheck::carrying_if;

extern "C" {

SHARECHECK_EXPORT int unshare(int flags) noexcept { return carrying_if(flags & CLONE_NEWNS).unshare(flags); }

SHARECHECK_EXPORT int setns(int descriptor, int kinds) noexcept {
    return carrying_if(kinds == 0 || (kinds & CLONE_NEWNS)).setns(descriptor, kinds);
}

SHARECHECK_EXPORT int mount(const char* source, const char* target, const char* type, unsigned long flags,
                            const void* data) noexcept {
    return carrying_if(true).mount(source, target, type, flags, data);
}

SHARECHECK_EXPORT int chroot(const char* root) noexcept { return carrying_if(true).chroot(root); }

SHARECHECK_EXPORT int pivot_root(const char* new_root, const char* old_root) noexcept {
    return carrying_if(true).pivot_root(new_root, old_root);
}

SHARECHECK_EXPORT int setuid(uid_t user) noexcept { return becoming(user).setuid(user); }
SHARECHECK_EXPORT int seteuid(uid_t user) noexcept { return becoming(user).seteuid(user); }

SHARECHECK_EXPORT int setreuid(uid_t real, uid_t effective) noexcept {
    return becoming(effective).setreuid(real, effective);
}

SHARECHECK_EXPORT int setresuid(uid_t real, uid_t effective, uid_t saved) noexcept {
    return becoming(effective).setresuid(real, effective, saved);
}
}
