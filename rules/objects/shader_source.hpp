// Reads from GLSL text what no GL query tells: which images and buffers a shader writes. For captures, where nothing
// can be queried, it also lists what the shader declares. It does not run the preprocessor. Pure functions.
#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "rules/facts.hpp"

namespace sharecheck {

struct Stores {
    std::set<std::string, std::less<>> names;  // Of image uniforms and storage blocks.
    bool counts = false;                       // It changes an atomic counter.
    bool conditional = false;                  // The preprocessor may have removed any of them.
};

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
