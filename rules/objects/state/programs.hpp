// Compiling, linking and using programs, and setting their uniforms. For the thread that has the context current.
#pragma once

#include "rules/objects/state/command.hpp"

namespace sharecheck {

// The strings of glShaderSource.
using Sources = std::vector<std::string_view>;
// A driver that refuses the call never reads them, so a program may pass anything.
using ReadSources = std::function<Sources()>;

void create_shader(const GlCall& call, Word name, Word type);
void set_source(const GlCall& call, Shader* shader, const ReadSources& read);
// glCompileShader, and glSpecializeShader, whose code we cannot read.
void compile(const GlCall& call, Shader* shader, bool from_source);
void attach_shader(const GlCall& call, Program* program, Shader* shader);
void detach_shader(const GlCall& call, Program* program, Shader* shader);
void link(const GlCall& call, Program* program);
// glProgramBinary, whose code we cannot read.
void load_binary(const GlCall& call, Program* program);
// glCreateShaderProgramv
void create_linked(const GlCall& call, Word name, Word type, const ReadSources& read);
// Whether a query of a shader or a program tells that its compile or link is over, or waits until it is.
bool asks_for_status(const GlCall& call, Word name);
void note_status(const GlCall& call, Word object, Word name, Word value);

void use_program(const GlCall& call, Word name);
void bind_pipeline(const GlCall& call, Word name);
void use_stages(const GlCall& call, Pipeline* pipeline, Word stages, Program* program);
inline void set_active_program(const GlCall&, Pipeline* pipeline, Program* program) {
    if (pipeline) pipeline->active.set(program);
}
// Frees the name of a deleted program or shader that nothing uses any more. It needs the process's lock.
void sweep(GlState& state, Executable& object);

// The one that glUniform sets.
[[gnu::always_inline]] inline Program* active_program(const GlCall& call) {
    if (Program* program = call.state.programs.program.get()) [[likely]]
        return program;
    const Pipeline* pipeline = call.state.programs.uses_program ? nullptr : call.state.programs.pipeline.get();
    return pipeline ? pipeline->active.get() : nullptr;
}

void write_uniforms(GlCall call, Program& program);
// All of a program's uniforms count as one, since each draw takes them all. So the first write of a turn tells all.
[[gnu::always_inline]] inline void set_uniform(const GlCall& call, Program* program, Word location) {
    if (program && program->uniforms_set_at != call.state.progress.now() && static_cast<std::int32_t>(location) >= 0)
        [[unlikely]]
        write_uniforms(call, *program);
}
// glUniform1i and glUniform1iv, which may move a sampler or an image to another unit.
void set_integer_uniform(const GlCall& call, Program* program, Word location, Word count, const Numbers& values);
// glUniformBlockBinding and glShaderStorageBlockBinding
void move_block(const GlCall& call, Program* program, Resource::Kind kind, Word index, Word binding);

// The current program, or else the stages of the pipeline that a draw or a dispatch runs.
template <class Visit>
void each_program(const GlState& state, bool compute, Visit&& visit) {
    constexpr std::uint64_t compute_stage = stage_bit(Stage::compute);
    if (Program* program = state.programs.program.get())
        visit(*program);
    else if (const Pipeline* pipeline = state.programs.uses_program ? nullptr : state.programs.pipeline.get())
        pipeline->stages.each([&](unsigned, Program& stage) { visit(stage); },
                              compute ? compute_stage : ~compute_stage);
}

}  // namespace sharecheck
