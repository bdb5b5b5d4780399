#include "tests/zink/generator.hpp"

#include <algorithm>
#include <random>

#include "tests/zink/races.hpp"

namespace zink {
namespace {

enum class Care { synchronised, one_mistake, careless };
enum class Mistake { nothing_done, flush_only, fence_unused, fence_too_early, not_rebound };

class Generator {
public:
    explicit Generator(unsigned seed) : random_(seed), program_{.seed = seed} {}

    Program run(Care care) {
        program_.contexts = between(2, most_contexts);
        program_.synchronised = true;
        for (Image& image : program_.initial) image = any_image();
        // With fewer objects in play, more steps meet.
        textures_ = between(2, texture_count);

        const int writes = between(2, 7), first_mistake = below(writes / 2 + 1);
        for (int index = 0; index < writes; ++index) {
            const bool the_one = care == Care::one_mistake && program_.synchronised && index >= first_mistake;
            add_write(the_one || (care == Care::careless && one_in(2)));
            if (one_in(4)) add_unrelated_step();
        }
        const int first_to_finish = below(program_.contexts);
        for (int index = 0; index < program_.contexts; ++index)
            add({.action = Action::finish, .context = (first_to_finish + index) % program_.contexts});
        return program_;
    }

private:
    // The standard's distributions differ between libraries; its engines do not.
    int below(int limit) { return static_cast<int>(random_() % limit); }
    int between(int least, int most) { return least + below(most - least + 1); }
    bool one_in(int times) { return below(times) == 0; }
    Action any_of(std::initializer_list<Action> actions) {
        return std::data(actions)[below(static_cast<int>(actions.size()))];
    }

    // Dark, so that blending seldom saturates and hides a difference.
    Image any_image() {
        Image image;
        for (Pixel& pixel : image)
            for (std::uint8_t& channel : pixel) channel = static_cast<std::uint8_t>(between(1, 63));
        return image;
    }

    int any_texture() { return below(textures_); }
    int another_texture(int texture) { return (texture + between(1, textures_ - 1)) % textures_; }
    int any_buffer() { return texture_count + below(buffer_count); }
    int another_buffer(int buffer) { return texture_count + (buffer - texture_count + 1) % buffer_count; }

    Box anywhere(Box box) {
        box.x = below(side - box.width + 1);
        box.y = below(side - box.height + 1);
        return box;
    }

    Box any_box(bool in_buffer) {
        if (one_in(3)) return {};
        Box box{.width = between(1, side), .height = between(1, side)};
        if (in_buffer && box.height > 1) box.width = side;
        return anywhere(box);
    }

    Step any_write() {
        Step step{.action = any_of({Action::upload, Action::upload, Action::new_store, Action::clear, Action::copy,
                                    Action::draw_texture, Action::draw_texture, Action::draw_vertices}),
                  .context = below(program_.contexts),
                  .data = any_image()};
        const bool draws = step.action == Action::draw_texture || step.action == Action::draw_vertices;
        const bool to_buffer = !draws && step.action != Action::clear && one_in(3);
        step.target = to_buffer ? any_buffer() : any_texture();
        if (step.action == Action::draw_vertices)
            step.source = any_buffer();
        else if (step.has_source())
            step.source = to_buffer ? another_buffer(step.target) : another_texture(step.target);
        if (step.action != Action::new_store) step.box = any_box(to_buffer || step.action == Action::draw_vertices);
        step.source_box = step.action == Action::copy ? anywhere(step.box) : step.box;
        step.blend = draws && one_in(3);
        return step;
    }

    void add(const Step& step) {
        program_.steps.push_back(step);
        races_.add(step);
    }

    int add_flushed_fence(int context) {
        add({.action = Action::fence, .context = context, .fence = fences_});
        add({.action = Action::flush, .context = context});
        return fences_++;
    }

    void add_wait(int context, int fence) {
        add({.action = any_of({Action::server_wait, Action::client_wait}), .context = context, .fence = fence});
    }

    void add_unrelated_step() {
        const int context = below(program_.contexts);
        if (fences_ > 0 && one_in(3))
            add_wait(context, below(fences_));
        else if (one_in(2))
            add_flushed_fence(context);
        else
            add({.action = any_of({Action::flush, Action::flush, Action::finish}), .context = context});
    }

    void hand_over(int from, int to) {
        if (one_in(4))
            add({.action = Action::finish, .context = from});
        else
            add_wait(to, add_flushed_fence(from));
    }

    void spoil_hand_over(int from, Step& step) {
        program_.synchronised = false;
        // Zink runs what is flushed in the order of the flushes, so only a missing flush changes pixels there.
        switch (one_in(2) ? Mistake::nothing_done : static_cast<Mistake>(between(1, 4))) {
            case Mistake::nothing_done: break;
            case Mistake::flush_only: add({.action = Action::flush, .context = from}); break;
            case Mistake::fence_unused: add_flushed_fence(from); break;
            case Mistake::fence_too_early:
                if (fences_ > 0) add_wait(step.context, below(fences_));
                break;
            case Mistake::not_rebound:
                hand_over(from, step.context);
                step.rebind = false;
                break;
        }
    }

    // Zink 25.0 remembers only a store's last reader and writer. Once those are complete it uploads at once, ahead of
    // the uploading context's own unflushed work, which no program could be blamed for.
    bool may_overtake_own_work(const Step& upload) const {
        if (upload.action != Action::upload && upload.action != Action::new_store) return false;
        bool unflushed_use = false, forgotten = false;
        for (const Step& step : program_.steps) {
            if (step.context != upload.context)
                forgotten = forgotten || (unflushed_use && step.uses(upload.target));
            else if (step.uses(upload.target))
                unflushed_use = true;
            else if (step.action == Action::flush || step.action == Action::finish)
                unflushed_use = false;
        }
        return forgotten;
    }

    // Objects are handed over whole, even where two steps touch different pixels.
    void add_write(bool with_mistake) {
        Step step = any_write();
        if (may_overtake_own_work(step)) add({.action = Action::finish, .context = step.context});
        bool spoilt = false;
        for (int other = 0; other < program_.contexts; ++other) {
            const auto with_other = [&](const Race& race) { return race.earlier_context == other; };
            if (std::ranges::none_of(races_.races_of(step), with_other)) continue;
            if (with_mistake && !spoilt) {
                spoil_hand_over(other, step);
                spoilt = true;
            } else {
                hand_over(other, step.context);
            }
        }
        add(step);
        // This lets the later step overtake the earlier one.
        if (spoilt && !one_in(4)) add({.action = Action::flush, .context = step.context});
    }

    std::mt19937 random_;
    Program program_;
    RaceFinder races_;
    int textures_ = texture_count;
    int fences_ = 0;
};

}  // namespace

Program generate(unsigned seed) {
    constexpr Care cares[] = {Care::synchronised, Care::one_mistake, Care::one_mistake, Care::careless};
    return Generator(seed).run(cares[seed % std::size(cares)]);
}

}  // namespace zink
