#include "rules/objects/contents.hpp"

namespace sharecheck {

bool Contents::record_in_first_level(Write write, const Region& region) {
    const auto extend = [](SharedPoint& hull, const Region::Point& corner) {
        for (std::size_t axis = 0; axis < Region::axes; ++axis) hull[axis] = std::max(hull[axis].get(), corner[axis]);
    };
    if (write == Write::somewhere || write == Write::perhaps) {
        filled_ = size_;
        in_parts_ = in_parts_ || !region.covers(load(size_));
        return write == Write::somewhere && !in_parts_;
    }
    if (write == Write::new_store || write == Write::blank_store) size_ = filled_ = SharedPoint{};
    if (write != Write::exactly) extend(size_, region.end);
    in_parts_ = !region.covers(load(filled_));
    if (write != Write::blank_store) extend(filled_, (region & Region{.end = load(size_)}).end);
    return !in_parts_;
}

void Contents::record(Write write, const Region& region, Change change) {
    const auto note_written = [this](const Region& written) {
        std::ranges::copy(written.start, written_start_.begin());
        std::ranges::copy(written.end, written_end_.begin());
    };
    if (change != Change::same) {
        met_in_first_level_ = met_anywhere_ = false;
        note_written({});
    }
    if (write == Write::all || write == Write::mipmaps) {
        met_anywhere_ = true;
        return note_written({.start = {0, 0, 0, write == Write::mipmaps}, .end = everywhere.end});
    }
    if (write != Write::somewhere && write != Write::perhaps) note_written(region);
    if (region.start[Region::level] != 0) {
        has_own_levels_ = true;
    } else if (record_in_first_level(write, region)) {
        met_in_first_level_ = true;
        if (!has_own_levels_) met_anywhere_ = true;
    }
    // Whatever an object is given first is all that there is to read.
    if (change == Change::first && write != Write::perhaps) met_anywhere_ = true;
}

bool Contents::is_change_met_by(const Region& read) const {
    if (read.empty()) return met_anywhere_;
    return (met_in_first_level_ && read.start[Region::level] == 0) ||
           !(read & Region{load(written_start_), load(written_end_)}).empty();
}

}  // namespace sharecheck
