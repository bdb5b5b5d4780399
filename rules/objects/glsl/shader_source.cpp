#include "rules/objects/glsl/shader_source.hpp"

#include <algorithm>

#include "rules/objects/glsl/control_flow.hpp"

namespace sharecheck {
namespace glsl {
namespace {

using enum Likelihood;

// What a call of a function does.
struct Effects {
    ResourceUses uses;
    std::map<std::size_t, ResourceUse> parameters;  // By position: to a sampler or an image, or to an `out` value.
    bool may_discard = false;
};

// For a function whose text we lack.
Effects unknown_effects() { return {.may_discard = true}; }

std::optional<ResourceUse> use_by_built_in(Token function, bool has_level_0) {
    if (function == "imageStore") return ResourceUse{.write = surely};
    if (function == "imageLoad" || function == "atomicCounter") return ResourceUse{.read = surely};
    if (function.starts_with("imageAtomic") || function.starts_with("atomic")) return ResourceUse{surely, surely};
    const bool fetches = function.starts_with("texelFetch");
    if (function.starts_with("textureGather") || (has_level_0 && (fetches || function.ends_with("Lod"))))
        return ResourceUse{.read = surely};
    if (fetches) return ResourceUse{.read = surely, .levels = Levels::any};
    // These need the store, and no texel of it.
    for (const Token query : {"textureSize", "textureQuery", "textureSamples", "imageSize", "imageSamples"})
        if (function.starts_with(query)) return ResourceUse{.read = possibly};
    if (function.starts_with("texture") || function.starts_with("shadow"))
        return ResourceUse{.read = surely, .levels = Levels::filtered};
    return std::nullopt;
}

class FunctionReader {
public:
    FunctionReader(const Tokens& tokens, const TopLevel& top) : at_(tokens), top_(top) {}

    const Effects& effects_of(Token name) {
        constexpr unsigned deepest = 32;
        const auto [known, is_new] = effects_.try_emplace(name, unknown_effects());
        const std::vector<FunctionText>& overloads = top_.functions.at(name);
        if (!is_new || overloads.empty() || depth_ == deepest) return known->second;
        Effects all;
        ++depth_;
        // We do not know types, so a call may be one of any overload.
        for (const FunctionText& text : overloads) read(text, overloads.size() == 1 ? surely : possibly, all);
        --depth_;
        return known->second = std::move(all);
    }

private:
    // Names that hide a global's, each with its position if it is a sampler or an image that was handed in.
    using Locals = std::map<Token, std::optional<std::size_t>>;

    struct OpenCall {
        Token name;
        std::size_t position = 0;
    };

    // A name with the subscripts and fields after it.
    struct Operand {
        std::size_t start = 0, end = 0;
        bool has_variable_index = false;
    };

    Operand operand_at(std::size_t start) const {
        Operand operand{start, start + 1};
        for (std::size_t& end = operand.end; at_[end] == "[" || at_[end] == ".";) {
            if (at_[end] == "[" && !literal_index(end)) operand.has_variable_index = true;
            end = at_[end] == "." ? end + 2 : at_.past(end);
        }
        return operand;
    }

    std::optional<unsigned> literal_index(std::size_t bracket) const {
        return at_[bracket] == "[" && at_[bracket + 2] == "]" ? plain_number(at_[bracket + 1]) : std::nullopt;
    }

    // The last argument of the call is a literal 0.
    bool has_level_0(std::size_t open) const {
        std::size_t index = at_.past(open) - 2;
        const std::size_t last = index;
        while (index > open && last - index < 3 && (at_[index] == "0" || at_[index] == ".")) --index;
        return index < last && at_[index] == ",";
    }

    ResourceUse use_of_value(const Operand& operand) const {
        const Token before = at_[operand.start - 1];
        const bool shifts = at_[operand.end] == "<<" || at_[operand.end] == ">>";
        const Token after = at_[operand.end + shifts];
        if (after == "(") return {.read = possibly};  // Of length().
        if (after == "=") return {.read = shifts ? surely : never, .write = surely};
        const bool updates = before == "++" || before == "--" || after == "++" || after == "--" ||
                             (after.size() == 2 && after[1] == '=' && Token("+-*/%&|^").find(after[0]) != Token::npos);
        return {.read = surely, .write = updates ? surely : never};
    }

