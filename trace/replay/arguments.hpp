// A recorded call's arguments, in the form that rules/calls/meanings.hpp reads. Valid until the reader's next event.
#pragma once

#include <forward_list>
#include <memory>

#include "rules/calls/meanings.hpp"
#include "trace/call.hpp"

namespace sharecheck::trace {

// Thrown in place of a guess: the value is absent, of another type, or too large for the reader to keep.
struct MissingValue : std::exception {};

[[noreturn]] void throw_missing_value();

[[gnu::always_inline]] inline Word word_of(Value value) {
    if (const std::optional<Word> word = value.integer()) return *word;
    throw_missing_value();
}

float number_of(Value value);
Numbers numbers_of(Value array, Word count);

class RecordedArguments {
public:
    explicit RecordedArguments(const Call& call) : call_(call) {}

    [[gnu::always_inline]] Value operator[](int index) const { return call_.argument(static_cast<std::size_t>(index)); }
    Value result() const { return call_.result(); }
    bool is_fake() const { return call_.fake; }
    // Whether the function has this parameter, recorded or not.
    bool has(int index) const { return static_cast<std::size_t>(index) < call_.function->signature.arguments.size(); }

    [[gnu::always_inline]] Word word(int index) const { return word_of((*this)[index]); }
    Word address(int index) const { return (*this)[index].integer().value_or(unknown_offset); }
    sharecheck::Names names(int index, Word count) const;
    Offsets offsets(int index, Word count) const;
    Longs longs(int index, Word count) const;
    std::vector<Word> handle_list(int index) const;
    template <class>
    Numbers number(int index) const {
        return {number_of((*this)[index])};
    }
    template <class>
    Numbers numbers(int index, Word count) const {
        return numbers_of((*this)[index], count);
    }
    std::span<const std::uint8_t> bytes(int index, std::size_t size) const;
    // The tracer has applied the lengths already.
    std::string_view text(int index, Word length = 0) const;
    Sources sources(int index, Word count, int lengths_index = no_lengths) const;

    Word first(int index) const { return static_cast<Word>(static_cast<std::int32_t>(wide_first(index))); }
    Word wide_first(int index) const;
    Attributes attributes(int index, std::uint32_t terminator) const;
    Attributes wide_attributes(int index, std::uint32_t terminator) const;
    std::optional<Visual> visual(int index) const;

private:
    // What the spans that were handed out point into. Few calls need any.
    struct Lists {
        std::forward_list<std::vector<std::uint32_t>> names;
        std::forward_list<std::vector<std::uintptr_t>> offsets;
        std::forward_list<std::vector<Word>> longs;
    };
    Lists& lists() const { return lists_ ? *lists_ : *(lists_ = std::make_unique<Lists>()); }

    const Call& call_;
    mutable std::unique_ptr<Lists> lists_;
};

// Of an XVisualInfo pointer. Its id is 0 for a null pointer.
Visual visual_of(Value pointer);

}  // namespace sharecheck::trace
