// OpenGL 4.6, sections 4.1.2 and 5.3, as a search through a graph of events. It keeps no clocks and no summaries.
#include <optional>

#include "tests/property/program.hpp"

namespace property {
namespace {

class Oracle {
public:
    // Each step is two events: the call on the host, and the command's execution on the GPU.
    explicit Oracle(const Program& program) : program_(program), later_(2 * program.size() + 2) {
        for (std::size_t index = 0; index < program.size(); ++index) {
            const Step& step = program[index];
            later_[called(index)] = {called(index + 1), executed(index)};
            if (const auto previous =
                    last_before(index, [&](const Step& each) { return each.context == step.context; }))
                later_[executed(*previous)].push_back(executed(index));
            if (step.action == Action::finish) later_[executed(index)].push_back(called(index + 1));
            if (step.action == Action::server_wait) later_[executed(fence_of(index))].push_back(executed(index));
            if (step.action == Action::client_wait || step.action == Action::poll)
                later_[executed(fence_of(index))].push_back(called(index + 1));
        }
    }

    std::optional<Verdict> judge(std::size_t index) const {
        const Action action = program_[index].action;
        if (action == Action::draw) return judge_draw(index);
        if (action == Action::server_wait || action == Action::client_wait) return judge_wait(index);
        return std::nullopt;
    }

private:
    static std::size_t called(std::size_t step) { return 2 * step; }
    static std::size_t executed(std::size_t step) { return 2 * step + 1; }

    template <class Matches>
    std::optional<std::size_t> last_before(std::size_t index, Matches matches) const {
        while (index-- > 0)
            if (matches(program_[index])) return index;
        return std::nullopt;
    }

    std::optional<std::size_t> last_on_subject(std::size_t index, Action action) const {
        return last_before(
            index, [&](const Step& each) { return each.action == action && each.subject == program_[index].subject; });
    }

    std::size_t fence_of(std::size_t wait) const { return last_on_subject(wait, Action::fence).value(); }

    bool leads(std::size_t from, std::size_t to) const {
        std::vector<char> seen(later_.size());
        for (std::vector<std::size_t> open{from}; !open.empty();) {
            const std::size_t event = open.back();
            open.pop_back();
            if (event == to) return true;
            if (!seen[event]) open.insert(open.end(), later_[event].begin(), later_[event].end());
            seen[event] = true;
        }
        return false;
    }

    bool flushed_between(std::size_t command, std::size_t end) const {
        const Step& issuer = program_[command];
        for (std::size_t index = command + 1; index < end; ++index) {
            const Step& step = program_[index];
            if (step.action == Action::make_current && step.thread == issuer.thread) return true;
            if ((step.action == Action::flush || step.action == Action::finish) && step.context == issuer.context)
                return true;
        }
        return false;
    }

    std::optional<Verdict> judge_wait(std::size_t wait) const {
        const std::size_t fence = fence_of(wait);
        if (program_[fence].context == program_[wait].context || flushed_between(fence, wait) ||
            leads(executed(fence), called(wait)))
            return std::nullopt;
        return Verdict{wait, "fence-not-flushed", "warning"};
    }

    std::optional<Verdict> judge_draw(std::size_t draw) const {
        const Step& use = program_[draw];
        const std::optional<std::size_t> write = last_on_subject(draw, Action::write);
        if (!write || program_[*write].context == use.context) return std::nullopt;
        if (!leads(executed(*write), executed(draw))) {
            if (!flushed_between(*write, draw)) return Verdict{draw, "change-not-flushed", "error"};
            return Verdict{draw, "change-not-completed", program_[*write].thread == use.thread ? "note" : "warning"};
        }
        for (std::size_t index = *write; index < draw; ++index) {
            const Step& step = program_[index];
            if ((step.action == Action::attach || step.action == Action::rebind) && step.context == use.context &&
                step.subject == use.subject && leads(executed(*write), executed(index)))
                return std::nullopt;
        }
        return Verdict{draw, "change-not-rebound", "warning"};
    }

    const Program& program_;
    std::vector<std::vector<std::size_t>> later_;
};

}  // namespace

std::vector<Verdict> ask_oracle(const Program& program) {
    const Oracle oracle(program);
    std::vector<Verdict> verdicts;
    for (std::size_t index = 0; index < program.size(); ++index)
        if (const std::optional<Verdict> verdict = oracle.judge(index)) verdicts.push_back(*verdict);
    return verdicts;
}

}  // namespace property
