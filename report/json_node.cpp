#include "report/json_node.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "report/escape.hpp"
#include "report/json.hpp"
#include "report/json_tree.hpp"

namespace sharecheck {
namespace {

using Json = nlohmann::json;

// No field of a report lies deeper.
constexpr std::size_t deepest_field = 10;

// The parser tells no positions, so it reads through an iterator that notes how far it has come.
struct Cursor {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;

    const char* place;
    const char** last_read;

    reference operator*() const { return *place; }
    Cursor& operator++() {
        *last_read = place++;
        return *this;
    }
    bool operator==(const Cursor& other) const { return place == other.place; }
};

// The keys and indices that lead from `from` down to `target`.
bool find_path(const Json& from, const Json* target, std::vector<std::string>& path) {
    if (&from == target) return true;
    if (!from.is_structured() || path.size() == deepest_field) return false;
    for (const auto& item : from.items()) {
        path.push_back(from.is_array() ? '[' + item.key() + ']' : '.' + item.key());
        if (find_path(item.value(), target, path)) return true;
        path.pop_back();
    }
    return false;
}

// Parses again, since only a faulty file needs positions.
std::size_t offset_of(std::string_view text, const std::vector<std::string>& wanted) {
    using Step = Json::parse_event_t;
    const char* last_read = text.data();
    std::size_t offset = 0;
    std::vector<std::string> path;
    std::vector<std::optional<std::size_t>> next_index;  // Empty for an object.
    const auto follow = [&](int, Step step, Json& parsed) {
        if (step == Step::key) {
            path.back() = '.' + parsed.get<std::string>();
        } else if (step == Step::object_end || step == Step::array_end) {
            path.pop_back();
            next_index.pop_back();
        } else {
            if (!next_index.empty())
                if (auto& index = next_index.back()) path.back() = '[' + std::to_string((*index)++) + ']';
            if (path == wanted) offset = last_read - text.data();
            if (step == Step::value) return true;
            path.emplace_back();
            next_index.emplace_back();
            if (step == Step::array_start) next_index.back() = 0;
        }
        return true;
    };
    std::ignore = Json::parse(Cursor{text.data(), &last_read}, Cursor{text.data() + text.size(), &last_read}, follow);
    return offset;
}

// The library's message without its own code and position.
std::string cause_of(const Json::exception& error) {
    std::string_view message = error.what();
    if (const auto dash = message.find(" - "); dash != message.npos) message.remove_prefix(dash + 3);
    return printable(message.substr(0, std::min(message.find("; last read"), std::size_t{120})));
}

}  // namespace

JsonDocument::JsonDocument(std::string_view text, std::string file_name, const LongList& long_list)
    : text_(text), file_name_(std::move(file_name)) {
    if (text.find_first_not_of(" \t\r\n") == text.npos) fail_at(0, "the file is empty");
    const char* last_read = text.data();
    auto root = std::make_unique<Json>();
    JsonTreeBuilder builder(*root, long_list.key, [&](std::size_t index, Json& item) {
        try {
            if (!long_list.read) return;
            long_list.read(index, {*this, item});
            item = Json::value_t::discarded;
        } catch (const InputError&) {
            return;
        }
    });
    try {
        Json::sax_parse(Cursor{text.data(), &last_read}, Cursor{text.data() + text.size(), &last_read}, &builder);
        root_ = std::move(root);
    } catch (const Json::parse_error& error) {
        if (error.byte > text.size()) fail_at(text.size() - 1, "the report is cut off: the JSON ends early");
        fail_at(last_read - text.data(), "not valid JSON: " + cause_of(error));
    } catch (const Json::exception&) {
        fail_at(last_read - text.data(), "a number is out of range");
    }
}

JsonDocument::~JsonDocument() = default;

void JsonDocument::fail_at(std::size_t offset, const std::string& cause) const {
    const auto line = 1 + std::ranges::count(text_.substr(0, offset), '\n');
    throw InputError(file_name_ + ':' + std::to_string(line) + ": " + cause);
}

void JsonNode::fail(const std::string& cause) const {
    if (!document_->root_) throw InputError(cause);
    std::vector<std::string> path;
    find_path(*document_->root_, value_, path);
    std::string subject;
    for (const std::string& step : path) subject += step;
    document_->fail_at(offset_of(document_->text_, path),
                       (path.empty() ? "the report" : subject.substr(1)) + ' ' + cause);
}

void JsonNode::expected(const std::string& what) const {
    const std::string found = value_->is_object()   ? "an object"
                              : value_->is_array()  ? "an array"
                              : value_->is_string() ? "a string"
                                                    : value_->dump();
    fail("must be " + what + ", not " + found);
}

std::optional<JsonNode> JsonNode::find(const char* key) const {
    if (!value_->is_object()) expected("an object");
    const auto member = value_->find(key);
    if (member == value_->end() || member->is_null()) return std::nullopt;
    return JsonNode(*document_, *member);
}

JsonNode JsonNode::at(const char* key) const {
    if (const auto member = find(key)) return *member;
    fail(std::string("has no \"") + key + '"');
}

std::vector<JsonNode> JsonNode::items() const {
    if (!value_->is_array()) expected("an array");
    std::vector<JsonNode> nodes;
    for (const Json& item : *value_) nodes.emplace_back(*document_, item);
    return nodes;
}

bool JsonNode::was_dropped() const { return value_->is_discarded(); }

std::string JsonNode::text() const {
    if (!value_->is_string()) expected("a string");
    return value_->get<std::string>();
}

bool JsonNode::boolean() const {
    if (!value_->is_boolean()) expected("true or false");
    return value_->get<bool>();
}

std::uint64_t JsonNode::natural(std::uint64_t most) const {
    // Scripts that hold every number as a double write 3 back as 3.0.
    constexpr double largest_exact = 0x1p53;
    const double real = value_->is_number_float() ? value_->get<double>() : -1;
    const bool whole = real >= 0 && real <= largest_exact && real == std::floor(real);
    if (!value_->is_number_unsigned() && !whole) expected("a whole number from 0");
    const auto number = value_->get<std::uint64_t>();
    if (number > most) expected("at most " + std::to_string(most));
    return number;
}

int JsonNode::integer() const {
    if (value_->is_number_integer() && !value_->is_number_unsigned()) return value_->get<int>();
    // A Windows status such as 0xC0000005 may be written unsigned.
    return static_cast<int>(natural(std::numeric_limits<std::uint32_t>::max()));
}

}  // namespace sharecheck
