// Turns random choices into programs.
#include <array>
#include <map>
#include <set>

#include "tests/property/program.hpp"

namespace property {
namespace {

class Script {
public:
    explicit Script(Cast cast) : cast_(cast) {}

    void add(Action action, int context, int subject = 0, int spelling = 0) {
        const int thread = context % cast_.threads;
        if (!current_.contains(thread) || current_[thread] != context)
            program.push_back({Action::make_current, context, thread});
        current_[thread] = context;
        const bool on_object = action == Action::rebind || action == Action::write || action == Action::draw;
        if (on_object && attached_.insert({context, subject}).second) {
            program.push_back({Action::attach, context, thread, subject});
            if (action == Action::rebind) return;
        }
        program.push_back({action, context, thread, subject, spelling});
    }

    int add_fence(int context) {
        add(Action::fence, context, fences);
        return fences++;
    }

    Program program;
    int fences = 0;

private:
    Cast cast_;
    std::map<int, int> current_;
    std::set<std::pair<int, int>> attached_;
};

class CarefulScript : public Script {
public:
    explicit CarefulScript(Cast cast) : Script(cast), contexts_(cast.contexts) {}

    void draw(int context, int object, int way) {
        take_over(context, object, way);
        add(Action::draw, context, object, way);
        states_.at(object).readers.insert(context);
    }

    void write(int context, int object, int way) {
        State& state = states_.at(object);
        take_over(context, object, way);
        for (const int reader : state.readers) order(reader, context, way);
        add(Action::write, context, object, way);
        state = {.writer = context, .up_to_date = {context}};
    }

private:
    struct State {
        int writer = -1;
        std::set<int> up_to_date, readers;
    };

    void take_over(int context, int object, int way) {
        State& state = states_.at(object);
        if (state.writer < 0 || !state.up_to_date.insert(context).second) return;
        const int middle = way / 8 % 2 ? way / 16 % contexts_ : context;
        order(state.writer, middle, way);
        order(middle, context, way / 2);
        add(Action::rebind, context, object, way);
    }

    void order(int earlier, int later, int way) {
        if (earlier == later) return;
        if (way % 5 == 0) return add(Action::finish, earlier);
        const int fence = add_fence(earlier);
        add(Action::flush, earlier);
        // A bind that comes too early does no harm, and no good.
        if (way % 3 == 0) add(Action::rebind, later, way / 3 % object_count, way);
        add(way % 5 == 1 ? Action::client_wait : way % 5 == 2 ? Action::poll : Action::server_wait, later, fence, way);
    }

    int contexts_;
    std::array<State, object_count> states_;
};

}  // namespace

Program synchronised_program(Cast cast, const std::vector<Choice>& choices) {
    CarefulScript script(cast);
    for (const Choice& choice : choices) {
        const int context = choice.context % cast.contexts, object = choice.subject % object_count;
        switch (choice.what % 12) {
            case 0: script.add(Action::flush, context); break;
            case 1: script.add(Action::rebind, context, object, choice.way); break;
            case 2: script.add_fence(context); break;
            case 3:
            case 4:
            case 5: script.write(context, object, choice.way); break;
            default: script.draw(context, object, choice.way);
        }
    }
    return script.program;
}

Program arbitrary_program(Cast cast, const std::vector<Choice>& choices) {
    using enum Action;
    constexpr std::array actions{rebind, rebind, write, write,       draw,        draw,        draw, flush,
                                 finish, fence,  fence, server_wait, server_wait, client_wait, poll};
    Script script(cast);
    for (const Choice& choice : choices) {
        const Action action = actions.at(choice.what % actions.size());
        const int context = choice.context % cast.contexts;
        if (action == fence)
            script.add_fence(context);
        else if (action < fence)
            script.add(action, context, choice.subject % object_count, choice.way);
        else if (script.fences > 0)
            script.add(action, context, script.fences - 1 - choice.subject % std::min(script.fences, 3), choice.way);
    }
    return script.program;
}

}  // namespace property
