#include "tests/property/accesses.hpp"

namespace property {
namespace {

Access reading(const Part& part, Covers covers) { return {part.object, cells_of(part), false, covers}; }
Access writing(const Part& part, Covers covers) { return {part.object, cells_of(part), true, covers}; }

Access sampling(int texture) {
    const Cells levels = has_mipmap_filter(texture) ? cells_of(whole(texture, 1)) | cells_of(whole(texture, 2))
                                                    : cells_of(whole(texture, 0));
    return {texture, levels, false, Covers::somewhere};
}

}  // namespace

Cells cells_of(const Part& part) {
    Cells cells;
    for (int y = part.y; y < part.y + part.height; ++y)
        for (int x = part.x; x < part.x + part.width; ++x)
            cells.set((part.level * texture_size + y) * texture_size + x);
    return cells;
}

std::vector<Access> accesses_of(const Step& step) {
    using enum Action;
    switch (step.action) {
        case new_store:
        case upload:
        case clear: return {writing(step.target, Covers::all)};
        case masked_clear:
        case render:
        case map: return {writing(step.target, Covers::possible)};
        case blend: return {reading(step.target, Covers::possible), writing(step.target, Covers::possible)};
        case copy:
        case unpack: return {reading(step.source, Covers::all), writing(step.target, Covers::all)};
        case draw_arrays:
        case read_back: return {reading(step.source, Covers::all)};
        case draw_elements: return {reading(step.source, Covers::somewhere)};
        case sample: return {sampling(step.source.object)};
        default: return {};
    }
}

bool conflict(const Access& one, const Access& other) {
    return one.object == other.object && (one.writes || other.writes) && (one.cells & other.cells).any();
}

}  // namespace property
