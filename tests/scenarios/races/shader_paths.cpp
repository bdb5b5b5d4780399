// A shader's access is certain only if every run of the shader makes it.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

struct ShaderPath {
    const char* name;
    const char* main;
    const char* functions = "";
    const char* sampler = "picture";
};

constexpr const char* fetch_function = "vec4 fetch() { return texture(picture, vec2(0)); }";

constexpr ShaderPath certain_paths[] = {
    {"a straight line", "colour = texture(picture, vec2(0));"},
    {"before a branch", "colour = texture(picture, vec2(0)); if (count > 0) colour.r = 1.;"},
    {"after a branch", "colour = vec4(0); if (count > 0) { colour.r = 1.; } colour += texture(picture, vec2(0));"},
    {"a branch's condition", "colour = vec4(0); if (texture(picture, vec2(0)).a > .5) colour.r = 1.;"},
    {"before a discard", "colour = texture(picture, vec2(0)); if (colour.a < .5) discard;"},
    {"after a comment", "/* if (count > 0) */ // return;\n colour = texture(picture, vec2(0));"},
    {"a called function", "colour = fetch();", fetch_function},
    {"two calls deep", "colour = outer();",
     "vec4 inner() { return texture(picture, vec2(0)); } vec4 outer() { return inner(); }"},
    {"a constant index", "colour = texture(picture[0], vec2(0));", "", "picture[2]"},
    {"a macro's argument", "colour = saturate(texture(picture, vec2(0)));", "#define saturate(x) clamp(x, 0., 1.)"},
    {"an #ifdef that the source decides", "colour = fetch();",
     "#define FRAGMENT\n#ifdef FRAGMENT\nvec4 fetch() { return texture(picture, vec2(0)); }\n#endif"},
};

constexpr ShaderPath possible_paths[] = {
    {"if", "colour = vec4(0); if (count > 0) colour = texture(picture, vec2(0));"},
    {"else", "if (count == 0) { colour = vec4(0); } else { colour = texture(picture, vec2(0)); }"},
    {"switch", "colour = vec4(0); switch (count) { case 1: colour = texture(picture, vec2(0)); break; }"},
    {"a short circuit", "colour = vec4(count > 0 && texture(picture, vec2(0)).a > .5);"},
    {"for", "colour = vec4(0); for (int i = 0; i < count; ++i) colour += texture(picture, vec2(i));"},
    {"while", "colour = vec4(0); int i = count; while (i-- > 0) { colour += texture(picture, vec2(i)); }"},
    {"an early return", "colour = vec4(0); if (count == 0) return; colour = texture(picture, vec2(0));"},
    {"a discard", "if (count == 0) discard; colour = texture(picture, vec2(0));"},
    {"a discard in a called function", "clip(); colour = texture(picture, vec2(0));",
     "void clip() { if (count == 0) discard; }"},
    {"the preprocessor", "\n#ifndef GL_EXT_no_driver_has_this\n colour = texture(picture, vec2(0));\n#endif\n"},
    {"a call behind a branch", "colour = vec4(0); if (count > 0) colour = fetch();", fetch_function},
    {"a branch in a called function", "colour = fetch();",
     "vec4 fetch() { if (count == 0) return vec4(0); return texture(picture, vec2(0)); }"},
    {"an argument of a function that branches", "colour = fetch(picture);",
     "vec4 fetch(sampler2D from) { return count > 0 ? texture(from, vec2(0)) : vec4(0); }"},
    {"a variable index", "colour = texture(picture[count], vec2(0));", "", "picture[2]"},
};

// The loader never flushes its upload to the whole of each texture.
void sample_along(std::span<const ShaderPath> paths) {
    const Renderer renderer;
    Elsewhere loader(renderer);
    for (const ShaderPath& path : paths) {
        const GLuint texture = one_level();
        use_fragment_shader(std::string("uniform int count; layout(binding = 0) uniform sampler2D ") + path.sampler +
                            ";\n" + path.functions + "\nvoid main() { " + path.main + " }");
        glFinish();
        loader([&] { upload_level<0>(texture); });
        draw();
        planted(path.name);
    }
}

}  // namespace

FIRES(every_certain_shader_path, "change-not-flushed", "error", .profiles = core) { sample_along(certain_paths); }

FIRES(every_possible_shader_path, "change-not-flushed", "warning", .profiles = core | es) {
    sample_along(possible_paths);
}

FIRES(branch_not_sampled, "change-not-flushed", "warning", .profiles = core) {
    const ShaderPath untextured[] = {{"a choice", "colour = count > 0 ? texture(picture, vec2(0)) : vec4(1);"}};
    sample_along(untextured);
}

// The ring's writer has wrapped to the first half, while the shader still indexes the second.
FIRES(ssbo_ring_wraps, "change-not-flushed", "warning", .profiles = core) {
    run_race(vertex_buffer, write_bytes<0, 128>, [](GLuint buffer) {
        GL(glUseProgram)
        (
            make_program("layout(binding = 0) readonly buffer Ring { vec4 paints[]; };"
                         "layout(location = 0) uniform int base;",
                         "paints[base]"));
        GL(glUniform1i)(0, 8);
        GL(glBindBufferBase)(GL_SHADER_STORAGE_BUFFER, 0, buffer);
        draw();
    });
}

// With no fragment shader, fixed function still does the texturing.
FIRES(vertex_shader_only, "change-not-flushed", "error") {
    run_race(one_level, upload_level<0>, [](GLuint texture) {
        const GLuint program = start_link({vertex_shader()});
        REQUIRE(link_status(program));
        GL(glUseProgram)(program);
        sample(texture);
    });
}

}  // namespace scenario::races
