#include "rules/objects/programs.hpp"

#include <algorithm>

#include "rules/objects/shader_source.hpp"

namespace sharecheck {
namespace {

ProgramName name_for(const GlState& state, const Object& program) {
    return {state.group->id, static_cast<std::uint32_t>(program.live_name)};
}

std::shared_ptr<const Stores> stores_of(const GlCall& call, const Object& program) {
    const Locked locked(call);
    return program.details ? program.details->stores : nullptr;
}

// Empty if the program does not write it, and else whether it surely does.
std::optional<bool> is_written(const Resource& resource, const std::vector<Resource>& all, const Stores& stores) {
    if (resource.kind == Resource::sampler || resource.kind == Resource::uniform_block) return std::nullopt;
    const bool counts = resource.kind == Resource::atomic_counter;
    const auto found = stores.find(counts ? any_counter : std::string_view(resource.name));
    if (found == stores.end()) return std::nullopt;
    return found->second && resource.active &&
           (!counts || std::ranges::count(all, resource.kind, &Resource::kind) == 1);
}

const Learnt& learn(const GlCall& call, const Object& program) {
    GlState& state = call.state;
    const auto [learnt, valid] = state.learnt(program);
    if (valid) return learnt;
    Facts& facts = state.checker.facts();
    const ProgramName name = name_for(state, program);
    learnt.resources = facts.resources(name);
    learnt.vertex_inputs = facts.vertex_inputs(name);
    const std::shared_ptr<const Stores> stores = stores_of(call, program);
    if (!stores || !learnt.resources) return learnt;
    for (const Resource& resource : *learnt.resources) {
        const std::optional<bool> proven = is_written(resource, *learnt.resources, *stores);
        if (const auto unit = proven ? facts.unit_of(name, resource) : std::nullopt)
            learnt.stores.push_back({resource, *unit, *proven});
    }
    return learnt;
}

void store_to_image(const GlCall& call, std::uint32_t unit, Write write) {
    const GlState& state = call.state;
    Object* texture = state.images[unit];
    if (!texture || !(state.writable_images >> unit & 1)) return;
    if (Object* buffer = texture->buffer.get())
        change(call, {buffer, everywhere, texture->has_buffer_range ? Write::perhaps : write});
    else
        change(call, {texture, state.images.extents[unit].region(), write});
}

template <std::size_t Count>
void store_to_buffer(const GlCall& call, const ShaderBindings<Count, Region>& bindings, std::uint32_t index,
                     Write write) {
    if (Object* buffer = bindings[index]) change(call, {buffer, bindings.extents[index], write});
}

void set_stores(Object& object, Stores stores) {
    const bool any = !stores.empty();
    if (any || object.details) object.more().stores = any ? std::make_shared<const Stores>(std::move(stores)) : nullptr;
    object.has_stores = any;
}

Stores stores_in(const Sources& sources) {
    if (std::ranges::none_of(sources, may_store)) return {};
    std::string text;
    for (const std::string_view part : sources) text += part;
    return read_shader(text).stores;
}

void relink(const GlCall& call, Object& program, Stores stores) {
    set_stores(program, std::move(stores));
    program.revision = program.revision + 1;
    change(call, &program);
}

// OpenGL 1.x and ES 1 have no shaders, though a sibling may put some in the share group.
void check_has_shaders(const GlCall& call, const Object& program) {
    Locked locked(call);
    const Context& context = call.state.context;
    if (program.creator == context.id || !call.state.trusted()) return;
    const auto is_newer = [&](const GlState* member) {
        const Context& other = member->context;
        return other.id == program.creator && (other.driver ? other.driver->version : other.request.version).major >= 2;
    };
    if (std::ranges::any_of(call.state.group->members, is_newer))
        locked.report
            .add(Rule::share_feature_gap, "{} uses {} of {}, but its version 1.x has no shaders", context, program,
                 program.creator)
            .related(program, "created", program.created);
}

bool lacks_shaders(const Context& context) {
    if (context.driver) return context.driver->version.major == 1;
    return !context.adopted && context.request.client == ClientApi::es && context.request.version.major == 1;
}

}  // namespace

void set_source(const GlCall& call, Object* shader, const Sources& sources) {
    if (!shader) return;
    Stores stores = stores_in(sources);
    const Locked locked(call);
    if (shader->kind == Kind::shader) set_stores(*shader, std::move(stores));
}

void attach_shader(const GlCall& call, Object* program, Object* shader) {
    const Locked locked(call);
    if (!program || !shader || program->kind != Kind::program || shader->kind != Kind::shader) return;
    std::vector<Object*>& shaders = program->more().shaders;
    if (std::ranges::find(shaders, shader) != shaders.end()) return;
    shaders.push_back(shader);
    ++shader->more().attachments;
}

void detach_shader(const GlCall& call, Object* program, Object* shader) {
    const Locked locked(call);
    if (!program || !shader || !std::erase(program->more().shaders, shader)) return;
    --shader->more().attachments;
    sweep(call.state, *shader);
}

void link(const GlCall& call, Object* program) {
    if (!program) return;
    const Locked locked(call);
    Stores all;
    for (const Object* shader : program->more().shaders) {
        const Stores* stores = shader->details ? shader->details->stores.get() : nullptr;
        if (stores) add_stores(all, *stores);
    }
    relink(call, *program, std::move(all));
}

void load_binary(const GlCall& call, Object* program) {
    const Locked locked(call);
    if (program) relink(call, *program, {});
}

void create_linked(const GlCall& call, Word name, const Sources& sources) {
    generate(call, Kind::program, name);
    Object* program = named_if_any(call, Kind::program, name);
    Stores stores = stores_in(sources);
    const Locked locked(call);
    if (program) relink(call, *program, std::move(stores));
}

void use_program(const GlCall& call, Word name) {
    GlState& state = call.state;
    Object* program = named(call, Kind::program, name);
    state.uses_program = name != 0;
    if (program && lacks_shaders(state.context)) check_has_shaders(call, *program);
    acquire(state, program);
    Object* former = state.bound[number(Kind::program)];
    state.bound.set(number(Kind::program), program);
    if (!former || !former->doomed || (name && !program)) return;
    const Locked locked(call);
    sweep(state, *former);
}

void use_stages(const GlCall& call, Object* pipeline, Word stages, Object* program) {
    if (!pipeline) return;
    for (unsigned stage = 0; stage <= Container::compute_slot; ++stage)
        if (stages >> stage & 1) attach(call, pipeline->container.get(), stage, program);
    const Locked locked(call);
    if (program) program->in_pipeline = true;
}

Reach program_reach(const GlCall& call, bool compute, Resource::Kind kind, unsigned unit, TextureTarget target) {
    GlState& state = call.state;
    Reach reach = Reach::no;
    each_program(state, compute, [&](const Object& program) {
        const Learnt& learnt = learn(call, program);
        if (!learnt.resources) {
            reach = std::max(reach, Reach::maybe);
            return;
        }
        for (const Resource& resource : *learnt.resources) {
            if (resource.kind != kind || resource.target != target) continue;
            const auto reached = state.checker.facts().unit_of(name_for(state, program), resource);
            if (!reached || reached == unit)
                reach = std::max(reach, reached && resource.active ? Reach::yes : Reach::maybe);
        }
    });
    return reach;
}

std::optional<std::uint32_t> vertex_inputs(const GlCall& call) {
    const GlState& state = call.state;
    const Object* program = state.bound[number(Kind::program)];
    if (const Object* pipeline = state.bound[number(Kind::pipeline)]; pipeline && !state.uses_program)
        program = pipeline->container->slots[0];
    return program ? learn(call, *program).vertex_inputs : 0;
}

void change_stored(const GlCall& call, const Object& program) {
    GlState& state = call.state;
    for (const StorePoint& point : learn(call, program).stores) {
        const Resource::Kind kind = point.resource.kind;
        std::optional<std::uint32_t> unit = point.unit;
        bool proven = point.proven;
        // Outside ES, glUniform may have moved an image. A context with no sibling does not pay for the question.
        if (kind == Resource::image && state.context.profile() != Profile::es) {
            if (state.group->ever_shared)
                unit = state.checker.facts().unit_of(name_for(state, program), point.resource);
            else
                proven = false;
        }
        if (!unit) continue;
        const Write write = proven ? Write::somewhere : Write::perhaps;
        if (kind == Resource::image)
            store_to_image(call, *unit, write);
        else if (kind == Resource::storage_block)
            store_to_buffer(call, state.storage_buffers, *unit, write);
        else
            store_to_buffer(call, state.atomic_counter_buffers, *unit, write);
    }
}

}  // namespace sharecheck
