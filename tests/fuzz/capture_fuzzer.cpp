// libFuzzer target for the capture reader and the model behind it; tools/fuzz builds and runs it.
// The first byte says what the rest is, since mutations of packed data seldom reach the parser, and mutations of a
// stream seldom reach the model:
//   bit 0     a stream still to be packed, and not a whole file
//   bits 1-4  what the reader is asked for
//   bit 5     replay it instead
//   bit 6     a Script, to be replayed
#include <algorithm>
#include <cstdlib>

#include "tests/fuzz/script.hpp"
#include "trace/reader.hpp"
#include "trace/replay/replay.hpp"

namespace {

using namespace sharecheck::trace;

class ChosenInterest final : public Consumer {
public:
    explicit ChosenInterest(std::uint8_t choice) : choice_(choice) {}
    Interest interest_in(const Signature& /*signature*/) override {
        const auto all_if = [&](int bit) { return (choice_ & bit) != 0 ? UINT64_MAX : 0; };
        return {all_if(2), all_if(4), (choice_ & 8) != 0, (choice_ & 16) != 0};
    }

private:
    std::uint8_t choice_;
};

// Short Snappy literals, so that values often straddle chunks.
std::vector<std::uint8_t> pack(Bytes stream) {
    std::vector<std::uint8_t> file{'a', 't'};
    while (!stream.empty()) {
        const auto size = static_cast<std::uint8_t>(std::min<std::size_t>(stream.size(), 60));
        file.insert(file.end(), {std::uint8_t(size + 2), 0, 0, 0, size, std::uint8_t((size - 1) << 2)});
        file.insert(file.end(), stream.begin(), stream.begin() + size);
        stream = stream.subspan(size);
    }
    return file;
}

// Reads every part, so that the sanitizers see a stray index.
std::size_t touch(Value value) {
    std::size_t sum = std::hash<std::string_view>{}(value.bytes()) + value.member("x").size();
    for (std::size_t index = 0; index < value.size(); ++index) sum += touch(value[index]);
    return sum;
}

std::size_t touch(const Reader& reader, const Call& call) {
    std::size_t sum = touch(call.result()) + reader.backtrace(call.backtrace).size();
    for (std::size_t index = 0; index <= call.function->signature.arguments.size(); ++index)
        sum += touch(call.argument(index));
    return sum;
}

void require_reason(const Ending& ending) {
    if ((ending.kind == Ending::Kind::clean) != ending.message.empty()) std::abort();
}

void read_all(Source& source, std::uint8_t choice) {
    ChosenInterest consumer(choice);
    Reader reader(source, consumer);
    [[maybe_unused]] static volatile std::size_t sink;
    while (const Event event = reader.next()) sink = touch(reader, *event.call);
    for (const Call& call : reader.unfinished()) sink = touch(reader, call);
    require_reason(reader.ending());
}

void replay_all(Source& source) {
    const Replayed replayed = replay(source, sharecheck::RuleSet().set());
    require_reason(replayed.ending);
    for (const sharecheck::Violation& violation : replayed.violations)
        if (violation.message.empty() || violation.count == 0 || !violation.place.call_no) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size == 0) return 0;
    const Bytes rest(data + 1, size - 1);
    const auto file = (data[0] & 64) != 0  ? pack(Script(rest).stream())
                      : (data[0] & 1) != 0 ? pack(rest)
                                           : std::vector(rest.begin(), rest.end());
    MemorySource source(file);
    (data[0] & (32 | 64)) != 0 ? replay_all(source) : read_all(source, data[0]);
    return 0;
}
