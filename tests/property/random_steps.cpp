#include "tests/property/random_steps.hpp"

#include <algorithm>
#include <array>
#include <random>
#include <tuple>

#include "tests/property/accesses.hpp"

namespace property {
namespace {

class Dice {
public:
    Dice(int seed, Extent extent) : engine_(seed), extent_(extent) {}

    // The standard's distributions differ among libraries, and a seed should give the same programs everywhere.
    int below(int end) { return static_cast<int>(engine_() % end); }

    Action action_on(int object) {
        using enum Action;
        constexpr std::array on_texture{new_store, upload, upload, upload, clear,  clear,  masked_clear, render,
                                        blend,     copy,   copy,   unpack, sample, sample, sample,       read_back};
        constexpr std::array on_buffer{new_store,   upload,        upload,        upload,   upload,      clear,
                                       map,         map,           copy,          copy,     draw_arrays, draw_arrays,
                                       draw_arrays, draw_elements, draw_elements, read_back};
        const Action action = (is_texture(object) ? on_texture : on_buffer).at(below(on_texture.size()));
        return extent_ == Extent::small && (action == new_store || action == read_back) ? upload : action;
    }

    // A buffer's range starts and ends at multiples of `alignment`.
    Part part_of(int object, int alignment) {
        Part part = whole(object, below(2) ? 0 : below(level_count));
        if (extent_ == Extent::any && below(4) == 0) return part;
        const int unit = is_texture(object) ? 1 : alignment;
        std::tie(part.x, part.width) = span_in(part.width / unit);
        std::tie(part.y, part.height) = span_in(part.height);
        part.x *= unit;
        part.width *= unit;
        return part;
    }

    // Somewhere in the object for a box of this size, which fits in level 0.
    Part room_in(int object, int width, int height, int alignment = 1) {
        int level = below(level_count);
        while (whole(object, level).width < width || whole(object, level).height < height) --level;
        const Part all = whole(object, level);
        const int x = below(all.width - width + 1) / alignment * alignment;
        return {object, all.level, x, below(all.height - height + 1), width, height};
    }

private:
    std::pair<int, int> span_in(int size) {
        if (size == 1) return {0, 1};
        const int shape = extent_ == Extent::any ? below(5) : -1;
        if (shape == 0) return {0, size};
        if (shape == 1) return {below(2) * size / 2, size / 2};
        const int start = below(size), room = size - start;
        return {start, 1 + below(extent_ == Extent::small ? std::min(room, 2) : room)};
    }

    std::mt19937 engine_;
    Extent extent_;
};

// GL leaves a copy onto itself undefined, so that one takes the other object of the kind.
Part source_of_copy(const Part& target, Dice& dice) {
    const Part within = dice.room_in(target.object, target.width, target.height);
    if (dice.below(2) && (cells_of(within) & cells_of(target)).none()) return within;
    return dice.room_in((target.object + 2) % object_count, target.width, target.height);
}

}  // namespace

Step random_access(int context, int object, int seed, Extent extent) {
    using enum Action;
    Dice dice(seed, extent);
    Step step{.action = dice.action_on(object), .context = context, .spelling = dice.below(6)};
    const Action action = step.action;
    const bool draws_from = action == draw_arrays || action == draw_elements || action == sample;
    Part part = dice.part_of(object, draws_from ? vertex_size : 1);
    if (action == new_store || action == sample) part = whole(object, part.level);
    (draws_from || action == read_back ? step.source : step.target) = part;
    if (action == copy) step.source = source_of_copy(part, dice);
    if (action == unpack) step.source = dice.room_in(object + 1, part.width * part.height * texel_size, 1, texel_size);

    const bool has_no_other_spelling = action == clear || action == masked_clear || action == render ||
                                       action == blend ||
                                       (is_texture(object) && (action == copy || action == read_back));
    step.by_name = has_no_other_spelling || (!draws_from && dice.below(3) == 0);
    return step;
}

}  // namespace property
