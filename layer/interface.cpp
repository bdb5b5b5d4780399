// The layer's side of include/sharecheck.h.
#include "layer/layer.hpp"
#include "layer/runtimes/hooked.hpp"

namespace sharecheck {
namespace {

void set_callback(sharecheck_callback callback, void* data) {
    const platform::KeepErrors keep;
    guarded([&] { Layer::get().sink.set_callback(callback, data); });
}

void name_context(const void* context, const char* name) {
    const platform::KeepErrors keep;
    if (name) guarded([&] { Layer::get().checker.label_context({reinterpret_cast<std::uintptr_t>(context)}, name); });
}

void mute(int step) {
    unsigned& muted = platform::locals().muted;
    if (step > 0 || muted > 0) muted += step;
}

int add_runtime(sharecheck_runtime callback, void* data) {
    const platform::KeepErrors keep;
    return callback && add_hooked_runtime(callback, data);
}

void remove_runtime(sharecheck_runtime callback, void* data) {
    const platform::KeepErrors keep;
    remove_hooked_runtime(callback, data);
}

constexpr sharecheck_interface_1 functions{set_callback, name_context, mute};
constexpr sharecheck_interface_2 runtime_functions{add_runtime, remove_runtime};

}  // namespace

extern "C" SHARECHECK_EXPORT const sharecheck_interface_1* sharecheck_get_interface_1() { return &functions; }
extern "C" SHARECHECK_EXPORT const sharecheck_interface_2* sharecheck_get_interface_2() { return &runtime_functions; }

}  // namespace sharecheck
