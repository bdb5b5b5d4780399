// Typed access to parsed JSON that can say on which line a wrong value stands.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sharecheck {

class JsonDocument;

// Refers into its document. Every accessor throws InputError when the value is of another type.
class JsonNode {
public:
    JsonNode(const JsonDocument& document, const nlohmann::json& value) : document_(&document), value_(&value) {}

    // A null counts as absent.
    std::optional<JsonNode> find(const char* key) const;
    JsonNode at(const char* key) const;
    std::vector<JsonNode> items() const;
    // For an item of a LongList.
    bool was_dropped() const;

    std::string text() const;
    bool boolean() const;
    std::uint64_t natural(std::uint64_t most = std::numeric_limits<std::uint64_t>::max()) const;
    int integer() const;

    // `cause` completes a sentence whose subject is the value's path.
    [[noreturn]] void fail(const std::string& cause) const;

private:
    [[noreturn]] void expected(const std::string& what) const;

    const JsonDocument* document_;
    const nlohmann::json* value_;
};

class JsonDocument {
public:
    // A list in the root whose objects are read during the parse and then dropped, since a tree of them all would take
    // many times their memory. One for which `read` throws InputError stays, so that its fault is told in its turn.
    struct LongList {
        std::string_view key;
        std::function<void(std::size_t index, const JsonNode& item)> read;
    };

    // `text` must outlive the document. Throws InputError.
    JsonDocument(std::string_view text, std::string file_name, const LongList& long_list = {});
    ~JsonDocument();

    JsonNode root() const { return {*this, *root_}; }

private:
    friend class JsonNode;
    [[noreturn]] void fail_at(std::size_t offset, const std::string& cause) const;

    std::string_view text_;
    std::string file_name_;
    std::unique_ptr<nlohmann::json> root_;  // Null during the parse.
};

}  // namespace sharecheck
