// The textures whose sampling a context has recorded since its clock last stepped. Most draws sample the same ones in
// the same way again, and a look here costs one cache line where the histories cost a dozen.
// For the thread that has the context current.
#pragma once

#include "rules/objects/glsl/shader_source.hpp"
#include "rules/objects/state/images.hpp"

namespace sharecheck {

class RecordedSamplings {
public:
    // Remembers it. Returns true if the histories hold it already, and have nothing that it could collide with.
    bool repeats(const Progress& progress, const Texture& texture, const Sampler* sampler, Levels levels) {
        Sampling now{&texture, sampler, texture.store, progress.now(), 0, levels};
        bool is_clear = !texture.placeholder && texture.target != TextureTarget::buffer;
        const auto add = [&](const AccessHistory& history) {
            now.revisions += history.revision();
            is_clear = is_clear && !history.may_collide(progress, Mode::read);
        };
        add(now.store->history);
        add(texture.parameters.history);
        if (sampler) add(sampler->parameters.history);
        Sampling& known = latest_[texture.live_name % latest_.size()];
        if (known == now) return is_clear;
        known = now;
        return false;
    }

private:
    struct Sampling {
        const Texture* texture = nullptr;
        const Sampler* sampler = nullptr;
        const TexelStore* store = nullptr;
        Stamp stamp = 0;
        std::uint32_t revisions = 0;
        Levels levels = Levels::base;

        bool operator==(const Sampling&) const = default;
    };

    std::array<Sampling, 128> latest_;
};

}  // namespace sharecheck
