#include "tools/command/config/toml_depth.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

namespace sharecheck {
namespace {

// Of the string that `text` starts with, quotes included.
std::size_t string_length(std::string_view text) {
    const char quote = text.front();
    const std::string triple(3, quote);
    const bool is_multi_line = text.starts_with(triple);
    for (std::size_t at = is_multi_line ? 3 : 1; at < text.size(); ++at) {
        if (quote == '"' && text[at] == '\\') {
            ++at;
        } else if (is_multi_line) {
            // The string's own last characters may be quotes too.
            if (text.substr(at).starts_with(triple)) return std::min(text.find_first_not_of(quote, at), text.size());
        } else if (text[at] == quote || text[at] == '\n') {
            return at + 1;
        }
    }
    return text.size();
}

// Follows the characters that lie outside strings and comments. It need only be right up to the first syntax error,
// since the parser stops there.
class Nesting {
public:
    std::size_t depth() const { return depth_; }

    void take(char letter) {
        switch (letter) {
            case '.': depth_ += part_ != Part::value; break;
            case '=':
                depth_ += part_ == Part::key;
                part_ = Part::value;
                break;
            case '[': open_bracket(); break;
            case '{': open({depth_, Part::key}); break;
            case ']':
            case '}': close(); break;
            case ',':
                if (!open_.empty()) start(open_.back());
                break;
            case '\n':
                if (open_.empty()) start({header_depth_, Part::key});
                break;
            default: break;
        }
    }

private:
    enum class Part : std::uint8_t { header, key, value };
    // How each item of a table or an array starts.
    struct Item {
        std::size_t depth;
        Part part;
    };

    void start(Item item) {
        depth_ = item.depth;
        part_ = item.part;
    }

    void open(Item item) {
        open_.push_back(item);
        start(item);
    }

    void open_bracket() {
        if (part_ == Part::header)
            ++depth_;
        else if (part_ == Part::key && open_.empty())
            start({1, Part::header});
        else
            open({depth_ + 1, Part::value});
    }

    void close() {
        if (part_ == Part::header) header_depth_ = depth_;
        if (!open_.empty()) open_.pop_back();
        part_ = Part::value;
    }

    std::vector<Item> open_;
    std::size_t depth_ = 0, header_depth_ = 0;
    Part part_ = Part::key;
};

}  // namespace

std::optional<std::size_t> first_line_deeper_than(std::size_t limit, std::string_view toml) {
    Nesting nesting;
    for (std::size_t at = 0; at < toml.size();) {
        if (toml[at] == '#')
            at = toml.find('\n', at);
        else if (toml[at] == '"' || toml[at] == '\'')
            at += string_length(toml.substr(at));
        else
            nesting.take(toml[at++]);
        if (nesting.depth() > limit) return 1 + std::ranges::count(toml.substr(0, at), '\n');
    }
    return std::nullopt;
}

}  // namespace sharecheck
