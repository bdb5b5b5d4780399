// Writes JSON in one pass. It stands in for a document library because the preloaded layer must stay small, and
// because a report is easier to read and to diff with one frame or event on each line.
#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "report/content.hpp"

namespace sharecheck {

class JsonWriter {
public:
    enum class Layout { indented, one_line };

    // Writes each byte as the character of that number, so that any text survives.
    bool keeps_bytes = false;

    // If set, it is given the text now and then, and `text()` holds only what has come since.
    TakePiece take;

    // Closes its object or array when it goes out of scope.
    class [[nodiscard]] Scope {
    public:
        explicit Scope(JsonWriter& writer) : writer_(writer) {}
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;
        ~Scope() { writer_.close(); }

    private:
        JsonWriter& writer_;
    };

    // Whatever lies inside a one-line scope is on that line too.
    Scope object(Layout layout = Layout::indented) { return open('{', '}', layout); }
    Scope array(Layout layout = Layout::indented) { return open('[', ']', layout); }
    JsonWriter& key(std::string_view name);

    // Bytes that are not UTF-8 become U+FFFD, unless `keeps_bytes`.
    void value(std::string_view text);
    template <std::integral Number>
    void value(Number number) {
        if constexpr (std::same_as<Number, bool>)
            literal(number ? "true" : "false");
        else
            literal(std::to_string(number));
    }
    template <typename Item>
    void value(const std::vector<Item>& items) {
        const Scope list = array(Layout::one_line);
        for (const Item& item : items) value(item);
    }

    template <typename Value>
    void field(std::string_view name, const Value& content) {
        key(name).value(content);
    }
    template <typename Value>
    void field_if_known(std::string_view name, const std::optional<Value>& content) {
        if (content) field(name, *content);
    }
    void field_if_known(std::string_view name, const std::string& content) {
        if (!content.empty()) field(name, content);
    }

    const std::string& text() const { return text_; }

private:
    struct Level {
        char closer;
        Layout layout;
        bool empty = true;
    };

    Scope open(char opener, char closer, Layout layout);
    void close();
    void literal(std::string_view token);
    void new_line();

    std::string text_;
    std::vector<Level> levels_;
    bool after_key_ = false;
};

}  // namespace sharecheck
