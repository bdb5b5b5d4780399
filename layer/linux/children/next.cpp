#include "layer/linux/children/next.hpp"

#include <dlfcn.h>

#include "layer/linux/loader.hpp"
#include "layer/platform.hpp"

namespace sharecheck {
namespace {

NextFunctions found_functions;

template <class Pointer>
void find_next(Pointer& function, const char* name) {
    function = reinterpret_cast<Pointer>(libc().dlsym(RTLD_NEXT, name));
}

}  // namespace

void find_next_functions() {
#define SHARECHECK_FIND(name) find_next(found_functions.name, #name);
    SHARECHECK_NEXT_FUNCTIONS(SHARECHECK_FIND)
#undef SHARECHECK_FIND
    find_next(sharecheck_next_syscall, "syscall");
}

const NextFunctions& next_functions() {
    platform::enter_process();
    return found_functions;
}

}  // namespace sharecheck
