#include "rules/objects/glsl/declarations.hpp"

#include <algorithm>

namespace sharecheck::glsl {
namespace {

class TopLevelReader {
public:
    explicit TopLevelReader(const Tokens& tokens) : at_(tokens) {
        for (const auto& [name, array] : built_in_inputs) {
            const Declaration input{.resource = {.kind = Resource::attribute, .name = std::string(name)}};
            declare(input, at_.size(), {name});
        }
        found.spellings["ftransform"] = found.spellings["gl_Vertex"];
        for (std::size_t index = 0; index < at_.size();) index = read_one(index);
        for (const auto& [name, macro] : at_.macros())
            for (const Token token : macro.body) {
                if (token == "uniform" || token.find("sampler") != Token::npos) found.complete = false;
                if (const auto spelled = found.spellings.find(token); spelled != found.spellings.end())
                    found.declarations[spelled->second].mentioned = true;
            }
    }

    TopLevel found;

private:
    // `index` is at the name. Returns the index after its subscript.
    std::size_t declare(Declaration declaration, std::size_t index, const std::vector<Token>& spellings) {
        constexpr unsigned most_elements = 256;
        if (at_[++index] == "[") {
            const auto count = at_[index + 2] == "]" ? plain_number(at_[index + 1]) : std::nullopt;
            declaration.elements = std::min(count.value_or(most_elements), most_elements);
            declaration.is_array = true;
            index = at_.past(index);
        }
        declaration.resource.active = false;
        for (const Token spelling : spellings) found.spellings[spelling] = found.declarations.size();
        found.declarations.push_back(std::move(declaration));
        return index;
    }

    std::size_t read_block(Declaration declaration, std::size_t brace) {
        declaration.resource.name = at_[brace - 1];
        const std::size_t end = at_.past(brace);
        for (std::size_t index = brace; index < end; ++index)
            declaration.open_ended |= (at_[index] == "[" && at_[index + 1] == "]") || at_.macros().contains(at_[index]);
        if (at_[end] != ";") return declare(std::move(declaration), end, {at_[end]});
        std::vector<Token> members;
        for (std::size_t index = brace + 1; index < end; index = at_.past(index))
            if (is_declarator(index)) members.push_back(at_[index]);
        return declare(std::move(declaration), end - 1, members);
    }

    // Among the members of a block or a struct.
    bool is_declarator(std::size_t index) const {
        std::size_t after = index + 1;
        while (is_word(at_[index]) && at_[after] == "[") after = at_.past(after);
        return is_word(at_[index]) && (at_[after] == ";" || at_[after] == ",");
    }

    std::size_t read_struct(std::size_t brace) {
        const std::size_t end = at_.past(brace);
        std::optional<Resource> type;
        for (std::size_t index = brace + 1; index < end; index = at_.past(index)) {
            if (at_[index] == ";") type.reset();
            if (type && is_declarator(index) && at_[index + 1] != "[")
                found.structs[at_[brace - 1]][at_[index]] = *type;
            if (!opaque_type(at_[index])) continue;
            type = opaque_type(at_[index]);
            found.complete = false;
        }
        return end;
    }

    // `type` is at the name of a struct that holds samplers or images.
    void read_struct_uniform(std::size_t type) {
        if (at_[type + 2] == ";") found.struct_uniforms[at_[type + 1]] = at_[type];
    }

    // A block of inputs belongs to a later stage.
    std::size_t read_inputs(std::size_t index) {
        const Token type = at_[index - 1];
        const std::size_t columns =
            type.find("mat") <= 1 ? plain_number(type.substr(type.find("mat") + 3, 1)).value_or(1) : 1;
        for (Declaration input{.resource = {.kind = Resource::attribute}};; ++index) {
            input.resource.name = at_[index];
            index = declare(input, index, {at_[index]});
            found.declarations.back().elements *= static_cast<unsigned>(columns);
            if (at_[index] != ",") return index;
        }
    }

    std::size_t read_function(std::size_t open) {
        std::vector<FunctionText>& overloads = found.functions[at_[open - 1]];
        const std::size_t brace = at_.past(open);
        if (at_[brace] != "{") return brace;
        overloads.push_back({open, brace});
        const std::size_t end = at_.past(brace);
        for (std::size_t index = brace; index < end; ++index)
            if (const auto spelled = found.spellings.find(at_[index]);
                spelled != found.spellings.end() && at_[index - 1] != ".")
                found.declarations[spelled->second].mentioned = true;
        return end;
    }

    std::size_t read_opaque(Declaration declaration, std::size_t type) {
        std::size_t index = type;
        if (at_[index + 1] == "[") found.complete = false;
        do {
            declaration.resource.name = at_[++index];
            index = declare(declaration, index, {at_[index]});
        } while (at_[index] == ",");
        return index;
    }

    std::size_t read_one(std::size_t index) {
        Declaration declaration;
        Token storage;
        for (; index < at_.size() && at_[index] != ";"; ++index) {
            const Token token = at_[index];
            if (token == "uniform" || token == "buffer" || token == "struct") storage = token;
            if (token == "in" || token == "attribute") storage = "in";
            if (storage == "in" && at_[index - 1] != "in" && at_.follows_type(index) && is_declarator(index))
                return read_inputs(index);
            if (storage == "uniform" && found.structs.contains(token)) read_struct_uniform(index);
            if ((token == "binding" || token == "location") && at_[index + 1] == "=") {
                const bool alone = at_[index + 3] == "," || at_[index + 3] == ")";
                (token == "binding" ? declaration.binding : declaration.location) =
                    alone ? plain_number(at_[index + 2]) : std::nullopt;
            }
            if (token == "(" && starts_parameters(index)) return read_function(index);
            if (token == "{" && (storage == "uniform" || storage == "buffer")) {
                declaration.resource.kind = storage == "uniform" ? Resource::uniform_block : Resource::storage_block;
                return read_block(declaration, index);
            }
            if (token == "{") return storage == "struct" ? read_struct(index) : at_.past(index);
            if (const auto resource = storage == "uniform" ? opaque_type(token) : std::nullopt) {
                declaration.resource = *resource;
                return read_opaque(declaration, index);
            }
        }
        return index + 1;
    }

    bool starts_parameters(std::size_t open) const {
        const Token after = at_[at_.past(open)];
        return is_word(at_[open - 1]) && (after == "{" || (after == ";" && at_.follows_type(open - 1)));
    }

    const Tokens& at_;
};

}  // namespace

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

TopLevel read_top_level(const Tokens& tokens) { return std::move(TopLevelReader(tokens).found); }

}  // namespace sharecheck::glsl