    ResourceUse use_of(const Operand& operand, bool is_opaque, const std::vector<OpenCall>& calls) {
        const Token before = at_[operand.start - 1], after = at_[operand.end];
        if (!calls.empty() && (before == "(" || before == ",") && (after == ")" || after == ",")) {
            const OpenCall& call = calls.back();
            if (top_.functions.contains(call.name)) {
                const auto& parameters = effects_of(call.name).parameters;
                if (const auto used = parameters.find(call.position); used != parameters.end()) return used->second;
            } else if (call.position == 0 && (is_opaque || call.name.starts_with("atomic"))) {
                if (const std::optional<ResourceUse> use = use_by_built_in(call.name, has_level_0(operand.start - 1)))
                    return *use;
            }
        }
        return is_opaque ? unknown_use : use_of_value(operand);
    }

    Locals read_parameters(const FunctionText& text, Effects& effects) const {
        Locals parameters;
        for (std::size_t index = text.parameters + 1, position = 0; index < text.body; ++index) {
            position += at_[index] == ",";
            if (at_[index] == "out" || at_[index] == "inout") effects.parameters[position].add({possibly, possibly});
            // Any other parameter is a copy, which the function may change at will.
            if (at_.follows_type(index))
                parameters[at_[index]] = opaque_type(at_[index - 1]) ? std::optional(position) : std::nullopt;
        }
        return parameters;
    }

    void read_field(std::size_t index, Likelihood runs, const std::vector<OpenCall>& calls, Effects& effects) {
        const auto& fields = top_.structs.at(top_.struct_uniforms.at(at_[index]));
        for (auto [name, resource] : fields) {
            const bool is_named = at_[index + 1] == ".";
            if (is_named && at_[index + 2] != name) continue;
            resource.name = std::string(at_[index]).append(".").append(name);
            ResourceUse use;
            use.add(is_named ? use_of(operand_at(index), true, calls) : unknown_use, runs);
            effects.uses.add(resource, 0, use);
        }
    }

    void read_name(std::size_t index, Likelihood runs, const std::vector<OpenCall>& calls, Locals& locals,
                   Effects& effects) {
        if (top_.struct_uniforms.contains(at_[index]) && !locals.contains(at_[index]) && at_[index - 1] != ".")
            return read_field(index, runs, calls, effects);
        const auto global = top_.spellings.find(at_[index]);
        // After a dot it is a field.
        if ((global == top_.spellings.end() && !locals.contains(at_[index])) || at_[index - 1] == ".") return;
        const Operand operand = operand_at(index);
        if (operand.has_variable_index) runs = possibly;
        if (const auto local = locals.find(at_[index]); local != locals.end()) {
            // Which element of an array it is, the caller does not say.
            if (const std::optional<std::size_t> position = local->second)
                effects.parameters[*position].add(use_of(operand, true, calls),
                                                  operand.end > index + 1 ? possibly : runs);
            return;
        }
        const Declaration& declared = top_.declarations[global->second];
        const Resource::Kind kind = declared.resource.kind;
        ResourceUse use{.any_size = declared.open_ended};
        const bool is_constant = kind == Resource::uniform_block || kind == Resource::attribute;
        use.add(is_constant ? ResourceUse{.read = surely} : use_of(operand, kind != Resource::storage_block, calls),
                runs);
        effects.uses.add(declared.resource, declared.is_array ? literal_index(index + 1) : 0, use);
    }

