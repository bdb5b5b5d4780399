// Turns any bytes into a well-formed stream of calls, so that a mutation changes what the program did and not whether
// the file parses. write_seeds.py writes the same form:
//
//   call   flags, name, argument count, that many values, the result's value
//   flags  bits 0-1 the thread; 2 fake; 3 it stays in progress until the thread's next call; 4 the name is an index
//   name   text that ends with a null byte, or two bytes that pick a function with a meaning
//   value  a byte below 0xF0 is itself; Mark lists the others
#pragma once

#include <array>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "rules/functions.hpp"
#include "trace/source.hpp"

namespace sharecheck::trace {

class Script {
public:
    explicit Script(Bytes input) : rest_(input) {
        while (!rest_.empty()) call();
    }
    Bytes stream() const { return stream_; }

private:
    enum Mark : std::uint8_t { two_bytes = 0xF0, four_bytes, eight_bytes, array, string, blob, visual };

    std::uint64_t take(std::size_t bytes) {
        std::uint64_t value = 0;
        for (std::size_t index = 0; index < bytes && !rest_.empty(); ++index, rest_ = rest_.subspan(1))
            value |= std::uint64_t{rest_.front()} << 8 * index;
        return value;
    }

    std::string take_text() {
        std::string text;
        while (const std::uint64_t byte = take(1)) text += static_cast<char>(byte);
        return text;
    }

    std::string take_function() {
        static const std::vector<std::string_view> tracked = [] {
            std::vector<std::string_view> names;
            for (std::size_t index = 0; index < function_count; ++index)
                if (const auto each = static_cast<sharecheck::Function>(index); kind_of(each) != FunctionKind::plain_gl)
                    names.push_back(name_of(each));
            return names;
        }();
        return std::string(tracked[take(2) % tracked.size()]);
    }

    void put(std::initializer_list<std::uint64_t> numbers) {
        for (std::uint64_t number : numbers) {
            for (; number > 0x7F; number >>= 7) stream_.push_back(static_cast<std::uint8_t>(number | 0x80));
            stream_.push_back(static_cast<std::uint8_t>(number));
        }
    }

    void put_text(std::string_view text) {
        put({text.size()});
        stream_.insert(stream_.end(), text.begin(), text.end());
    }

    void value(bool nested) {
        switch (const std::uint64_t mark = take(1)) {
            case two_bytes: return put({4, take(2)});
            case four_bytes: return put({4, take(4)});
            case eight_bytes: return put({4, take(8)});
            case string:
            case blob: put({mark == string ? 7U : 8U}); return put_text(take_text());
            case visual:
                put({12, 0});
                if (!std::exchange(visual_defined_, true)) {
                    put_text("XVisualInfo");
                    put({2});
                    for (const char* member : {"visualid", "screen"}) put_text(member);
                }
                return put({4, take(1), 4, take(1)});
            case array: {
                const std::uint64_t count = nested ? 0 : take(1);
                put({11, count});
                for (std::uint64_t index = 0; index < count; ++index) value(true);
                return;
            }
            default: return mark < two_bytes ? put({4, mark}) : put({3, 0x100 - mark});
        }
    }

    void leave(std::size_t thread) {
        if (const auto open = std::exchange(open_.at(thread), {})) put({1, *open, 0});
    }

    void call() {
        const std::uint64_t flags = take(1), thread = flags & 3;
        const std::string name = (flags & 16) != 0 ? take_function() : take_text();
        const std::uint64_t arguments = take(1) % 16;
        leave(thread);
        const auto [signature, added] = ids_.try_emplace({name, arguments}, ids_.size());
        put({0, thread, signature->second});
        if (added) {
            put_text(name);
            put({arguments});
            stream_.insert(stream_.end(), arguments, 0);
        }
        if ((flags & 4) != 0) put({5, 1});
        for (std::uint64_t index = 0; index < arguments; ++index) {
            put({1, index});
            value(false);
        }
        put({2});
        value(false);
        put({0});
        open_.at(thread) = calls_++;
        if ((flags & 8) == 0) leave(thread);
    }

    Bytes rest_;
    std::vector<std::uint8_t> stream_{6, 6, 0};
    std::map<std::pair<std::string, std::uint64_t>, std::uint64_t> ids_;
    std::array<std::optional<std::uint64_t>, 4> open_;
    std::uint64_t calls_ = 0;
    bool visual_defined_ = false;
};

}  // namespace sharecheck::trace
