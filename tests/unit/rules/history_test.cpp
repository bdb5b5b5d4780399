// The history of one store, with no GL.
#include <doctest/doctest.h>

#include <string>

#include "rules/objects/history/access_history.hpp"

namespace sharecheck {
namespace {

Access span_of(Mode mode, std::uint32_t from, std::uint32_t to, Certainty certainty = Certainty::all,
               Spacing spacing = {}) {
    return {everywhere.between(Region::x, from, to), spacing, certainty, mode};
}

struct TwoLanes {
    void record(const Progress& progress, const Access& access, std::uint64_t line = 1) {
        history.record(progress, access, {.where = line});
    }
    std::vector<Hazard> hazards(const Access& access) const {
        std::vector<Hazard> found;
        history.find(later, access, [&](const Hazard& hazard) { found.push_back(hazard); });
        CHECK((found.empty() || history.may_collide(later, access.mode)));
        return found;
    }
    // "none", "possible" or "proven".
    std::string overlap(const Access& access) const {
        const std::vector<Hazard> found = hazards(access);
        return found.empty() ? "none" : std::ranges::any_of(found, &Hazard::proven) ? "proven" : "possible";
    }

    Lanes lanes;
    Progress earlier{lanes.take(), ContextId{1}}, later{lanes.take(), ContextId{2}};
    AccessHistory history;
};

TEST_CASE_FIXTURE(TwoLanes, "a write is unflushed, then flushed, then complete, and then bound") {
    const Access reading = span_of(Mode::read, 0, 4);
    record(earlier, span_of(Mode::write, 0, 8));
    CHECK(hazards(reading).at(0).order == Order::unflushed);
    const Fence fence = earlier.fence();
    earlier.flush();
    history.bind(later);
    CHECK(hazards(reading).at(0).order == Order::flushed);
    later.wait_on_server(fence);
    CHECK(hazards(reading).at(0).order == Order::unbound);
    history.bind(later);
    CHECK(!history.may_collide(later, Mode::read));
    CHECK(hazards(reading).empty());
}

TEST_CASE_FIXTURE(TwoLanes, "a write needs no search once the other's writes are seen, unless the other has read") {
    record(earlier, span_of(Mode::write, 0, 8));
    earlier.finish();
    CHECK(history.may_collide(later, Mode::write));
    history.bind(later);
    record(later, span_of(Mode::read, 0, 8));
    record(later, span_of(Mode::write, 0, 8));
    CHECK(!history.may_collide(later, Mode::write));
    record(earlier, span_of(Mode::read, 0, 8));
    CHECK(history.may_collide(later, Mode::write));
}

TEST_CASE("a write may collide with another lane's read, whether or not the lanes have bits") {
    Lanes lanes;
    std::deque<Progress> contexts;
    for (std::uint32_t id = 1; id <= 70; ++id) contexts.emplace_back(lanes.take(), ContextId{id});
    for (const Progress& reader : contexts) {
        AccessHistory history;
        history.record(reader, span_of(Mode::read, 0, 8), {});
        CHECK(std::ranges::all_of(contexts, [&](const Progress& writer) {
            return &writer == &reader || history.may_collide(writer, Mode::write);
        }));
    }
}

TEST_CASE_FIXTURE(TwoLanes, "reads collide only with writes, and need no bind") {
    record(earlier, span_of(Mode::read, 0, 8));
    CHECK(hazards(span_of(Mode::read, 0, 8)).empty());
    CHECK(hazards(span_of(Mode::write, 7, 9)).at(0).kind == HazardKind::write_after_read);
    CHECK(hazards(span_of(Mode::write, 8, 9)).empty());
    earlier.finish();
    CHECK(hazards(span_of(Mode::write, 0, 8)).empty());
}

TEST_CASE_FIXTURE(TwoLanes, "a write leaves another lane's write in the history") {
    record(earlier, span_of(Mode::write, 0, 8));
    record(later, span_of(Mode::write, 0, 8));
    CHECK(hazards(span_of(Mode::write, 0, 8)).at(0).kind == HazardKind::write_after_write);
    CHECK(overlap(span_of(Mode::read, 0, 8)) == "proven");
}

TEST_CASE_FIXTURE(TwoLanes, "a read that lies somewhere is proven only by writes that cover all of its range") {
    const Access sampling = span_of(Mode::read, 0, 8, Certainty::somewhere);
    record(earlier, span_of(Mode::write, 0, 3), 1);
    record(earlier, span_of(Mode::write, 4, 8), 2);
    record(earlier, span_of(Mode::write, 0, 8, Certainty::possible), 3);
    CHECK(overlap(sampling) == "possible");
    record(earlier, span_of(Mode::write, 3, 4), 4);
    CHECK(overlap(sampling) == "proven");
    CHECK(overlap(span_of(Mode::read, 0, 8, Certainty::possible)) == "possible");
}

TEST_CASE_FIXTURE(TwoLanes, "the gaps of an interleaved array are not touched") {
    const Access column = span_of(Mode::read, 4, 56, Certainty::all, {16, 4});
    record(earlier, span_of(Mode::write, 24, 36));
    record(earlier, span_of(Mode::write, 8, 64, Certainty::all, {16, 8}), 2);
    CHECK(overlap(column) == "none");
    record(earlier, span_of(Mode::write, 51, 53), 3);
    CHECK(overlap(column) == "proven");
}

TEST_CASE_FIXTURE(TwoLanes, "a ring keeps one entry, and its proof") {
    for (std::uint32_t start = 0; start < 100'000; start += 10)
        record(earlier, span_of(Mode::write, start, start + 10));
    CHECK(hazards(span_of(Mode::read, 0, 100'000)).size() == 1);
    CHECK(overlap(span_of(Mode::read, 500, 501)) == "proven");
}

TEST_CASE_FIXTURE(TwoLanes, "scattered writes are merged into possible ones, and none is lost") {
    constexpr std::uint32_t count = 1000;
    for (std::uint32_t index = 0; index < count; ++index)
        record(earlier, span_of(Mode::write, index * 10, index * 10 + 2));
    CHECK(hazards(span_of(Mode::read, 0, count * 10)).size() == AccessLog::most_writes);
    for (std::uint32_t index = 0; index < count; ++index) {
        CHECK(overlap(span_of(Mode::read, index * 10, index * 10 + 1)) != "none");
        CHECK(overlap(span_of(Mode::read, index * 10 + 2, index * 10 + 10)) != "proven");
    }
    CHECK(overlap(span_of(Mode::read, count * 10 - 10, count * 10)) == "proven");
}

TEST_CASE_FIXTURE(TwoLanes, "a new store ends the reads of its levels, and no write") {
    record(earlier, span_of(Mode::read, 0, 4));
    history.forget_reads(everywhere.at(Region::level, 1));
    CHECK(hazards({.range = everywhere.at(Region::level, 1), .mode = Mode::write}).empty());
    CHECK(hazards({.range = everywhere.at(Region::level, 2), .mode = Mode::write}).size() == 1);
    record(earlier, span_of(Mode::write, 0, 4));
    history.forget_reads(everywhere);
    const std::vector<Hazard> left = hazards(span_of(Mode::write, 0, 4));
    REQUIRE(left.size() == 1);
    CHECK(left[0].kind == HazardKind::write_after_write);
}

TEST_CASE_FIXTURE(TwoLanes, "a write that the driver calls done does not vouch for the next") {
    record(earlier, span_of(Mode::replace, 0, 1));
    history.complete_writes();
    history.bind(later);
    CHECK(overlap(span_of(Mode::read, 0, 1)) == "none");
    record(earlier, span_of(Mode::replace, 0, 1));
    CHECK(overlap(span_of(Mode::read, 0, 1)) == "proven");
}

}  // namespace
}  // namespace sharecheck
