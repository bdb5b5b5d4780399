// Lists a capture through the reader, one JSON object a line, for comparison with `apitrace dump`.
// With --count it asks for no value and prints only the summary; with --keep it asks for all and prints the same.
// With --enter it asks for no leave event, and lists each call as it begins.
#include <cmath>
#include <cstdio>
#include <string>

#include "trace/reader.hpp"

namespace {

using namespace sharecheck::trace;

class FixedInterest final : public Consumer {
public:
    explicit FixedInterest(Interest interest) : interest_(interest) {}
    Interest interest_in(const Signature& /*signature*/) override { return interest_; }

private:
    Interest interest_;
};

// Each byte becomes the code point of the same number.
std::string quote(std::string_view text) {
    constexpr std::string_view digits = "0123456789abcdef";
    std::string result = "\"";
    for (const unsigned char c : text) {
        if (c >= ' ' && c <= '~' && c != '"' && c != '\\')
            result += static_cast<char>(c);
        else
            result.append("\\u00").append({digits[c >> 4], digits[c & 15]});
    }
    return result + '"';
}

template <typename Item>
std::string list(std::size_t count, Item item) {
    std::string result = "[";
    for (std::size_t index = 0; index < count; ++index) result.append(index == 0 ? "" : ",").append(item(index));
    return result + ']';
}

std::string show(Value value) {
    if (const auto integer = value.integer()) return std::to_string(*integer);
    if (const auto real = value.real()) return std::isfinite(*real) ? std::to_string(*real) : "NaN";
    if (!value.known()) return "null";
    if (value.kind() == ValueKind::array || value.kind() == ValueKind::structure)
        return list(value.size(), [&](std::size_t index) { return show(value[index]); });
    return value.kind() == ValueKind::unread_blob ? "\"blob\"" : quote(value.bytes());
}

std::string show(const sharecheck::Frame& frame) {
    return '[' + quote(frame.module) + ',' + quote(frame.function) + ',' + quote(frame.file) + ',' +
           std::to_string(frame.line) + ']';
}

void print(const Reader& reader, const Call& call, bool finished) {
    const Names& names = call.function->signature.arguments;
    const sharecheck::Stack stack = reader.backtrace(call.backtrace);
    const auto argument = [&](std::size_t i) { return '[' + quote(names[i]) + ',' + show(call.argument(i)) + ']'; };
    const std::string line = "{\"number\":" + std::to_string(call.number) +
                             ",\"thread\":" + std::to_string(call.thread) + ",\"name\":" + quote(call.name()) +
                             ",\"fake\":" + (call.fake ? "true" : "false") +
                             ",\"finished\":" + (finished ? "true" : "false") +
                             ",\"arguments\":" + list(names.size(), argument) + ",\"result\":" + show(call.result()) +
                             ",\"stack\":" + list(stack.size(), [&](std::size_t i) { return show(stack[i]); }) + '}';
    std::puts(line.c_str());
}

void print_summary(const Reader& reader, const Source& source) {
    constexpr const char* endings[] = {"clean", "cut_off", "corrupt", "refused"};
    std::string properties;
    for (const auto& [name, value] : reader.header().properties)
        properties.append(properties.empty() ? "" : ",").append(quote(name)).append(":").append(quote(value));
    const std::string line =
        "{\"ending\":" + quote(endings[static_cast<int>(reader.ending().kind)]) +
        ",\"message\":" + quote(reader.ending().message) + ",\"offset\":" + std::to_string(reader.ending().offset) +
        ",\"compression\":" + quote(name(reader.header().compression)) +
        ",\"version\":" + std::to_string(reader.header().version) + ",\"properties\":{" + properties +
        "},\"calls\":" + std::to_string(reader.calls()) + ",\"consumed\":" + std::to_string(source.consumed()) + '}';
    std::puts(line.c_str());
}

}  // namespace

int main(int argc, char** argv) try {
    const std::string_view mode = argc == 3 ? argv[1] : "";
    if (argc != 2 && mode != "--count" && mode != "--keep" && mode != "--enter") {
        std::fputs("usage: list_calls [--count | --keep | --enter] CAPTURE\n", stderr);
        return 2;
    }
    const bool on_enter = mode == "--enter";
    FixedInterest consumer(
        mode == "--count" ? Interest{} : Interest{.arguments = UINT64_MAX, .result = !on_enter, .leave = !on_enter});
    FileSource source(argv[argc - 1]);
    Reader reader(source, consumer);
    while (const Event event = reader.next())
        if (on_enter || (event.kind == Event::Kind::leave && mode.empty())) print(reader, *event.call, !on_enter);
    if (mode.empty())
        for (const Call& call : reader.unfinished()) print(reader, call, false);
    print_summary(reader, source);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "list_calls: %s\n", error.what());
    return 1;
}
