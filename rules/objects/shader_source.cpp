#include "rules/objects/shader_source.hpp"

#include <algorithm>
#include <charconv>
#include <map>

namespace sharecheck {
namespace {

using Token = std::string_view;
constexpr std::size_t npos = std::string_view::npos;

bool is_word(char letter) {
    return letter == '_' || (letter >= '0' && letter <= '9') || ((letter | 32) >= 'a' && (letter | 32) <= 'z');
}
bool contains(std::string_view text, std::string_view part) { return text.find(part) != npos; }

std::optional<unsigned> plain_number(Token token) {
    unsigned value = 0;
    const auto [end, error] = std::from_chars(token.data(), token.data() + token.size(), value);
    return error == std::errc{} && end == token.data() + token.size() ? std::optional(value) : std::nullopt;
}

std::optional<Resource> opaque_type(Token type) {
    if (type == "atomic_uint") return Resource{.kind = Resource::atomic_counter};
    if (type.starts_with("isampler") || type.starts_with("iimage") || type.starts_with("u")) type.remove_prefix(1);
    const bool image = type.starts_with("image");
    if (!image && !type.starts_with("sampler")) return std::nullopt;
    type.remove_prefix(image ? 5 : 7);
    if (type.ends_with("Shadow")) type.remove_suffix(6);
    constexpr Token shapes[] = {"1D",      "2D",        "2DRect", "3D",   "Cube",      "1DArray",
                                "2DArray", "CubeArray", "Buffer", "2DMS", "2DMSArray", "ExternalOES"};
    const Token* shape = std::ranges::find(shapes, type);
    if (shape == std::end(shapes)) return std::nullopt;
    return image ? Resource{.kind = Resource::image} : Resource{.target = static_cast<TextureTarget>(shape - shapes)};
}

class Reader {
public:
    explicit Reader(std::string_view source) {
        split(source);
        for (std::size_t index = 0; index < tokens_.size();) index = read_top_level(index);
    }

    ShaderInterface interface;

private:
    Token at(std::size_t index) const { return index < tokens_.size() ? tokens_[index] : Token{}; }

    void split(std::string_view text) {
        const auto skip_to = [&](std::string_view end) {
            text.remove_prefix(std::min(text.find(end, 1), text.size() - end.size()) + end.size());
        };
        while (!text.empty()) {
            if (text.starts_with("//")) {
                skip_to("\n");
            } else if (text.starts_with("/*")) {
                skip_to("*/");
            } else if (text[0] == '#') {
                const std::string_view line = text.substr(0, text.find('\n'));
                if (line.substr(std::min(line.find_first_not_of("# \t"), line.size())).starts_with("if"))
                    interface.stores.conditional = true;
                if (contains(line, "define")) macros_.push_back(line);
                if (contains(line, "define") && (contains(line, "sampler") || contains(line, "uniform")))
                    interface.complete = false;
                skip_to("\n");
            } else {
                std::size_t length = is_word(text[0]) ? std::ranges::find_if_not(text, is_word) - text.begin() : 1;
                if (text.size() > 1 && contains("+-*/%&|^<>=!", text.substr(0, 1)) &&
                    (text[1] == '=' || text[1] == text[0]))
                    length = 2;
                if (text[0] > ' ') tokens_.push_back(text.substr(0, length));
                text.remove_prefix(length);
            }
        }
    }

    // The index after the bracket that closes the one at `index`.
    std::size_t past(std::size_t index, Token open, Token close) const {
        for (int depth = 0; index < tokens_.size();)
            if (const Token token = tokens_[index++]; (depth += (token == open) - (token == close)) == 0) break;
        return index;
    }

    // `index` is at the name. Returns the index after its subscript.
    std::size_t declare(Declaration declaration, std::size_t index, const std::vector<Token>& spellings) {
        constexpr unsigned most_elements = 256;
        if (at(++index) == "[") {
            declaration.elements = std::min(plain_number(at(index + 1)).value_or(most_elements), most_elements);
            index = past(index, "[", "]");
        }
        declaration.resource.active = false;
        for (const Token spelling : spellings) {
            declared_[spelling] = interface.declarations.size();
            declaration.mentioned = declaration.mentioned || std::ranges::any_of(macros_, [&](Token macro) {
                                        return contains(macro, spelling);
                                    });
        }
        interface.declarations.push_back(std::move(declaration));
        return index;
    }

