// The layer's side of include/sharecheck.h.
#include "layer/layer.hpp"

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

constexpr sharecheck_interface_1 functions{set_callback, name_context, mute};

}  // namespace

extern "C" SHARECHECK_EXPORT const sharecheck_interface_1* sharecheck_get_interface_1() { return &functions; }

}  // namespace sharecheck
