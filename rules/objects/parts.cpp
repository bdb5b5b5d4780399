#include "rules/objects/parts.hpp"

namespace sharecheck {
namespace {

Texels texels_of(Word internal_format) {
    struct Formats {
        Word first, last;
        Texels texels;
    };
    static constexpr Formats known[] = {
        {0x1902, 0x1902, Texels::depth},      {0x81A5, 0x81A7, Texels::depth}, {0x84F9, 0x84F9, Texels::depth},
        {0x88F0, 0x88F0, Texels::depth},      {0x8CAC, 0x8CAD, Texels::depth}, {0x8DAB, 0x8DAC, Texels::depth},
        {0x83F0, 0x83F3, Texels::compressed},  // S3TC
        {0x8C4C, 0x8C4F, Texels::compressed},  // S3TC with sRGB
        {0x8DBB, 0x8DBE, Texels::compressed},  // RGTC
        {0x8E8C, 0x8E8F, Texels::compressed},  // BPTC
        {0x9270, 0x9279, Texels::compressed},  // EAC and ETC2
        {0x93B0, 0x93E9, Texels::compressed},  // ASTC
    };
    for (const Formats& formats : known)
        if (internal_format >= formats.first && internal_format <= formats.last) return formats.texels;
    return Texels::colour;
}

}  // namespace

Part new_image(const GlCall& call, Object* object, Word target, Word format, Region size, bool has_contents) {
    if (!object) return nullptr;
    object->texels = texels_of(format);
    if (is_cube_face(target)) return {object, size, Write::new_face};
    if (object->target == TextureTarget::cube) size.end[Region::layer] = 6;
    return new_store(call, object, size, has_contents);
}

}  // namespace sharecheck
