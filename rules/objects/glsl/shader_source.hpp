// Reads from GLSL text what no GL query tells: which resources a shader reads and writes, and whether it surely does.
// For captures, where nothing can be queried, it also lists what the shader declares. Pure functions.
#pragma once

#include <string>

#include "rules/objects/glsl/declarations.hpp"

namespace sharecheck {

enum class Likelihood : std::uint8_t { never, possibly, surely };

// The mipmap levels that a sampler may read. Each includes the one before.
enum class Levels : std::uint8_t { base, filtered, any };

struct ResourceUse {
    Likelihood read = Likelihood::never, write = Likelihood::never;
    Levels levels = Levels::base;
    bool any_size = false;  // It may go past the size that the driver gives for its block.

    // Adds `more`, as no likelier than `limit`.
    void add(const ResourceUse& more, Likelihood limit = Likelihood::surely);
    bool operator==(const ResourceUse&) const = default;
};

// Of a resource that is active, though no source that we have read shows how.
inline constexpr ResourceUse unknown_use{.read = Likelihood::possibly, .levels = Levels::any, .any_size = true};

class ResourceUses {
public:
    // With no `element`, it may be any element of an array.
    void add(const Resource& resource, std::optional<unsigned> element, const ResourceUse& use);
    void add(const ResourceUses& more, Likelihood limit = Likelihood::surely);
    // A driver does not name a counter's buffer, so all counters have one answer.
    ResourceUse of(const Resource& resource) const;
    bool has_writes() const;
    std::size_t footprint() const;

private:
    std::map<std::pair<std::string, std::optional<unsigned>>, ResourceUse> uses_;
};

struct ShaderInterface {
    std::vector<Declaration> declarations;
    ResourceUses uses;
    bool complete = true;  // False when a struct or a macro may hide a sampler or an image.
};

ShaderInterface read_shader(std::string_view source);

}  // namespace sharecheck
