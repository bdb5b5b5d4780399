#include "tests/zink/in_order.hpp"

#include <algorithm>

namespace zink {
namespace {

Pixel saturated_sum(Pixel sum, const Pixel& addend) {
    for (std::size_t channel = 0; channel < sum.size(); ++channel)
        sum[channel] = static_cast<std::uint8_t>(std::min(sum[channel] + addend[channel], 255));
    return sum;
}

void write_pixel(InOrderResult& result, const Step& step, int nth) {
    Pixel value = step.data[step.action == Action::clear ? 0 : nth];
    ObjectSet origins = ObjectSet().set(step.target);
    if (step.has_source()) {
        value = result.images[step.source][step.source_box.pixel(nth)];
        origins |= result.origins[step.source][step.source_box.pixel(nth)];
    }
    const int pixel = step.box.pixel(nth);
    if (step.blend) {
        value = saturated_sum(value, result.images[step.target][pixel]);
        origins |= result.origins[step.target][pixel];
    }
    result.images[step.target][pixel] = value;
    result.origins[step.target][pixel] = origins;
}

}  // namespace

InOrderResult run_in_order(const Program& program) {
    InOrderResult result{.images = program.initial};
    for (int object = 0; object < object_count; ++object) result.origins[object].fill(ObjectSet().set(object));
    for (const Step& step : program.steps)
        if (step.writes())
            for (int nth = 0; nth < step.box.size(); ++nth) write_pixel(result, step, nth);
    return result;
}

}  // namespace zink
