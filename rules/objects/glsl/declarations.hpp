// What the top level of a GLSL text declares: its resources, and where its functions are. It views the text.
#pragma once

#include "rules/facts.hpp"
#include "rules/objects/glsl/tokens.hpp"

namespace sharecheck {

struct Declaration {
    Resource resource;      // `active` is false: only a driver can prove it.
    unsigned elements = 1;  // Of an attribute, the locations that it takes.
    bool is_array = false;
    bool open_ended = false;  // A block whose last member is an array with no size.
    // Empty when the layout gives something other than a plain number.
    std::optional<unsigned> binding = 0;
    std::optional<unsigned> location;
    bool mentioned = false;  // The code names it after the declaration.
};

// The fixed-function arrays that a vertex shader may read, each with its place among them.
inline constexpr std::pair<std::string_view, unsigned> built_in_inputs[] = {
    {"gl_Vertex", 0},          {"gl_Normal", 1},          {"gl_Color", 2},           {"gl_FogCoord", 5},
    {"gl_SecondaryColor", 6},  {"gl_MultiTexCoord0", 8},  {"gl_MultiTexCoord1", 9},  {"gl_MultiTexCoord2", 10},
    {"gl_MultiTexCoord3", 11}, {"gl_MultiTexCoord4", 12}, {"gl_MultiTexCoord5", 13}, {"gl_MultiTexCoord6", 14},
    {"gl_MultiTexCoord7", 15}};

namespace glsl {

// Of a sampler, an image or an atomic counter.
std::optional<Resource> opaque_type(Token type);

struct FunctionText {
    std::size_t parameters = 0, body = 0;  // The indices of the opening brackets.
};

struct TopLevel {
    std::vector<Declaration> declarations;
    // The names by which the code reaches each declaration. A block with no instance name has its members'.
    std::map<Token, std::size_t> spellings;
    // All the overloads of a name. Empty for one that only another shader defines.
    std::map<Token, std::vector<FunctionText>> functions;
    // The samplers and images in each struct, and the type of each uniform that is such a struct.
    std::map<Token, std::map<Token, Resource>> structs;
    std::map<Token, Token> struct_uniforms;
    bool complete = true;  // False when a struct or a macro may hide a sampler or an image.
};

TopLevel read_top_level(const Tokens& tokens);

}  // namespace glsl
}  // namespace sharecheck
