// What a consumer can ask of the reader. tests/trace covers the format and bad input.
#include <doctest/doctest.h>

#include "trace/reader.hpp"

namespace {

using namespace sharecheck::trace;
using namespace std::string_literals;

// A version 5 stream in one Snappy literal.
std::vector<std::uint8_t> capture_of(const std::string& events) {
    const auto size = static_cast<std::uint8_t>(events.size() + 1);
    REQUIRE(events.size() < 127);
    const std::string file = "at"s + char(size + 3) + "\0\0\0"s + char(size) + '\xf0' + char(size - 1) + '\5' + events;
    return {file.begin(), file.end()};
}

struct Reading final : Consumer {
    Reading(const std::string& events, Interest wanted) : interest(wanted), bytes(capture_of(events)) {}
    Interest interest_in(const Signature& signature) override {
        told.push_back(signature.name);
        return interest;
    }

    Interest interest;
    Names told;
    std::vector<std::uint8_t> bytes;
    MemorySource source{bytes};
    Reader reader{source, *this};
};

// Enters function 0, glF(a, b), on thread 0; the details follow.
const std::string first_enter = "\0\0\0\3glF\2\1a\1b"s;
const std::string later_enter = "\0\0\0"s;

}  // namespace

TEST_CASE("a consumer is asked once, and gets only what it asked for") {
    const std::string details = "\1\0\4\7\1\1\4\5\0"s;
    Reading reading(first_enter + details + "\1\0\0"s + later_enter + details + "\1\1\0"s, {.arguments = 2, .tag = 9});
    for (const std::uint64_t number : {0, 1}) {
        const Event event = reading.reader.next();
        REQUIRE(event.kind == Event::Kind::enter);
        CHECK(event.call->number == number);
        CHECK(event.call->tag() == 9);
        CHECK_FALSE(event.call->argument(0).known());
        CHECK(event.call->argument(1).integer() == 5U);
        CHECK_FALSE(event.call->argument(2).known());
    }
    CHECK_FALSE(reading.reader.next());
    CHECK(reading.told == Names{"glF"});
    CHECK(reading.reader.ending().kind == Ending::Kind::clean);
}

TEST_CASE("reused storage shows nothing of the call before") {
    Reading reading(first_enter + "\1\0\4\7\0\1\0\2\2\0"s + later_enter + '\0',
                    {.arguments = 1, .result = true, .leave = true});
    CHECK_FALSE(reading.reader.next().call->result().known());
    const Call left = *reading.reader.next().call;
    CHECK(left.result().integer() == 1U);
    const Call& second = *reading.reader.next().call;
    CHECK(second.values == left.values);
    CHECK_FALSE(second.argument(0).known());
    CHECK_FALSE(second.result().known());
}

TEST_CASE("a blob's contents are kept only when asked for") {
    Reading reading(first_enter + "\1\0\10\2x\0\1\1\10\1y\0"s, {.arguments = 3, .blobs = 1});
    const Call& call = *reading.reader.next().call;
    CHECK(std::string(call.argument(0).bytes()) == "x\0"s);
    CHECK(call.argument(1).kind() == ValueKind::unread_blob);
}

TEST_CASE("members are found by name through a pointer") {
    Reading reading(first_enter + "\1\0\13\1\14\0\1S\2\1x\1y\4\3\3\1\0"s, {.arguments = 1});
    const Value pointer = reading.reader.next().call->argument(0);
    CHECK(pointer.member("x").integer() == 3U);
    CHECK(pointer.member("y").integer() == UINT64_MAX);
    CHECK_FALSE(pointer.member("z").known());
    CHECK_FALSE(pointer[1].known());
}

TEST_CASE("equal backtraces get one id") {
    Reading reading(
        first_enter + "\4\1\0\2\1f\0\0"s + later_enter + "\4\2\0\0\0"s + later_enter + "\4\1\0\0"s + later_enter + '\0',
        {});
    std::vector<BacktraceId> ids;
    while (const Event event = reading.reader.next()) ids.push_back(event.call->backtrace);
    CHECK(ids == std::vector<BacktraceId>{1, 2, 1, 0});
    CHECK(reading.reader.backtrace(2).size() == 2);
    CHECK(reading.reader.backtrace(1).at(0).function == "f");
    CHECK(reading.reader.backtrace(0).empty());
}
