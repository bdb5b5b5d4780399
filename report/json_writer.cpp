#include "report/json_writer.hpp"

#include <utility>

#include "report/escape.hpp"

namespace sharecheck {

JsonWriter& JsonWriter::key(std::string_view name) {
    value(name);
    text_ += ": ";
    after_key_ = true;
    return *this;
}

void JsonWriter::value(std::string_view text) {
    constexpr std::string_view hex = "0123456789abcdef";
    literal("\"");
    while (!text.empty()) {
        const std::size_t length = keeps_bytes ? 1 : utf8_length(text);
        const auto byte = static_cast<unsigned char>(text.front());
        if (length == 0)
            text_ += replacement_character;
        else if (byte == '"' || byte == '\\')
            text_ += {'\\', text.front()};
        else if (byte == '\n')
            text_ += "\\n";
        else if (byte < 0x20 || byte == 0x7F || (keeps_bytes && byte > 0x7F))
            text_ += {'\\', 'u', '0', '0', hex[byte >> 4], hex[byte & 15]};
        else
            text_ += text.substr(0, length);
        text.remove_prefix(length ? length : 1);
    }
    text_ += '"';
}

JsonWriter::Scope JsonWriter::open(char opener, char closer, Layout layout) {
    constexpr std::size_t piece_size = 1 << 16;
    if (take && text_.size() >= piece_size) {
        take(text_);
        text_.clear();
    }
    literal({&opener, 1});
    const bool inside_line = !levels_.empty() && levels_.back().layout == Layout::one_line;
    levels_.push_back({closer, inside_line ? Layout::one_line : layout});
    return Scope(*this);
}

void JsonWriter::close() {
    const Level level = levels_.back();
    levels_.pop_back();
    if (level.layout == Layout::indented && !level.empty) new_line();
    text_ += level.closer;
}

void JsonWriter::literal(std::string_view token) {
    if (!std::exchange(after_key_, false) && !levels_.empty()) {
        Level& level = levels_.back();
        if (!std::exchange(level.empty, false)) text_ += level.layout == Layout::indented ? "," : ", ";
        if (level.layout == Layout::indented) new_line();
    }
    text_ += token;
}

void JsonWriter::new_line() {
    text_ += '\n';
    text_.append(2 * levels_.size(), ' ');
}

}  // namespace sharecheck
