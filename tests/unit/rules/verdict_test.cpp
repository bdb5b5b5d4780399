// What must hold of the verdict table, whatever its rows are. The scenarios show each row.
#include "rules/objects/verdict/verdict.hpp"

#include <doctest/doctest.h>

#include <vector>

namespace sharecheck {
namespace {

std::vector<Circumstances> all_circumstances() {
    std::vector<Circumstances> all;
    for (const HazardKind kind :
         {HazardKind::read_after_write, HazardKind::write_after_read, HazardKind::write_after_write})
        for (const Order order : {Order::unflushed, Order::flushed, Order::unbound})
            for (const Data data :
                 {Data::pixels, Data::bytes, Data::parameters, Data::code, Data::uniforms, Data::list})
                for (unsigned flags = 0; flags < 16; ++flags)
                    all.push_back(
                        {kind, order, data, (flags & 1) != 0, (flags & 2) != 0, (flags & 4) != 0, (flags & 8) != 0});
    return all;
}

int rank_of(const Circumstances& circumstances) {
    const std::optional<Verdict> verdict = judge(circumstances);
    return verdict ? 1 + static_cast<int>(verdict->severity) : 0;
}

TEST_CASE("an error needs proof, and no verdict is above its rule's severity") {
    for (const Circumstances& each : all_circumstances())
        if (const std::optional<Verdict> verdict = judge(each)) {
            CHECK((verdict->severity != Severity::error || each.proven));
            CHECK(verdict->severity <= info(verdict->rule).severity);
        }
}

TEST_CASE("a flush, or a single thread, never makes a verdict worse") {
    for (const Circumstances& each : all_circumstances()) {
        Circumstances flushed = each, one_thread = each;
        if (each.order == Order::unflushed) flushed.order = Order::flushed;
        one_thread.same_thread = true;
        CHECK(rank_of(flushed) <= rank_of(each));
        CHECK(rank_of(one_thread) <= rank_of(each));
    }
}

TEST_CASE("an unflushed access to pixels or bytes is never less than a warning") {
    for (const Circumstances& each : all_circumstances())
        if (each.order == Order::unflushed && each.data <= Data::bytes) CHECK(rank_of(each) >= 2);
}

}  // namespace
}  // namespace sharecheck
