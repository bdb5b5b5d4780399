#include "rules/objects/state/aliases.hpp"

#include "rules/advice.hpp"
#include "rules/objects/state/texture_transfers.hpp"
#include "rules/objects/state/unseen.hpp"

namespace sharecheck {
namespace {

// `slice` is in the image's own levels and layers.
Slice slice_of_store(const ImageObject& image, Slice slice) {
    const Region region = image.in_store(slice.region());
    const auto narrow = [](std::uint32_t value) {
        return static_cast<std::uint16_t>(std::min<Word>(value, Slice::all));
    };
    const auto count = [&](Region::Axis axis) { return narrow(clamped(Word{region.end[axis]} - region.start[axis])); };
    return {narrow(region.start[Region::level]), count(Region::level), narrow(region.start[Region::layer]),
            count(Region::layer)};
}

// Other contexts may have the texture bound with its former store.
void change_source(const GlCall& call, ImageObject& image) {
    if (image.kind != Kind::texture) return;
    change_parameters(call, image, static_cast<Texture&>(image).parameters,
                      everywhere.at(Region::x, Parameters::source));
}

void give_external_store(GlState& state, ImageObject& image) {
    SpareStores& spares = state.objects.spare_stores;
    image.move_to(spares.take(), {}, spares);
    image.store->is_external = true;
    note_unseen_in_process(state.process, state.objects, Unseen::external_memory);
}

}  // namespace

void make_view(const GlCall& call, Texture* view, Word target, Texture* original, Slice slice) {
    if (!view) return;
    view->set_target(texture_target(target));
    view->is_immutable = true;
    if (original) {
        const Locked locked(call);
        view->move_to(original->owned_store(), slice_of_store(*original, slice), call.state.objects.spare_stores);
        view->texels = original->texels;
    }
    change_source(call, *direct(call, view));
}

void set_texture_buffer(const GlCall& call, Texture* texture, Buffer* buffer, const Bytes& range) {
    rebind(call.state, buffer);
    if (!texture) return;
    texture->placeholder = false;
    if (texture->buffer.get() == buffer && texture->buffer_offset == range.offset && texture->buffer_size == range.size)
        return;
    texture->buffer.set(buffer);
    texture->buffer_offset = range.offset;
    texture->buffer_size = range.size;
    change_source(call, *texture);
}

void target_egl_image(const GlCall& call, ImageObject* sibling, Word handle) {
    GlState& state = call.state;
    {
        Locked locked(call);
        const auto image = state.objects.egl_images.find({Api::egl, handle, state.context.display.value});
        if (image && image->destroyed && !state.process.has_missed_calls) {
            locked.report.add(Rule::image_invalid, "{} is given {}, which was destroyed", call.function, *image)
                .related("destroyed here", image->destroyed)
                .after_end_of(*image, image->destroyed);
            return;
        }
        if (!handle && state.context.api == Api::egl)
            locked.report.add(Rule::image_invalid, "{} is given EGL_NO_IMAGE", call.function).advise(Case::null_handle);
        if (!sibling || !handle) return;
        if (!image || image->destroyed) return give_external_store(state, *sibling);
        if (image->store->is_external) note_unseen_in_process(state.process, state.objects, Unseen::external_memory);
        start_sharing(state.process, *state.group.get());
        // Programs do this before each frame, as a way to bind.
        if (sibling->store == image->store.get() && sibling->part_of_store.get() == image->part_of_store)
            return rebind(state, sibling);
        sibling->move_to(image->store, image->part_of_store, state.objects.spare_stores);
    }
    change_source(call, *direct(call, sibling));
}

void make_external(const GlCall& call, ImageObject* image) {
    const Locked locked(call);
    if (image) give_external_store(call.state, *image);
}

void make_external(const GlCall& call, Buffer* buffer, Word size) {
    note_unseen(call, Unseen::external_memory);
    if (!buffer) return;
    buffer->placeholder = false;
    buffer->size = size;
}

void attach_surface_image(GlState& state) {
    if (state.switches.unit >= texture_units) return;
    constexpr unsigned plain = 1U << number(TextureTarget::d2), rectangle = 1U << number(TextureTarget::rectangle);
    const unsigned targets = state.context.api == Api::egl   ? plain
                             : state.context.api == Api::glx ? plain | rectangle
                                                             : ~0U;
    state.textures.units[state.switches.unit].each(
        [&](unsigned, Texture& texture) { give_external_store(state, texture); }, targets);
}

bool export_to_image(GlState& owner, Kind kind, Word name, Slice slice, EglImage& image) {
    const auto* source = static_cast<const ImageObject*>(owner.names(kind).find_live(name));
    if (!source) return false;
    image.store = source->owned_store();
    image.part_of_store = slice_of_store(*source, slice);
    image.store->has_siblings = true;
    start_sharing(owner.process, *owner.group.get());
    return true;
}

}  // namespace sharecheck
