#include "rules/objects/state/sampling.hpp"

#include <cmath>

namespace sharecheck {
namespace {

// The first and the last of the texture's own levels.
using LevelRange = std::pair<std::uint32_t, std::uint32_t>;

// OpenGL 4.6, 8.14.3.
LevelRange mipmap_levels(const Texture& texture, const Parameters& sampler, std::uint32_t base, Levels levels) {
    const std::uint32_t most = std::max(base, texture.parameters.level(Parameters::max_level));
    const Region used =
        texture.store->levels_in_use(texture.in_store(everywhere.between(Region::level, base, most + 1)));
    if (used.empty()) return {base, base};
    const std::uint32_t shift = texture.part_of_store.get().level;
    const std::uint32_t first = used.start[Region::level] - shift, last = used.end[Region::level] - 1 - shift;
    if (levels == Levels::any) return {first, last};
    const std::uint32_t finest = std::clamp(base + sampler.level(Parameters::min_lod), first, last);
    return {finest, std::clamp(base + Parameters::to_level(std::ceil(sampler[Parameters::max_lod])), finest, last)};
}

LevelRange sampled_levels(const Texture& texture, const Parameters& sampler, Levels levels) {
    const std::uint32_t base = texture.parameters.level(Parameters::base_level);
    if (levels != Levels::any && !sampler.filters_mipmaps()) return {base, base};
    if (levels != Levels::base) return mipmap_levels(texture, sampler, base, levels);
    // The limit moves a level that textureLod asks for, and not one that texelFetch does.
    return sampler[Parameters::min_lod] > 0 ? mipmap_levels(texture, sampler, base, Levels::any)
                                            : LevelRange{base, base};
}

// Which of them decide what is drawn, we cannot tell.
[[gnu::always_inline]] inline void read_parameters(Command& command, const Object& object, Parameters& parameters,
                                                   const Region& slots) {
    command.touch(object, parameters.history, Data::parameters, {slots, {}, Certainty::possible});
}

[[gnu::noinline]] void read_texture(Command& command, Texture& texture, Sampler* sampler, Certainty certainty,
                                    Levels levels) {
    constexpr float stencil_index = 0x1901;
    if (texture.parameters[Parameters::stencil_mode] == stencil_index) certainty = Certainty::possible;
    const Parameters& sampling = sampler ? sampler->parameters : texture.parameters;
    // OpenGL 4.6, 8.17: a texture that lacks levels which its filter needs gives black.
    if (sampling.filters_mipmaps() && texture.takes_sampler() && !texture.has_all_mipmaps())
        certainty = Certainty::possible;
    const auto [first, last] = sampled_levels(texture, sampling, levels);
    touch_texels(command, texture, everywhere.between(Region::level, first, last + 1), certainty, Mode::read);
    if (!sampler) return read_parameters(command, texture, texture.parameters, everywhere);
    read_parameters(command, texture, texture.parameters, Parameters::not_of_samplers);
    read_parameters(command, *sampler, sampler->parameters, everywhere);
}

}  // namespace

void touch_texels(Command& command, Texture& texture, const Region& range, Certainty certainty, Mode mode) {
    if (texture.target != TextureTarget::buffer) return command.touch(ImagePart{&texture, range, certainty}, mode);
    // A buffer texture's texels are its buffer's bytes.
    command.touch(BufferPart{texture.buffer.get(), {texture.buffer_offset, texture.buffer_size, certainty}}, mode);
}

void sample(Command& command, unsigned unit, Texture& texture, Certainty certainty, Levels levels) {
    GlState& state = command.call.state;
    Sampler* sampler = texture.takes_sampler() ? state.textures.samplers[unit] : nullptr;
    if (!state.samplings.repeats(state.progress, texture, sampler, levels))
        read_texture(command, texture, sampler, certainty, levels);
}

}  // namespace sharecheck
