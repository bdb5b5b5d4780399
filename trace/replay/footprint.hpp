// Keeps the model of a capture within limits::model_memory, since a few bytes of a file can ask for a great deal.
// One thread uses it.
#pragma once

#include "rules/contexts/model.hpp"
#include "trace/limits.hpp"

namespace sharecheck::trace {

class Footprint {
public:
    static constexpr std::uint64_t object_size = sizeof(Texture) + sizeof(TexelStore),
                                   objects_per_context = sizeof(GlState) / object_size;

    explicit Footprint(const Model& model) : model_(model) {}

    // A call may have added this many objects. Throws Stop when the model has outgrown the limit.
    void grew(std::uint64_t objects) {
        if (objects < allowance_) [[likely]]
            allowance_ -= objects;
        else
            measure();
    }

private:
    void measure();

    const Model& model_;
    std::uint64_t allowance_ = 0;  // Measuring walks the whole model, so it waits until the limit could be near.
};

}  // namespace sharecheck::trace
