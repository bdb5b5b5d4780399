#include "tests/zink/share_group.hpp"

namespace zink {
namespace {

void require_zink() {
    const auto* name = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
    const std::string renderer = name ? name : "unknown";
    // Lavapipe calls itself llvmpipe.
    if (!renderer.starts_with("zink") || renderer.find("llvmpipe") == std::string::npos)
        throw Unavailable("the renderer is " + renderer + ", not zink on lavapipe");
}

}  // namespace

ShareGroup::ShareGroup() {
    for (int context = 0; context < most_contexts; ++context) {
        ContextThread& thread = threads_.emplace_back(display_, context > 0 ? &threads_.front() : nullptr);
        thread.run(require_zink);
        thread.run([&] { renderers_.emplace_back(names_); });
    }
}

Images ShareGroup::run(const Program& program) {
    threads_[0].run([&] { renderers_[0].create_objects(program); });
    for (const Step& step : program.steps) threads_[step.context].run([&] { renderers_[step.context].perform(step); });

    Images images;
    threads_[0].run([&] { images = renderers_[0].read_objects(); });
    return images;
}

}  // namespace zink
