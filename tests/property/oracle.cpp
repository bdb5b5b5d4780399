#include "tests/property/oracle.hpp"

#include <algorithm>
#include <optional>

#include "tests/property/accesses.hpp"
#include "tests/property/events.hpp"

namespace property {
namespace {

class Oracle {
public:
    explicit Oracle(const Program& program) : program_(program), events_(program) {
        for (std::size_t index = 0; index < program.size(); ++index)
            for (const Access& access : accesses_of(program[index]))
                accesses_.push_back({access, index, program[index].context});
    }

    std::vector<Hazard> hazards() const {
        std::vector<Hazard> found;
        for (const Made& now : accesses_)
            for (const Made& earlier : accesses_) {
                if (earlier.step >= now.step) break;
                if (earlier.context == now.context || !conflict(earlier, now)) continue;
                if (const std::optional<Ruling> ruling =
                        earlier.writes ? after_write(earlier, now) : after_read(earlier, now))
                    found.push_back(
                        {{now.step, ruling->rule, ruling->severity, now.object}, earlier.step, stage(earlier, now)});
            }
        for (std::size_t index = 0; index < program_.size(); ++index)
            if (waits_for_unflushed_fence(index))
                found.push_back({{index, "fence-not-flushed", "warning"}, events_.fence_of(index)});
        std::ranges::stable_sort(found, {}, [](const Hazard& each) { return each.verdict.step; });
        return found;
    }

private:
    struct Made : Access {
        std::size_t step = 0;
        int context = 0;
    };

    struct Ruling {
        const char *rule, *severity;
    };

    std::optional<Ruling> after_write(const Made& write, const Made& now) const {
        if (complete(write, now.step)) {
            if (is(now, Action::new_store) || complete(write, last_bind(now))) return std::nullopt;
            return Ruling{"change-not-rebound", "warning"};
        }
        const bool mild = flushed(write, now) && same_thread(write, now);
        if (now.writes) return Ruling{"write-after-write", mild ? "note" : "warning"};
        if (flushed(write, now)) return Ruling{"change-not-completed", mild ? "note" : "warning"};
        return Ruling{"change-not-flushed", proven(write, now) ? "error" : "warning"};
    }

    std::optional<Ruling> after_read(const Made& read, const Made& now) const {
        if (is(read, Action::read_back) || (still_counting(read, now) & now.cells).none()) return std::nullopt;
        if (complete(read, now.step) || result_was_read_back(read, now)) return std::nullopt;
        const bool mild = flushed(read, now) && (same_thread(read, now) || is(now, Action::new_store));
        return Ruling{"write-after-read", mild ? "note" : "warning"};
    }

    bool waits_for_unflushed_fence(std::size_t index) const {
        const Step& wait = program_[index];
        if (wait.action != Action::server_wait && wait.action != Action::client_wait) return false;
        const std::size_t fence = events_.fence_of(index);
        return program_[fence].context != wait.context && !events_.flushed_between(fence, index) &&
               !events_.complete_at_call(index)[fence];
    }

    Stage stage(const Made& earlier, const Made& now) const {
        if (complete(earlier, now.step)) return Stage::complete;
        return flushed(earlier, now) ? Stage::flushed : Stage::unflushed;
    }

    bool is(const Made& access, Action action) const { return program_[access.step].action == action; }
    bool complete(const Made& access, std::size_t at) const { return events_.complete_at_execution(at)[access.step]; }
    bool flushed(const Made& access, const Made& now) const { return events_.flushed_between(access.step, now.step); }
    bool same_thread(const Made& one, const Made& other) const {
        return program_[one.step].thread == program_[other.step].thread;
    }

    // A read that lies somewhere in its range is proven only if it cannot avoid the writer's unflushed writes.
    bool proven(const Made& write, const Made& read) const {
        if (write.covers != Covers::all || read.covers == Covers::possible) return false;
        if (read.covers == Covers::all) return true;
        Cells untouched = read.cells;
        for (const Made& each : accesses_)
            if (each.step < read.step && each.context == write.context && each.object == write.object && each.writes &&
                each.covers == Covers::all && !flushed(each, read) && !complete(each, read.step))
                untouched &= ~each.cells;
        return untouched.none();
    }

    // A write counts as a bind for the steps after it, but does not excuse itself.
    std::size_t last_bind(const Made& now) const {
        std::size_t last = 0;
        for (std::size_t index = 0; index < now.step; ++index) {
            const Step& step = program_[index];
            const bool binds = step.action == Action::attach || step.action == Action::rebind;
            if (binds && step.context == now.context && step.target.object == now.object) last = index;
        }
        for (const Made& each : accesses_) {
            if (each.step > now.step || each.context != now.context || each.object != now.object) continue;
            const bool named = program_[each.step].by_name || (is(each, Action::unpack) && !each.writes);
            if (named || (each.writes && each.step < now.step)) last = std::max(last, each.step);
        }
        return last;
    }

    // The cells of a read that have not been given a new store since.
    Cells still_counting(const Made& read, const Made& now) const {
        Cells cells = read.cells;
        for (const Made& each : accesses_)
            if (each.step > read.step && each.step < now.step && each.object == read.object &&
                is(each, Action::new_store))
                cells &= ~each.cells;
        return cells;
    }

    // Whether the reader has since read back what its latest draw or copy wrote, which cannot precede the read.
    bool result_was_read_back(const Made& read, const Made& now) const {
        std::vector<Access> latest;
        for (std::size_t index = read.step; index < now.step; ++index) {
            const Step& step = program_[index];
            if (step.context != read.context) continue;
            if (draws_or_copies(step.action)) latest = accesses_of(step);
            if (step.action != Action::read_back) continue;
            for (const Access& each : latest)
                if (conflict(each, accesses_of(step).front())) return true;
        }
        return false;
    }

    static bool draws_or_copies(Action action) {
        return action == Action::render || action == Action::blend ||
               (action >= Action::copy && action <= Action::sample);
    }

    const Program& program_;
    Events events_;
    std::vector<Made> accesses_;
};

}  // namespace

std::vector<Hazard> ask_oracle(const Program& program) { return Oracle(program).hazards(); }

}  // namespace property
