#include "rules/objects/state/distinct_names.hpp"

#include <algorithm>

#include "rules/objects/state/lists.hpp"

namespace sharecheck {
namespace {

// Of the names that one call passes over: how many it may see, and how many the driver may have to hold at once.
constexpr std::size_t most_passed_over = 1 << 22, most_held = 1 << 16;
constexpr std::size_t largest_batch = 128;
// One spare is taken for this many held names, which is then what a name costs the driver on average.
constexpr std::size_t held_per_spare = 32;

// One call's search for free names.
class NameSearch {
public:
    NameSearch(const GlCall& call, NameSource& source, std::size_t count)
        : state_(call.state),
          source_(source),
          site_(call.site()),
          register_(*call.state.groups.distinct),
          wanted_(count) {}

    std::vector<Word> run() {
        // A group with unseen calls may have deleted its spares.
        if (source_.can_work_ahead && source_.width == 1 && state_.trusted()) take_spares();
        for (std::size_t batch = 0; found_.size() < wanted_; batch = std::min(2 * batch + 1, largest_batch)) {
            pass_stand_ins();
            const std::vector<Word> offered = source_.generate(std::max(batch, wanted_ - found_.size()));
            if (offered.empty() && passed_over_ == 0) return {};
            sort_out(offered);
            if (found_.size() < wanted_ && (offered.empty() || !can_go_on())) return give_up();
            if (!driver_reuses_) give_back();
        }
        work_ahead();
        give_back();
        return std::move(found_);
    }

private:
    // These four need the lock.
    SpareNames& spares() {
        std::vector<SpareNames>& all = state_.names(source_.kind).spare_names;
        for (SpareNames& each : all)
            if (each.function == site_.function && each.variant == source_.variant) return each;
        return all.emplace_back(SpareNames{site_.function, source_.variant});
    }

    bool is_free(Word name) const { return register_.is_free(source_.kind, name, source_.width); }

    void hand_out(Word first) {
        for (Word name = first; name - first < source_.width; ++name) {
            NameClaim& claim = register_.hand_out(source_.kind, name);
            claim.creator = state_.context.id;
            claim.group = state_.group->id;
            claim.created = site_;
            claim.made_current = state_.made_current;
        }
        found_.push_back(first);
    }

    bool wants_spare() const { return spares_wanted() > 0 && register_.room_for_spares(source_.kind) > 0; }

    void take_spares() {
        const std::lock_guard guard(state_.process.lock);
        // A table that has needed few names gets few ahead.
        spares_allowed_ = std::min(spares().handed_out, register_.room_for_spares(source_.kind));
        spares().handed_out += wanted_;
        for (std::deque<Word>& names = spares().names; !names.empty() && found_.size() < wanted_; names.pop_front())
            hand_out(names.front());
    }

    void pass_over(Word name) {
        driver_reuses_ = driver_reuses_ || name <= highest_given_back_;
        held_.push_back(name);
        ++passed_over_;
    }

    void sort_out(const std::vector<Word>& offered) {
        const std::lock_guard guard(state_.process.lock);
        for (const Word name : offered) {
            if (found_.size() < wanted_ && is_free(name)) {
                hand_out(name);
            } else if (wants_spare() && is_free(name)) {
                register_.set_aside(source_.kind, name);
                spares().names.push_back(name);
                spares().give_back = deleter_;
                ++spares_taken_;
            } else {
                pass_over(name);
            }
        }
    }

    std::size_t spares_wanted() const {
        return driver_reuses_ ? std::min(held_.size() / held_per_spare, spares_allowed_) - spares_taken_ : 0;
    }

    void work_ahead() {
        // It may pass over as many again as the search did, and no more.
        for (const std::size_t limit = 2 * passed_over_; spares_wanted() > 0 && passed_over_ < limit && can_go_on();) {
            const std::vector<Word> offered = source_.generate(spares_wanted());
            if (offered.empty()) return;
            sort_out(offered);
        }
    }

    // Brings the driver to two free names, as it may use one for a shader of its own, so that it compiles only once.
    void pass_stand_ins() {
        std::vector<Word> free;
        for (Word name = 0; free.size() < 2 && (name = source_.generate_stand_in()) != 0;) {
            std::unique_lock guard(state_.process.lock);
            if (is_free(name))
                free.push_back(name);
            else
                pass_over(name);
            guard.unlock();
            if (!can_go_on()) break;
            if (!driver_reuses_) give_back();
        }
        if (!free.empty() && has_deleter()) deleter_(free);
    }

    bool has_deleter() {
        if (!deleter_) deleter_ = source_.find_deleter();
        return deleter_ != nullptr;
    }

    bool can_go_on() { return held_.size() < most_held && passed_over_ < most_passed_over && has_deleter(); }

    void give_back() {
        if (held_.empty() || !has_deleter()) return;
        deleter_(held_);
        highest_given_back_ = std::max(highest_given_back_, std::ranges::max(held_));
        held_.clear();
    }

    // The program gets names all the same, as it would without the option.
    std::vector<Word> give_up() {
        {
            const std::lock_guard guard(state_.process.lock);
            register_.give_up(source_.kind);
            state_.process.sink().unchecked("calls in the wrong context that take " +
                                            std::string(name_of(source_.kind)) +
                                            " names, because the driver could not be made to give distinct ones");
        }
        const std::size_t kept = std::min(held_.size(), wanted_ - found_.size());
        found_.insert(found_.end(), held_.end() - static_cast<std::ptrdiff_t>(kept), held_.end());
        held_.resize(held_.size() - kept);
        give_back();
        if (found_.size() < wanted_)
            for (const Word name : source_.generate(wanted_ - found_.size())) found_.push_back(name);
        return found_.size() == wanted_ ? std::move(found_) : std::vector<Word>{};
    }

    GlState& state_;
    NameSource& source_;
    const Site site_;
    NameRegister& register_;
    const std::size_t wanted_;
    std::function<void(std::span<const Word>)> deleter_;
    std::vector<Word> found_, held_;
    std::size_t passed_over_ = 0, spares_allowed_ = 0, spares_taken_ = 0;
    Word highest_given_back_ = 0;
    bool driver_reuses_ = false;  // It has offered a name again, so those that are passed over must be held.
};

}  // namespace

bool can_make_distinct(const GlState& state, Kind kind, Word width) {
    // Inside glBegin the call fails, and must do so exactly once.
    if (state.drawing.inside_begin || width == 0 || width > most_lists_per_call) return false;
    const std::lock_guard guard(state.process.lock);
    return state.groups.distinct->is_distinct(kind);
}

std::vector<Word> generate_distinct(const GlCall& call, NameSource& source, std::size_t count) {
    return NameSearch(call, source, count).run();
}

void give_back_lone_spares(GlState& state) {
    std::vector<SpareNames> spares;
    {
        const std::lock_guard guard(state.process.lock);
        ShareGroup& group = *state.group.get();
        if (state.drawing.inside_begin || !state.trusted() || group.members.size() > 1 || !group.empty()) return;
        for (const Kind kind : shared_kinds) {
            std::vector<SpareNames>& own = group.names(kind).spare_names;
            spares.insert(spares.end(), own.begin(), own.end());
            state.groups.distinct->drop_spares(kind, own);
        }
    }
    for (const SpareNames& each : spares)
        if (!each.names.empty()) each.give_back(std::vector(each.names.begin(), each.names.end()));
}

}  // namespace sharecheck
