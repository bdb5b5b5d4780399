// Reads from GLSL text what no GL query tells: which images and buffers a shader writes. For captures, where nothing
// can be queried, it also lists what the shader declares. It does not run the preprocessor. Pure functions.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "rules/facts.hpp"

namespace sharecheck {

// The image uniforms and storage blocks that a shader may write, by name, and for each whether it surely does.
using Stores = std::map<std::string, bool, std::less<>>;
// Stands for them all, since a driver does not name a counter's buffer.
inline constexpr std::string_view any_counter = "atomic counter";
void add_stores(Stores& all, const Stores& more, bool surely = true);

struct Declaration {
    Resource resource;  // `active` is false: only a driver can prove it.
    unsigned elements = 1;
    // Empty when the layout gives something other than a plain number.
    std::optional<unsigned> binding = 0;
    std::optional<unsigned> location;
    bool mentioned = false;  // The code names it after the declaration.
};

struct ShaderInterface {
    std::vector<Declaration> declarations;
    Stores stores;
    bool complete = true;  // False when a struct or a macro may hide a sampler or an image.
};

ShaderInterface read_shader(std::string_view source);
// A quick test that spares most shaders the reading.
bool may_store(std::string_view source);

}  // namespace sharecheck
