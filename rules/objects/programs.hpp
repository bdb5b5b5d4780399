// Shaders, programs and pipelines, and what the programs in use can reach.
// For the thread that has the context current.
#pragma once

#include "rules/objects/containers.hpp"

namespace sharecheck {

// The strings of glShaderSource.
using Sources = std::vector<std::string_view>;

void set_source(const GlCall& call, Object* shader, const Sources& sources);
void attach_shader(const GlCall& call, Object* program, Object* shader);
void detach_shader(const GlCall& call, Object* program, Object* shader);
void link(const GlCall& call, Object* program);
// glProgramBinary, whose code we cannot read.
void load_binary(const GlCall& call, Object* program);
// glCreateShaderProgramv
void create_linked(const GlCall& call, Word name, const Sources& sources);
// glShaderStorageBlockBinding
inline void move_block(const GlCall&, Object* program) {
    if (program) program->revision = program->revision + 1;
}
void use_program(const GlCall& call, Word name);
void use_stages(const GlCall& call, Object* pipeline, Word stages, Object* program);

// The current program, or else the stages of the pipeline that a draw or a dispatch runs.
template <class Visit>
void each_program(const GlState& state, bool compute, Visit&& visit) {
    constexpr std::uint64_t compute_stage = 1U << Container::compute_slot;
    if (Object* program = state.bound[number(Kind::program)])
        visit(*program);
    else if (const Object* pipeline = state.bound[number(Kind::pipeline)])
        pipeline->container->slots.each([&](unsigned, Object& stage) { visit(stage); },
                                        compute ? compute_stage : ~compute_stage);
}

// These ask Facts, so they are for when a hazard is suspected or the program stores.
Reach program_reach(const GlCall& call, bool compute, Resource::Kind kind, unsigned unit,
                    TextureTarget target = TextureTarget::none);
// The generic attributes that the vertex stage reads.
std::optional<std::uint32_t> vertex_inputs(const GlCall& call);
void change_stored(const GlCall& call, const Object& program);

}  // namespace sharecheck
