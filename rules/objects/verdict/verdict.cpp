#include "rules/objects/verdict/verdict.hpp"

namespace sharecheck {
namespace verdict_table {

// Sets of HazardKind, of Order, and of conditions that must all hold.
constexpr unsigned read_after_write = 1, write_after_read = 2, write_after_write = 4, any_hazard = 7;
constexpr unsigned unflushed = 1, flushed = 2, unbound = 4, incomplete = unflushed | flushed, any_order = 7;
constexpr unsigned always = 0, proven = 1, same_thread = 2, new_store = 4, es = 8, pixels = 16, uniforms = 32,
                   list = 64;

struct Row {
    unsigned hazards, orders, conditions;
    std::optional<Verdict> verdict;
};

using enum Severity;
// The first row that fits decides.
// clang-format off
constexpr Row rows[] = {
    // Drivers take the values of uniforms when the draw is called, so only another thread can come between.
    {any_hazard,        any_order,  uniforms | same_thread, {}},
    {write_after_write, incomplete, uniforms,               Verdict{Rule::uniform_race, warning}},
    {write_after_write, unbound,    uniforms,               {}},
    // A list is replaced as a whole, even while another context runs it.
    {read_after_write,  unflushed,  list,                   Verdict{Rule::change_not_flushed, warning}},
    {any_hazard,        any_order,  list,                   {}},

    {read_after_write,  unflushed,  proven,                 Verdict{Rule::change_not_flushed, error}},
    {read_after_write,  unflushed,  always,                 Verdict{Rule::change_not_flushed, warning}},
    {read_after_write,  flushed,    pixels | es,            Verdict{Rule::change_not_completed, warning}},
    {read_after_write,  flushed,    same_thread,            Verdict{Rule::change_not_completed, note}},
    {read_after_write,  flushed,    always,                 Verdict{Rule::change_not_completed, warning}},
    {any_hazard,        unbound,    new_store,              {}},
    {any_hazard,        unbound,    always,                 Verdict{Rule::change_not_rebound, warning}},

    // A driver keeps the old store for the work that it has been sent.
    {write_after_read,  flushed,    new_store,              Verdict{Rule::write_after_read, note}},
    {write_after_read,  flushed,    same_thread,            Verdict{Rule::write_after_read, note}},
    {write_after_read,  incomplete, always,                 Verdict{Rule::write_after_read, warning}},
    {write_after_write, flushed,    same_thread,            Verdict{Rule::write_after_write, note}},
    {write_after_write, incomplete, always,                 Verdict{Rule::write_after_write, warning}},
};
// clang-format on

constexpr unsigned conditions_of(const Circumstances& given) {
    return (given.proven ? proven : 0) | (given.same_thread ? same_thread : 0) | (given.new_store ? new_store : 0) |
           (given.es ? es : 0) | (given.data == Data::pixels ? pixels : 0) |
           (given.data == Data::uniforms ? uniforms : 0) | (given.data == Data::list ? list : 0);
}

}  // namespace verdict_table

std::optional<Verdict> judge(const Circumstances& circumstances) {
    const unsigned holding = verdict_table::conditions_of(circumstances);
    for (const verdict_table::Row& row : verdict_table::rows)
        if ((row.hazards >> number(circumstances.kind) & 1) && (row.orders >> number(circumstances.order) & 1) &&
            (row.conditions & holding) == row.conditions)
            return row.verdict;
    return std::nullopt;
}

}  // namespace sharecheck