    void read(const FunctionText& text, Likelihood limit, Effects& effects) {
        Locals locals = read_parameters(text, effects);
        ControlFlow flow(at_);
        std::vector<OpenCall> calls;
        std::size_t declaration_depth = SIZE_MAX;  // In a declaration, the brackets that are open around it.
        for (std::size_t index = text.body + 1, end = at_.past(text.body); index < end; ++index) {
            const Token token = at_[index];
            const Likelihood runs = flow.surely_runs(index) ? limit : possibly;
            if (token == "(") calls.push_back({at_[index - 1]});
            if (token == "," && !calls.empty()) ++calls.back().position;
            if (token == ")" && !calls.empty()) calls.pop_back();
            if (token == ";") declaration_depth = SIZE_MAX;
            if (!is_word(token)) continue;
            if (at_.follows_type(index) || (at_[index - 1] == "," && declaration_depth == calls.size())) {
                declaration_depth = calls.size();
                locals[token] = std::nullopt;
                continue;
            }
            if (at_[index + 1] == "(" && top_.functions.contains(token)) {
                const Effects& called = effects_of(token);
                effects.uses.add(called.uses, runs);
                if (called.may_discard) flow.may_discard_at(index);
            } else {
                read_name(index, runs, calls, locals, effects);
            }
        }
        effects.may_discard |= flow.may_discard();
    }

    const Tokens& at_;
    const TopLevel& top_;
    std::map<Token, Effects> effects_;
    unsigned depth_ = 0;
};

ResourceUses read_uses(const Tokens& tokens, const TopLevel& top) {
    FunctionReader reader(tokens, top);
    ResourceUses uses;
    const auto add_possible = [&](Token name) {
        if (top.functions.contains(name)) uses.add(reader.effects_of(name).uses, possibly);
        if (const auto spelled = top.spellings.find(name); spelled != top.spellings.end())
            uses.add(top.declarations[spelled->second].resource, std::nullopt, unknown_use);
    };
    for (const auto& [name, macro] : tokens.macros()) std::ranges::for_each(macro.body, add_possible);
    // What main does not reach is not used, though a driver may call it active.
    bool reaches_by_name = tokens.is_well_formed();
    for (std::size_t index = 0; index < tokens.size(); ++index)
        reaches_by_name = reaches_by_name && tokens[index] != "subroutine";
    for (const Declaration& each : top.declarations)
        if (reaches_by_name) uses.add(each.resource, std::nullopt, {});
    if (top.functions.contains("main"))
        uses.add(reader.effects_of("main").uses);
    else  // Only another shader can call these.
        for (const auto& [name, overloads] : top.functions) add_possible(name);
    return uses;
}

std::string key_of(const Resource& resource) {
    return resource.kind == Resource::atomic_counter ? "atomic counter" : resource.name;
}

}  // namespace
}  // namespace glsl

void ResourceUse::add(const ResourceUse& more, Likelihood limit) {
    read = std::max(read, std::min(more.read, limit));
    write = std::max(write, std::min(more.write, limit));
    levels = std::max(levels, more.levels);
    any_size |= more.any_size;
}

void ResourceUses::add(const Resource& resource, std::optional<unsigned> element, const ResourceUse& use) {
    if (element) uses_[{glsl::key_of(resource), resource.kind == Resource::atomic_counter ? 0 : *element}].add(use);
    // This entry also tells that the source shows the resource at all.
    uses_[{glsl::key_of(resource), std::nullopt}].add(element ? ResourceUse{} : use, Likelihood::possibly);
}

void ResourceUses::add(const ResourceUses& more, Likelihood limit) {
    for (const auto& [key, use] : more.uses_) uses_[key].add(use, limit);
}

ResourceUse ResourceUses::of(const Resource& resource) const {
    const auto any = uses_.find({glsl::key_of(resource), std::nullopt});
    if (any == uses_.end()) return unknown_use;
    ResourceUse use = any->second;
    if (const auto one = uses_.find({any->first.first, resource.element}); one != uses_.end()) use.add(one->second);
    return use;
}

bool ResourceUses::has_writes() const {
    return std::ranges::any_of(uses_, [](const auto& entry) { return entry.second.write != Likelihood::never; });
}

std::size_t ResourceUses::footprint() const {
    std::size_t size = 0;
    for (const auto& entry : uses_) size += 2 * sizeof entry + entry.first.first.size();
    return size;
}

ShaderInterface read_shader(std::string_view source) {
    const glsl::Tokens tokens(source);
    glsl::TopLevel top = glsl::read_top_level(tokens);
    ResourceUses uses = glsl::read_uses(tokens, top);
    return {std::move(top.declarations), std::move(uses), top.complete && tokens.is_well_formed()};
}

}  // namespace sharecheck
