// A program of several contexts in one share group, reduced to the steps that decide what is ordered after what.
#pragma once

#include <compare>
#include <ostream>
#include <string>
#include <vector>

namespace property {

inline constexpr int object_count = 4;  // Even ones are textures, odd ones buffers.

enum class Action {
    make_current,  // Creates the context if it is new, and flushes the one that its thread had.
    attach,        // A context's first bind of an object. The binding stays to the end.
    rebind,
    write,
    draw,
    flush,
    finish,
    fence,
    server_wait,
    client_wait,
    poll  // Finds the fence signalled, without blocking.
};

struct Step {
    Action action = Action::flush;
    int context = 0, thread = 0;
    int subject = 0;   // The object or the fence.
    int spelling = 0;  // Picks one of the GL calls that do this.
};
using Program = std::vector<Step>;

struct Verdict {
    std::size_t step = 0;
    std::string rule, severity;
    auto operator<=>(const Verdict&) const = default;
};

// A random draw that a generator turns into steps. Each number is taken modulo what it chooses among.
struct Choice {
    int what = 0, context = 0, subject = 0, way = 0;
};

struct Cast {
    int contexts = 2, threads = 2;
};

// Hands every object over in one of the ways that the specifications allow, with unrelated steps in between.
Program synchronised_program(Cast cast, const std::vector<Choice>& choices);
Program arbitrary_program(Cast cast, const std::vector<Choice>& choices);

// What the specifications say of each step, worked out with none of the product's code.
std::vector<Verdict> ask_oracle(const Program& program);
// Sends the program's GLX and GL calls through the call tables and the rules.
std::vector<Verdict> ask_product(const Program& program);

}  // namespace property
