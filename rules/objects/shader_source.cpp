#include "rules/objects/shader_source.hpp"

#include <algorithm>
#include <charconv>
#include <set>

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

// All the overloads of one name.
struct ShaderFunction {
    Stores stores;
    std::set<Token> callees;
    std::set<std::size_t> written_parameters;
};

class Reader {
public:
    explicit Reader(std::string_view source) {
        split(source);
        for (std::size_t index = 0; index < tokens_.size();) index = read_top_level(index);
        // With no main here, only another shader can call these.
        if (!functions_.contains("main"))
            for (const auto& [name, function] : functions_) add_stores(interface.stores, function.stores, false);
        gather_stores_from_main();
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
                    conditional_ = true;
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
        const std::size_t start = index;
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
            if (token == "{") return storage == "struct" ? read_struct(index) : read_function(start, index);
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

    std::size_t read_struct(std::size_t brace) {
        const std::size_t end = past(brace, "{", "}");
        for (std::size_t index = brace + 1; index < end; ++index)
            if (opaque_type(at(index))) interface.complete = false;
        return end;
    }

    bool follows_type(std::size_t index) const {
        const Token before = at(index - 1);
        return !before.empty() && is_word(before[0]) && before != "else" && before != "return";
    }

    // Names that hide a global's, each with its position if it is a parameter.
    using Locals = std::map<Token, std::optional<std::size_t>>;

    Locals read_parameters(std::size_t open, std::size_t brace, ShaderFunction& function) const {
        Locals parameters;
        for (std::size_t index = open + 1, position = 0; index < brace; ++index) {
            position += at(index) == ",";
            if (at(index) == "out" || at(index) == "inout") function.written_parameters.insert(position);
            // Any other parameter is a copy, which the function may change at will.
            if (follows_type(index))
                parameters[at(index)] = opaque_type(at(index - 1)) ? std::optional(position) : std::nullopt;
        }
        return parameters;
    }

    struct OpenCall {
        Token name;
        std::size_t position = 0;
    };

    bool is_handed_to_writer(std::size_t index, const std::vector<OpenCall>& calls) const {
        if (calls.empty() || (at(index - 1) != "(" && at(index - 1) != ",")) return false;
        const auto callee = functions_.find(calls.back().name);
        return callee != functions_.end() && callee->second.written_parameters.contains(calls.back().position);
    }

    std::size_t read_function(std::size_t start, std::size_t brace) {
        std::size_t open = start;
        while (open < brace && at(open) != "(") ++open;
        ShaderFunction& function = functions_[at(open - 1)];
        Locals locals = read_parameters(open, brace, function);
        std::vector<OpenCall> calls;
        const std::size_t end = past(brace, "{", "}");
        for (std::size_t index = brace + 1; index < end; ++index) {
            const Token token = at(index);
            if (token == "(") {
                function.callees.insert(at(index - 1));
                calls.push_back({at(index - 1)});
            }
            if (token == "," && !calls.empty()) ++calls.back().position;
            if (token == ")" && !calls.empty()) calls.pop_back();
            const auto global = declared_.find(token);
            // After a dot it is a field.
            if ((global == declared_.end() && !locals.contains(token)) || at(index - 1) == ".") continue;
            if (global != declared_.end()) interface.declarations[global->second].mentioned = true;
            if (follows_type(index)) locals[token] = std::nullopt;
            const bool assigned = is_assigned(index);
            if (!assigned && !is_handed_to_writer(index, calls)) continue;
            if (const auto local = locals.find(token); local == locals.end())
                note_store(function, interface.declarations[global->second], assigned);
            else if (const std::optional<std::size_t> position = local->second)
                function.written_parameters.insert(*position);
        }
        return end;
    }

    void note_store(ShaderFunction& function, const Declaration& declaration, bool assigned) const {
        const bool counts = declaration.resource.kind == Resource::atomic_counter;
        // The elements of an array have bindings of their own, and the preprocessor may remove any store.
        const bool surely = assigned && !conditional_ && (counts || declaration.elements == 1);
        function.stores[counts ? std::string(any_counter) : declaration.resource.name] |= surely;
    }

    void gather_stores_from_main() {
        std::set<Token> reached;
        for (std::vector<Token> waiting{"main"}; !waiting.empty();) {
            const auto function = functions_.find(waiting.back());
            waiting.pop_back();
            if (function == functions_.end() || !reached.insert(function->first).second) continue;
            add_stores(interface.stores, function->second.stores);
            waiting.insert(waiting.end(), function->second.callees.begin(), function->second.callees.end());
        }
    }

    std::vector<Token> tokens_, macros_;
    std::map<Token, std::size_t> declared_;
    std::map<Token, ShaderFunction> functions_;
    bool conditional_ = false;
};

}  // namespace

void add_stores(Stores& all, const Stores& more, bool surely) {
    for (const auto& [name, is_sure] : more) all[name] |= is_sure && surely;
}

ShaderInterface read_shader(std::string_view source) { return Reader(source).interface; }

bool may_store(std::string_view source) {
    return contains(source, "image") || contains(source, "buffer") || contains(source, "atomic");
}

}  // namespace sharecheck
