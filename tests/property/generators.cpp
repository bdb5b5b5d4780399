#include "tests/property/generators.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "tests/property/accesses.hpp"

namespace property {
namespace {

// Puts before each step the steps that it needs: making its context current, and the first binds of its objects.
class Script {
public:
    explicit Script(Cast cast) : cast_(cast) {}

    void add(Step step) {
        step.thread = step.context % cast_.threads;
        if (!current_.contains(step.thread) || current_[step.thread] != step.context)
            program.push_back({Action::make_current, step.context, step.thread});
        current_[step.thread] = step.context;
        if (step.action == Action::rebind && attach(step, step.target.object)) return;
        for (const Access& access : accesses_of(step)) attach(step, access.object);
        program.push_back(step);
    }

    void rebind(int context, int object, int way) {
        add({.action = Action::rebind, .context = context, .target = {object}, .spelling = way});
    }

    int add_fence(int context) {
        add({.action = Action::fence, .context = context, .fence = fences});
        return fences++;
    }

    // The steps of other contexts that conflict with this access, the latest first.
    std::vector<std::size_t> conflicts(int context, const Access& access) const {
        std::vector<std::size_t> steps;
        const auto conflicting = [&](const Access& each) { return conflict(each, access); };
        for (std::size_t index = program.size(); index-- > 0;)
            if (program[index].context != context && std::ranges::any_of(accesses_of(program[index]), conflicting))
                steps.push_back(index);
        return steps;
    }

    Program program;
    int fences = 0;

private:
    bool attach(const Step& user, int object) {
        if (!attached_.insert({user.context, object}).second) return false;
        program.push_back(
            {.action = Action::attach, .context = user.context, .thread = user.thread, .target = {object}});
        return true;
    }

    Cast cast_;
    std::map<int, int> current_{{0, 0}};
    std::set<std::pair<int, int>> attached_;
};

class CarefulScript : public Script {
public:
    explicit CarefulScript(Cast cast) : Script(cast), contexts_(cast.contexts) {}

    void add_in_order(const Step& step, int way) {
        for (const Access& access : accesses_of(step))
            for (const std::size_t index : conflicts(step.context, access)) {
                const int earlier = program[index].context;
                std::size_t& handed_over = handed_over_[{earlier, step.context, access.object}];
                if (index < handed_over) continue;
                handed_over = program.size();
                const int middle = way / 8 % 2 ? way / 16 % contexts_ : step.context;
                order(earlier, middle, way);
                order(middle, step.context, way / 2);
                rebind(step.context, access.object, way);
            }
        add(step);
    }

private:
    void order(int earlier, int later, int way) {
        if (earlier == later) return;
        if (way % 5 == 0) return add({Action::finish, earlier});
        const int fence = add_fence(earlier);
        add({Action::flush, earlier});
        // A bind that comes too early does no harm, and no good.
        if (way % 3 == 0) rebind(later, way / 3 % object_count, way);
        const Action wait = way % 5 == 1 ? Action::client_wait : way % 5 == 2 ? Action::poll : Action::server_wait;
        add({.action = wait, .context = later, .fence = fence, .spelling = way});
    }

    int contexts_;
    // For an earlier context, a later one and an object: how many steps there were at the last hand-over.
    std::map<std::array<int, 3>, std::size_t> handed_over_;
};

}  // namespace

Program synchronised_program(Cast cast, const std::vector<Choice>& choices) {
    CarefulScript script(cast);
    for (const Choice& choice : choices) {
        const int context = choice.context % cast.contexts, object = choice.subject % object_count;
        switch (choice.what % 12) {
            case 0: script.add({Action::flush, context}); break;
            case 1: script.rebind(context, object, choice.way); break;
            case 2: script.add_fence(context); break;
            default: script.add_in_order(random_access(context, object, choice.way), choice.way);
        }
    }
    return script.program;
}

Program disjoint_program(Cast cast, const std::vector<Choice>& choices) {
    Script script(cast);
    for (const Choice& choice : choices) {
        const Step step = random_access(choice.context % cast.contexts, choice.subject % object_count, choice.way,
                                        choice.what % 3 ? Extent::small : Extent::any);
        const auto is_apart = [&](const Access& access) { return script.conflicts(step.context, access).empty(); };
        if (std::ranges::all_of(accesses_of(step), is_apart)) script.add(step);
    }
    return script.program;
}

Program arbitrary_program(Cast cast, const std::vector<Choice>& choices) {
    using enum Action;
    constexpr std::array orderings{rebind, flush, finish, fence, fence, server_wait, server_wait, client_wait, poll};
    Script script(cast);
    for (const Choice& choice : choices) {
        const int context = choice.context % cast.contexts, object = choice.subject % object_count;
        const std::size_t kind = choice.what % 20;
        if (kind >= orderings.size())
            script.add(random_access(context, object, choice.way));
        else if (orderings[kind] == rebind)
            script.rebind(context, object, choice.way);
        else if (orderings[kind] == fence)
            script.add_fence(context);
        else if (orderings[kind] < fence)
            script.add({orderings[kind], context});
        else if (script.fences > 0)
            script.add({.action = orderings[kind],
                        .context = context,
                        .fence = script.fences - 1 - choice.subject % std::min(script.fences, 3),
                        .spelling = choice.way});
    }
    return script.program;
}

Program scattered_program(Cast cast, const std::vector<Choice>& choices, int object) {
    Script script(cast);
    for (const Choice& choice : choices) {
        if (choice.what == 0) script.add({Action::flush, 0});
        const Step step = random_access(0, object, choice.way, Extent::small);
        script.add(step);
    }
    return script.program;
}

Program followed_by(Program program, Cast cast, const Step& step) {
    Script script(cast);
    script.add(step);
    program.insert(program.end(), script.program.begin(), script.program.end());
    return program;
}

}  // namespace property