    std::size_t read_block(Declaration declaration, std::size_t brace) {
        declaration.resource.name = at(brace - 1);
        const std::size_t end = past(brace, "{", "}");
        if (at(end) != ";") return declare(std::move(declaration), end, {at(end)});
        std::vector<Token> members;
        for (std::size_t index = brace + 1; index < end; ++index)
            if (is_word(at(index)[0]) && (at(index + 1) == ";" || at(index + 1) == "[" || at(index + 1) == ","))
                members.push_back(at(index));
        return declare(std::move(declaration), end - 1, members);
    }

    std::size_t read_top_level(std::size_t index) {
        Declaration declaration;
        Token storage;
        for (; index < tokens_.size() && at(index) != ";"; ++index) {
            const Token token = at(index);
            if (token == "uniform" || token == "buffer" || token == "struct") storage = token;
            if ((token == "binding" || token == "location") && at(index + 1) == "=") {
                const bool alone = at(index + 3) == "," || at(index + 3) == ")";
                (token == "binding" ? declaration.binding : declaration.location) =
                    alone ? plain_number(at(index + 2)) : std::nullopt;
            }
            if (token == "{" && (storage == "uniform" || storage == "buffer")) {
                declaration.resource.kind = storage == "uniform" ? Resource::uniform_block : Resource::storage_block;
                return read_block(declaration, index);
            }
            if (token == "{") return read_body(index, storage == "struct");
            if (const auto resource = storage == "uniform" ? opaque_type(token) : std::nullopt) {
                declaration.resource = *resource;
                if (at(index + 1) == "[") interface.complete = false;
                do {
                    declaration.resource.name = at(++index);
                    index = declare(declaration, index, {at(index)});
                } while (at(index) == ",");
                return index;
            }
        }
        return index + 1;
    }

    bool is_assigned(std::size_t index) const {
        const Token before = at(index - 1), caller = before == "(" ? at(index - 2) : Token{};
        if (before == "++" || before == "--" || caller == "imageStore" || caller.starts_with("imageAtomic"))
            return true;
        if (caller.starts_with("atomic")) return caller != "atomicCounter";
        for (++index; at(index) == "[" || at(index) == ".";)
            index = at(index) == "." ? index + 2 : past(index, "[", "]");
        if (at(index) == "<<" || at(index) == ">>") ++index;
        const Token after = at(index);
        return after == "++" || after == "--" || after == "=" ||
               (after.size() == 2 && after[1] == '=' && contains("+-*/%&|^", after.substr(0, 1)));
    }

    std::size_t read_body(std::size_t brace, bool is_struct) {
        const std::size_t end = past(brace, "{", "}");
        for (std::size_t index = brace + 1; index < end; ++index) {
            if (is_struct && opaque_type(at(index))) interface.complete = false;
            const auto found = declared_.find(at(index));
            // After a dot it is a field, and after a type it is a local variable that hides the name.
            if (is_struct || found == declared_.end() || at(index - 1) == ".") continue;
            Declaration& declaration = interface.declarations[found->second];
            declaration.mentioned = true;
            const bool local = is_word(at(index - 1)[0]) && at(index - 1) != "else" && at(index - 1) != "return";
            if (local || !is_assigned(index)) continue;
            if (declaration.resource.kind == Resource::atomic_counter)
                interface.stores.counts = true;
            else
                interface.stores.names.insert(declaration.resource.name);
        }
        return end;
    }

    std::vector<Token> tokens_, macros_;
    std::map<Token, std::size_t> declared_;
};

}  // namespace

ShaderInterface read_shader(std::string_view source) { return Reader(source).interface; }

bool may_store(std::string_view source) {
    return contains(source, "image") || contains(source, "buffer") || contains(source, "atomic");
}

}  // namespace sharecheck
