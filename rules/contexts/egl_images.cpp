// The lives of EGLImages.
#include "rules/advice.hpp"
#include "rules/contexts/arguments.hpp"
#include "rules/objects/state/aliases.hpp"
#include "rules/objects/state/unseen.hpp"

namespace sharecheck {
namespace {

constexpr Word from_texture_2d = 0x30B1, from_texture_3d = 0x30B2, from_first_face = 0x30B3, from_renderbuffer = 0x30B9;

bool is_from_gl(const CreateImage& create) {
    return create.target >= from_texture_2d && create.target <= from_renderbuffer;
}

Kind kind_of_source(const CreateImage& create) {
    return create.target == from_renderbuffer ? Kind::renderbuffer : Kind::texture;
}

bool check_source(const Model& model, const Call& call, const CreateImage& create, Reporter& report) {
    const auto owner = model.context(Api::egl, create.display, create.context);
    if (!owner || !owner->gl || !owner->gl->trusted()) return false;
    if (const Object* known = owner->gl->names(kind_of_source(create)).find(create.buffer))
        return !known->live_name &&
               report
                   .add(Rule::object_use_after_delete, "{} is given {}, which was deleted", call.site.function, *known)
                   .related(*known, "deleted", known->deleted)
                   .cause(known->deleted, "the deletion of {} of {}", *known, known->creator)
                   .if_refused();
    for (const auto& [id, group] : model.objects.groups.live)
        if (const Object* namesake = group->names(kind_of_source(create)).find_live(create.buffer))
            return report
                .add(Rule::object_wrong_share_group, "{} is given {} with {} of {}, which is in another share group",
                     call.site.function, *owner, *namesake, namesake->creator)
                .related(*namesake, "created", namesake->created)
                .cause(namesake->created, "{} of {} in {}", *namesake, namesake->creator, owner->gl->group->id)
                .advise(Case::image_source)
                .if_refused();
    return false;
}

bool take_source(const Model& model, const CreateImage& create, EglImage& image) {
    constexpr std::uint32_t level_attribute = 0x30BC, layer_attribute = 0x30BD;
    const auto owner = model.context(Api::egl, create.display, create.context);
    if (!is_from_gl(create) || !owner || !owner->gl) return false;
    const auto value = [&](std::uint32_t name) {
        return static_cast<std::uint16_t>(find_attribute(create.attributes, name).value_or(0));
    };
    Slice slice{value(level_attribute), 1, 0, 1};
    if (create.target == from_texture_3d) slice.layer = value(layer_attribute);
    if (create.target >= from_first_face && create.target < from_renderbuffer)
        slice.layer = static_cast<std::uint16_t>(create.target - from_first_face);
    return export_to_image(*owner->gl, kind_of_source(create), create.buffer, slice, image);
}

}  // namespace

bool check(const Model& model, const Call& call, const CreateImage& create, Reporter& report) {
    return check_display(model, call, create.display, report) ||
           ((create.context || is_from_gl(create)) &&
            check_own_context(model, call, create.display, create.context, report)) ||
           (is_from_gl(create) && check_source(model, call, create, report));
}

void update(Model& model, const Call&, CreateImage& create, const Outcome& outcome, Reporter&) {
    if (outcome.refused()) return;
    const auto image = std::make_shared<EglImage>(EglImage{.key = {Api::egl, outcome.result, create.display.value}});
    if (!take_source(model, create, *image)) {
        image->store = model.objects.spare_stores.take();
        image->store->is_external = true;
    }
    model.objects.egl_images.insert(image);
}

bool check(const Model& model, const Call& call, const UseImage& use, Reporter& report) {
    return (use.image || use.effect != HandleEffect::destroy) &&
           (check_display(model, call, use.display, report) ||
            check_egl_image(model, call, use.display, use.image, report));
}

void begin(Model& model, const Call&, UseImage& use) {
    use.known = model.objects.egl_images.find({Api::egl, use.image, use.display.value});
}

void update(Model& model, const Call& call, UseImage& use, const Outcome& outcome, Reporter&) {
    if (outcome.refused() || !use.known) return;
    if (use.effect == HandleEffect::destroy) model.destroy(use.known, call.site);
    if (use.effect == HandleEffect::export_it) note_unseen_in_process(model, model.objects, Unseen::external_memory);
}

}  // namespace sharecheck
