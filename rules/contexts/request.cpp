#include "rules/contexts/request.hpp"

#include <algorithm>

#include "rules/contexts/tokens.hpp"

namespace sharecheck {
namespace {

enum class Meaning : std::uint8_t {
    major,
    minor,
    flags,
    profile,
    debug,
    forward_compatible,
    robust,
    reset,
    no_error,
    release,
    screen,
    render_type,
    display_textures,
    display_semaphores,
    harmless
};

struct Known {
    unsigned apis;
    std::uint32_t name;
    Meaning meaning;
    Token spelling{};
};

constexpr unsigned wgl = api_bit(Api::wgl), glx = api_bit(Api::glx), egl = api_bit(Api::egl);
constexpr Known known_attributes[] = {
    {wgl | glx, 0x2091, Meaning::major},
    {wgl | glx, 0x2092, Meaning::minor},
    {wgl | glx, 0x2094, Meaning::flags, token::flags},
    {wgl | glx, 0x9126, Meaning::profile},
    {wgl | glx, 0x8256, Meaning::reset, token::reset_strategy},
    {wgl | glx | egl, 0x31B3, Meaning::no_error},
    {wgl | glx | egl, 0x2097, Meaning::release, token::release_behaviour},
    {wgl | glx | egl, 0x3100, Meaning::harmless},  // priority
    {wgl | glx, 0x20AA, Meaning::harmless},        // NV_multigpu_context
    {wgl, 0x2093, Meaning::harmless},              // layer plane
    {glx, 0x2095, Meaning::harmless},              // buffer byte order
    {glx, 0x20F7, Meaning::harmless},              // reset on video memory purge
    {glx, 0x800C, Meaning::screen},
    {glx, 0x8011, Meaning::render_type, token::colour_type},
    {egl, 0x3098, Meaning::major},
    {egl, 0x30FB, Meaning::minor},
    {egl, 0x30FC, Meaning::flags, token::flags},
    {egl, 0x30FD, Meaning::profile},
    {egl, 0x31B0, Meaning::debug},
    {egl, 0x31B1, Meaning::forward_compatible},
    {egl, 0x31B2, Meaning::robust},
    {egl, 0x30BF, Meaning::robust},
    {egl, 0x31BD, Meaning::reset, token::reset_strategy},
    {egl, 0x3138, Meaning::reset, {.egl = "EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT"}},
    {egl, 0x33AF, Meaning::display_textures},
    {egl, 0x348D, Meaning::display_semaphores},
    {egl, 0x32C0, Meaning::harmless},  // protected content
    {egl, 0x334C, Meaning::harmless},  // reset on video memory purge
};

const Known* find_known(Api api, std::uint32_t name) {
    for (const Known& known : known_attributes)
        if (known.name == name && (known.apis & api_bit(api)) != 0) return &known;
    return nullptr;
}

constexpr std::uint32_t compatibility_bit = 2, es_bit = 4;
constexpr std::int64_t rgba_type = 0x8014, colour_index_type = 0x8015, float_type = 0x20B9,
                       unsigned_float_type = 0x20B1;

void read_flags(Api api, const Attribute& attribute, Request& request) {
    request.debug |= (attribute.value & 1) != 0;
    request.forward_compatible |= (attribute.value & 2) != 0;
    request.robust |= (attribute.value & 4) != 0;
    request.isolated = api != Api::egl && (attribute.value & 8) != 0;
    const std::int64_t known_bits = api == Api::egl ? 7 : 15;
    if (attribute.value & ~known_bits) request.unrecognised = attribute;
}

void read(Api api, Meaning meaning, const Attribute& attribute, Request& request) {
    const auto one_of = [&](std::initializer_list<std::int64_t> values) {
        if (std::ranges::find(values, attribute.value) == values.end()) request.bad_value = attribute;
    };
    const int value = static_cast<int>(attribute.value);
    switch (meaning) {
        case Meaning::major:
        case Meaning::minor:
            (meaning == Meaning::major ? request.version.major : request.version.minor) = value;
            request.names_version = true;
            break;
        case Meaning::flags: read_flags(api, attribute, request); break;
        case Meaning::profile: request.profile_mask = static_cast<std::uint32_t>(value); break;
        case Meaning::debug: request.debug |= value != 0; break;
        case Meaning::forward_compatible: request.forward_compatible |= value != 0; break;
        case Meaning::robust: request.robust |= value != 0; break;
        case Meaning::no_error: request.no_error = value != 0; break;
        case Meaning::reset: {
            const int lose = api == Api::egl ? 0x31BF : 0x8252;
            one_of({lose, api == Api::egl ? 0x31BE : 0x8261});
            request.lose_on_reset = value == lose;
            break;
        }
        case Meaning::release:
            one_of({0, 0x2098});
            request.flush_on_release = value != 0;
            break;
        case Meaning::screen: request.screen = value; break;
        case Meaning::render_type:
            one_of({rgba_type, colour_index_type, float_type, unsigned_float_type});
            request.render_type = value;
            break;
        case Meaning::display_textures: request.display_textures = value != 0; break;
        case Meaning::display_semaphores: request.display_semaphores = value != 0; break;
        case Meaning::harmless: break;
    }
}

}  // namespace

std::optional<std::int64_t> find_attribute(const Attributes& attributes, std::uint32_t name) {
    std::optional<std::int64_t> value;
    for (const Attribute& attribute : attributes)
        if (attribute.name == name) value = attribute.value;
    return value;
}

Request read_request(Api api, std::optional<ClientApi> client, const Attributes& attributes) {
    Request request;
    for (const Attribute& attribute : attributes) {
        const Known* known = find_known(api, attribute.name);
        if (!known)
            request.unrecognised = attribute;
        else
            read(api, known->meaning, {attribute.name, *find_attribute(attributes, attribute.name)}, request);
    }
    request.client = api == Api::egl ? client : request.profile_mask == es_bit ? ClientApi::es : ClientApi::gl;
    return request;
}

std::optional<Profile> Request::profile() const {
    if (client == ClientApi::es) return Profile::es;
    if (client != ClientApi::gl || version == Version{3, 1}) return std::nullopt;
    if (version >= Version{3, 2}) return profile_mask == compatibility_bit ? Profile::compatibility : Profile::core;
    if (forward_compatible) return std::nullopt;
    return Profile::compatibility;
}

bool Request::colour_index() const { return render_type == colour_index_type; }

std::string_view attribute_token(Api api, std::uint32_t name) {
    const Known* known = find_known(api, name);
    return known ? known->spelling.in(api) : "";
}

bool could_be_extension(Api api, std::uint32_t name) {
    const auto within = [name](std::uint32_t first, std::uint32_t last) { return name >= first && name <= last; };
    return within(0x30A0, 0x3FFF) || (api != Api::egl && (within(0x2090, 0x21FF) || within(0x8020, 0x9FFF)));
}

std::optional<std::uint32_t> renderable_bits(const Request& request) {
    if (!request.client) return std::nullopt;
    if (request.client == ClientApi::gl) return 0x8;
    if (request.client == ClientApi::vg) return 0x2;
    // Before EGL_KHR_create_context, ES 3 came from configs that had only the ES 2 bit.
    return request.version.major <= 1 ? 0x1 : request.version.major == 2 ? 0x4 : 0x44;
}

}  // namespace sharecheck
