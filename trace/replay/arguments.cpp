#include "trace/replay/arguments.hpp"

#include <algorithm>

namespace sharecheck::trace {
namespace {

bool is_null(Value value) { return value.integer() == 0U; }

// How many elements to read: no more than the call names, and no more than the file holds.
std::size_t length_of(Value array, Word count) {
    if (is_null(array) || static_cast<std::int64_t>(count) <= 0) return 0;
    if (array.kind() != ValueKind::array) throw MissingValue();
    return static_cast<std::size_t>(std::min<Word>(count, array.size()));
}

std::string_view contents_of(Value value) {
    if (!is_null(value) && value.kind() != ValueKind::string && value.kind() != ValueKind::blob) throw MissingValue();
    return value.bytes();
}

constexpr Word any_length = INT64_MAX;

}  // namespace

void throw_missing_value() { throw MissingValue(); }

float number_of(Value value) {
    if (const std::optional<double> real = value.real()) return static_cast<float>(std::clamp(*real, -1e38, 1e38));
    return static_cast<float>(static_cast<std::int64_t>(word_of(value)));
}

Numbers numbers_of(Value array, Word count) {
    Numbers values{};
    for (std::size_t each = 0; each < std::min(length_of(array, count), values.size()); ++each)
        values[each] = number_of(array[each]);
    return values;
}

Offsets RecordedArguments::offsets(int index, Word count) const {
    const Value array = (*this)[index];
    std::vector<std::uintptr_t>& list = lists().offsets.emplace_front(length_of(array, count));
    for (std::size_t each = 0; each < list.size(); ++each)
        list[each] = static_cast<std::uintptr_t>(array[each].integer().value_or(unknown_offset));
    return list;
}

Longs RecordedArguments::longs(int index, Word count) const {
    const Value array = (*this)[index];
    std::vector<Word>& list = lists().longs.emplace_front(length_of(array, count));
    for (std::size_t each = 0; each < list.size(); ++each) list[each] = word_of(array[each]);
    return list;
}

// apitrace records only the address of wglCreateAffinityDCNV's list.
std::vector<Word> RecordedArguments::handle_list(int index) const {
    if ((*this)[index].kind() != ValueKind::array) return {};
    const Longs all = longs(index, any_length);
    return {all.begin(), std::ranges::find(all, Word{0})};
}

sharecheck::Names RecordedArguments::names(int index, Word count) const {
    const Value array = (*this)[index];
    std::vector<std::uint32_t>& list = lists().names.emplace_front(length_of(array, count));
    for (std::size_t each = 0; each < list.size(); ++each)
        list[each] = static_cast<std::uint32_t>(word_of(array[each]));
    return list;
}

std::span<const std::uint8_t> RecordedArguments::bytes(int index, std::size_t size) const {
    if (size == 0) return {};
    const std::string_view data = contents_of((*this)[index]);
    return {reinterpret_cast<const std::uint8_t*>(data.data()), std::min(size, data.size())};
}

std::string_view RecordedArguments::text(int index, Word /*length*/) const { return contents_of((*this)[index]); }

Sources RecordedArguments::sources(int index, Word count, int /*lengths_index*/) const {
    const Value array = (*this)[index];
    Sources strings(length_of(array, count));
    for (std::size_t each = 0; each < strings.size(); ++each) strings[each] = contents_of(array[each]);
    return strings;
}

Word RecordedArguments::wide_first(int index) const {
    const Value array = (*this)[index];
    return length_of(array, 1) != 0 ? word_of(array[0]) : 0;
}

Attributes RecordedArguments::wide_attributes(int index, std::uint32_t terminator) const {
    const Value list = (*this)[index];
    Attributes read;
    for (std::size_t at = 0, length = length_of(list, any_length); at < length; at += 2) {
        const auto name = static_cast<std::uint32_t>(word_of(list[at]));
        if (name == terminator) break;
        // Some programs end an EGL list with 0. The driver stops there too, with an error.
        read.push_back({name, name != 0 ? static_cast<std::int64_t>(word_of(list[at + 1])) : 0});
        if (name == 0) break;
    }
    return read;
}

Attributes RecordedArguments::attributes(int index, std::uint32_t terminator) const {
    Attributes read = wide_attributes(index, terminator);
    // The tracer writes a mask without a sign, though the list holds ints.
    for (Attribute& attribute : read) attribute.value = static_cast<std::int32_t>(attribute.value);
    return read;
}

std::optional<Visual> RecordedArguments::visual(int index) const { return visual_of((*this)[index]); }

Visual visual_of(Value pointer) {
    if (is_null(pointer)) return {};
    return {word_of(pointer.member("visualid")), static_cast<int>(word_of(pointer.member("screen")))};
}

}  // namespace sharecheck::trace
