// Creating contexts.
#include "rules/advice.hpp"
#include "rules/contexts/arguments.hpp"
#include "rules/contexts/gpus.hpp"
#include "rules/contexts/sharing.hpp"
#include "rules/contexts/tokens.hpp"

namespace sharecheck {
namespace {

bool check_dc(const Model& model, const CreateContext& create, Reporter& report) {
    const auto known = find_surface(model, create.dc);
    const SurfaceHandle handle = create.dc.handle;
    const std::optional<DcFacts>& dc = create.dc.dc;
    if (!handle || (dc && !dc->valid) || (known && known->destroyed) || create.dc.former_window_gone) {
        Reporter::Entry entry =
            report.add(Rule::create_invalid_target, "a context is created for {}, which is not a live DC", handle);
        if (known) entry.related("freed here", known->destroyed).after_end_of(*known, known->destroyed);
        return entry.if_refused();
    }
    if (!dc || dc->remembered) return false;
    if (dc->unsuitable)
        return report
            .add(Rule::create_unsuitable_dc,
                 "a context is created for DC {}, which is not a display, memory or colour printer DC", handle)
            .cause("the unsuitable DC {}", handle);
    return create.context.config && create.context.config->id == 0 &&
           report.add(Rule::create_no_pixel_format, "a context is created for DC {}, which has no pixel format", handle)
               .cause("DC {} has no pixel format", handle)
               .if_refused();
}

bool check_target(const Model& model, const Call& call, const CreateContext& create, Reporter& report) {
    if (create.gpu) return false;
    if (call.api == Api::wgl) return check_dc(model, create, report);
    const std::string_view what = create.visual ? "XVisualInfo" : token::config.in(call.api);
    const Word id = create.visual ? create.visual->id : create.config;
    if (!id)
        return !create.config_optional &&
               report.add(Rule::create_invalid_target, "a context is created with a null {}", what);
    return create.context.config->invalid &&
           report
               .add(Rule::create_invalid_target, "a context is created with {}, which is no {} of its display", Hex{id},
                    what)
               .cause("the stray handle {}", Hex{id})
               .if_refused();
}

bool check_attributes(const Call& call, const CreateContext& create, Reporter& report) {
    const Request& request = create.context.request;
    if (request.bad_value)
        return report
            .add(Rule::create_bad_attribute, "attribute {} has the undefined value {}",
                 AttributeName{call.api, request.bad_value->name},
                 Hex{static_cast<std::uint32_t>(request.bad_value->value)})
            .advise(Case::bad_value);
    if (call.api == Api::egl && request.client == ClientApi::es && (request.profile_mask || request.forward_compatible))
        return report
            .add(Rule::create_bad_attribute,
                 "a context of EGL_OPENGL_ES_API is given {}, which only EGL_OPENGL_API has{}",
                 (request.profile_mask ? token::profile_mask : token::forward_compatible).egl, bound_api_hint(call))
            .advise(Case::desktop_attribute);
    if (call.api == Api::glx && create.config_optional && !create.config && (!request.screen || request.render_type))
        return report
            .add(Rule::create_bad_attribute, "a context with no GLXFBConfig {}",
                 request.screen ? "may not name GLX_RENDER_TYPE" : "must name GLX_SCREEN")
            .advise(Case::no_config);
    return false;
}

// A refusal may be about the rest of the request, while the attribute is an extension that only the driver knows.
bool check_unrecognised(const Call& call, const CreateContext& create, Reporter& report) {
    const std::optional<Attribute>& attribute = create.context.request.unrecognised;
    if (!attribute) return false;
    const bool asks_more = create.attributes.size() > 1 || create.share || !create.direct;
    const bool doubtful = asks_more && could_be_extension(call.api, attribute->name);
    return report
        .add(Rule::create_bad_attribute, doubtful ? Severity::note : Severity::error,
             "attribute {} with value {} is not recognised{}", AttributeName{call.api, attribute->name},
             Hex{static_cast<std::uint32_t>(attribute->value)},
             doubtful ? " by sharecheck, and may be why the driver refused" : "")
        .if_refused();
}

bool check_version(const Call& call, const Request& request, Reporter& report) {
    if (request.client != ClientApi::gl && request.client != ClientApi::es) return false;
    static constexpr std::array gl_minors{5, 1, 3, 6};
    static constexpr std::array es_minors{1, 0, 2};
    const std::span<const int> minors = request.client == ClientApi::gl ? std::span<const int>(gl_minors) : es_minors;
    const Version version = request.version, latest{static_cast<int>(minors.size()), minors.back()};
    // WGL and GLX may ignore the ES bit beside a version that ES lacks.
    const bool bit_may_be_ignored = call.api != Api::egl && request.client == ClientApi::es;
    if (version.major < 1 || version.minor < 0 || version > latest || version.minor > minors[version.major - 1])
        return report
            .add(Rule::create_undefined_version, "{} and {} ask for {} {}, which does not exist",
                 token::major.in(call.api), token::minor.in(call.api), *request.client, version)
            .advise(Case::no_such_version)
            .if_refused(version > latest || bit_may_be_ignored);
    if (request.client == ClientApi::gl && request.forward_compatible && version.major < 3)
        return report
            .add(Rule::create_undefined_version, "{} needs OpenGL 3.0 or later, not {}",
                 token::forward_compatible.in(call.api), version)
            .advise(Case::forward_compatible);
    return request.colour_index() && version.major >= 3 &&
           report.add(Rule::create_undefined_version, "OpenGL {} has no GLX_COLOR_INDEX_TYPE", version)
               .advise(Case::colour_index);
}

bool is_profile_ignorable(const Request& request) { return request.version < Version{3, 2}; }

bool check_profile(const Call& call, const Request& request, Reporter& report) {
    const std::uint32_t mask = request.profile_mask.value_or(1);
    const bool ignorable = is_profile_ignorable(request);
    return request.client == ClientApi::gl && mask != 1 && mask != 2 &&
           report
               .add(Rule::create_bad_profile, ignorable ? Severity::warning : Severity::error,
                    "{} is {}, which does not name exactly one profile", token::profile_mask.in(call.api), Hex{mask})
               .if_refused(ignorable);
}

bool check_request(const Call& call, const CreateContext& create, Reporter& report) {
    const Request& request = create.context.request;
    if (check_attributes(call, create, report) || check_version(call, request, report)) return true;
    if (request.no_error && (request.debug || request.robust))
        return report.add(Rule::create_no_error_conflict, "a context with {} cannot also have {}",
                          token::no_error.in(call.api), (request.debug ? token::debug : token::robust).in(call.api));
    const std::optional<std::uint32_t> needed = renderable_bits(request);
    const std::optional<Config>& config = create.context.config;
    return needed && config && config->renderable && !(*config->renderable & *needed) &&
           report
               .add(Rule::create_config_api_mismatch, "config {} has EGL_RENDERABLE_TYPE {}, which lacks {} for {} {}",
                    Hex{config->id}, Hex{*config->renderable}, renderable_token(request), *request.client,
                    request.version)
               .cause("config {} for {} {}", Hex{config->id}, *request.client, request.version);
}

std::optional<ClientApi> bound_api(Checker& checker, const Call& call, DisplayHandle display) {
    if (call.thread.egl_api) return call.thread.egl_api;
    const std::lock_guard guard(checker.lock);
    const auto found = checker.model.egl_displays.find(display);
    const bool seen_from_start = found != checker.model.egl_displays.end() && !found->second.adopted;
    return seen_from_start && !checker.model.has_missed_calls ? std::optional(ClientApi::es) : std::nullopt;
}

}  // namespace

void gather(Checker& checker, const Call& call, CreateContext& create) {
    Facts& facts = checker.facts();
    Context& context = create.context;
    if (create.render_type) create.attributes.push_back({0x8011, *create.render_type});
    context.request = read_request(call.api, bound_api(checker, call, create.display), create.attributes);
    context.display = create.display;
    context.created = call.site;
    context.gpu = create.gpu;
    if (create.gpu) return;
    if (call.api == Api::wgl) {
        gather_surface(checker, call, {}, create.dc);
        const std::lock_guard guard(checker.lock);
        context.config = config_of(checker.model, create.dc);
        context.affinity = affinity_of(find_surface(checker.model, create.dc).get());
        return;
    }
    context.config = gather_config(checker, call, create.display, create.config, create.visual);
    if (call.api == Api::glx) {
        context.screen = context.config ? context.config->screen : context.request.screen;
        context.x_server = facts.x_server(create.display);
        context.direct = create.direct;
    }
}

bool check(const Model& model, const Call& call, const CreateContext& create, Reporter& report) {
    if (check_display(model, call, create.display, report) || check_target(model, call, create, report) ||
        check_request(call, create, report))
        return true;
    const bool ignorable_profile = is_profile_ignorable(create.context.request);
    if (!ignorable_profile && check_profile(call, create.context.request, report)) return true;
    if (create.share) {
        const auto partner = model.context(call.api, create.display, create.share);
        if (check_context(model, call, partner.get(), create.share, Rule::share_invalid_context, report)) return true;
        if (partner && check_new_sharing(call, *partner, create.context, report)) return true;
    }
    // Before 3.2 the mask is to be ignored, yet WGL and GLX list its error for any version, and Mesa's GLX raises it.
    if (ignorable_profile && call.api != Api::egl && check_profile(call, create.context.request, report)) return true;
    return check_unrecognised(call, create, report);
}

void begin(Model& model, const Call& call, CreateContext& create) {
    create.partner = create.share ? model.context(call.api, create.display, create.share) : nullptr;
    if (create.partner && create.partner->gl)
        create.group = model.objects.groups.live.at(create.partner->gl->group->id);
}

void learn(Checker& checker, const Call& call, CreateContext& create, const Outcome& outcome) {
    if (outcome.result) call.thread.refusals.forgive(checker.sink());
    if (call.api == Api::glx && outcome.result && !create.gpu)
        create.context.direct = checker.facts().is_direct(create.display, {outcome.result});
}

void update(Model& model, const Call& call, CreateContext& create, const Outcome& outcome, Reporter& report) {
    call.thread.refusals.latest_had_error = false;
    if (!outcome.result) {
        // Programs find the best version by asking for each in turn.
        if (!create.context.request.names_version) report_unexplained(call, outcome, report);
        call.thread.refusals.latest_had_error = outcome.found == Severity::error;
        return;
    }
    if (create.share && !create.partner && !outcome.found)
        model.missed_calls("a context was shared that sharecheck did not see created");
    if (call.api == Api::wgl) adopt_surface(model, call, {}, create.dc);
    create.context.key = context_key(call.api, create.display, {outcome.result});
    const auto context = model.add_context(std::move(create.context), create.group);
    // Sharing that a driver should have refused may or may not have happened.
    if (create.share && outcome.found == Severity::error)
        context->gl->group->missed_calls(model.sink(),
                                         "the driver made a context whose sharing it should have refused");
    if (!create.partner) return;
    context->joined = call.site;
    if (!create.partner->joined) create.partner->joined = call.site;
    if (!outcome.found) check_shared(call, *create.partner, *context, report);
}

}  // namespace sharecheck
