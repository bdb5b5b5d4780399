#include "rules/objects/contents.hpp"

namespace sharecheck {

bool Contents::record(Write write, const Region& region) {
    const bool is_certain = write != Write::all && write != Write::somewhere;
    const Region latest = is_certain ? region : Region{};
    std::ranges::copy(latest.start, latest_start_.begin());
    std::ranges::copy(latest.end, latest_end_.begin());
    latest_image_ = latest.image;

    if (write == Write::all) return true;
    if (region.image) {
        several_images_ = true;
    } else if (write == Write::somewhere) {
        filled_ = size_;
        in_parts_ = in_parts_ || confined_ || !region.covers(load(size_));
    } else if (write == Write::exactly) {
        in_parts_ = !region.covers(load(filled_));
        for (std::size_t axis = 0; axis < filled_.size(); ++axis)
            filled_[axis] = std::max(filled_[axis].get(), std::min(region.end[axis], size_[axis].get()));
    } else {
        std::ranges::copy(region.end, size_.begin());
        filled_ = write == Write::new_store ? size_ : SharedPoint{};
        in_parts_ = false;
    }
    return !in_parts_ && !several_images_;
}

bool Contents::latest_write_reaches(const Region& region) const {
    return !(region & Region{load(latest_start_), load(latest_end_), latest_image_}).empty();
}

}  // namespace sharecheck
