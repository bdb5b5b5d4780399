// What a shader's text reads and writes, and whether it surely does.
#include "rules/objects/glsl/shader_source.hpp"

#include <doctest/doctest.h>

namespace sharecheck {
namespace {

using enum Likelihood;

ResourceUse use_in(const std::string& code, const char* name, unsigned element = 0) {
    const std::string declarations =
        "buffer B { uint count; uint ring[]; }; uniform image2D canvas, pair[2]; uniform sampler2D s, layers[3];\n";
    return read_shader(declarations + code).uses.of({.name = name, .element = element});
}

Likelihood block_write(const std::string& code) { return use_in(code, "B").write; }
Likelihood sampling(const std::string& body, const std::string& before = "") {
    return use_in(before + "\nvoid main() { " + body + " }", "s").read;
}

TEST_CASE("a store counts only if main reaches it") {
    CHECK(block_write("void put() { count = 1; } void step() { put(); } void main() { step(); }") == surely);
    CHECK(block_write("void put(); void main() { put(); } void put() { count = 1; }") == surely);
    CHECK(block_write("void put() { count = 1; } void main() {}") == never);
    CHECK(block_write("void put() { count = 1; }") == possibly);
    CHECK(block_write("void main() { main(); }") == never);
}

TEST_CASE("a local or a parameter hides a global within its function") {
    CHECK(block_write("void main() { uint count = 0; count += 2; }") == never);
    CHECK(block_write("void twice(uint count) { count *= 2; } void main() { twice(count); }") == never);
    CHECK(block_write("void own() { uint count; } void main() { own(); count = 1; }") == surely);
}

TEST_CASE("what is handed to a function is used as that function uses it") {
    const std::string put = "void put(uint from, out uint to) { to = from; }";
    CHECK(block_write(put + "void main() { put(max(1, 2), count); }") == possibly);
    CHECK(block_write(put + "void main() { uint own; put(count, own); }") == never);
    CHECK(use_in("void paint(image2D on) { imageStore(on, p, c); } void main() { paint(canvas); }", "canvas") ==
          ResourceUse{.write = surely});
    CHECK(sampling("o = look(s);", "vec4 look(sampler2D t) { return texture(t, p); }") == surely);
    CHECK(sampling("o = look(s);", "vec4 look(sampler2D t) { return on ? texture(t, p) : c; }") == possibly);
    CHECK(sampling("o = look(s);", "vec4 look(sampler2D t) { return texture(t, p); } vec4 look(int i) {}") == possibly);
}

TEST_CASE("a literal index picks an element, and a variable one may be any") {
    const std::string copy = "void main() { imageStore(pair[1], p, imageLoad(pair[0], p)); }";
    CHECK(use_in(copy, "pair", 0) == ResourceUse{.read = surely});
    CHECK(use_in(copy, "pair", 1) == ResourceUse{.write = surely});
    CHECK(use_in("void main() { o = texture(layers[2], p); }", "layers", 1) == ResourceUse{});
    CHECK(use_in("void main() { o = texture(layers[i], p); }", "layers", 1).read == possibly);
    CHECK(use_in("void main() { o = ring[4]; }", "B").read == surely);
    CHECK(use_in("void main() { ring[i] += 1; }", "B") ==
          ResourceUse{.read = possibly, .write = possibly, .any_size = true});
}

TEST_CASE("straight-line code surely runs") {
    for (const char* body :
         {"o = texture(s, p);", "if (texture(s, p).a < .5) discard;", "if (on) { x(); } o = texture(s, p);",
          "if (a) x(); else y(); o = texture(s, p);", "for (;;) { break; } o = texture(s, p);",
          "o = (on ? a : b) * texture(s, p);", "o = texture(s, on ? a : b);",
          "\n#ifdef FOG\nx();\n#endif\no = texture(s, p);", "/* if (on) */ o = texture(s, p);"}) {
        INFO(body);
        CHECK(sampling(body) == surely);
    }
    CHECK(sampling("o = texture2D(s, p);", "#define texture2D texture") == surely);
    CHECK(sampling("x(); o = texture(s, p);", "void x() { if (on) return; }") == surely);
}

TEST_CASE("code behind a branch, a loop or an exit only possibly runs") {
    for (const char* body : {"if (on) o = texture(s, p);", "if (on) x(); else o = texture(s, p);",
                             "if (a) if (b) x(); else { o = texture(s, p); }", "if (on && texture(s, p).a > 0.) x();",
                             "if (a || b) { x(); o = texture(s, p); }", "o = on ? c : texture(s, p);",
                             "for (int i = 0; i < n; ++i) o += texture(s, p);", "while (on) { o = texture(s, p); }",
                             "switch (n) { case 1: o = texture(s, p); }", "if (on) return; o = texture(s, p);",
                             "if (on) discard; o = texture(s, p);", "\n#if GL_EXT_x\no = texture(s, p);\n#endif\n",
                             "n = textureSize(s, 0).x;"}) {
        INFO(body);
        CHECK(sampling(body) == possibly);
    }
    CHECK(sampling("x(); o = texture(s, p);", "void x() { if (on) discard; }") == possibly);
    CHECK(sampling("x(); o = texture(s, p);", "void x();") == possibly);
    CHECK(sampling("if (on) x();", "void x() { o = texture(s, p); }") == possibly);
    CHECK(sampling("WHEN_LIT o = texture(s, p);", "#define WHEN if\n#define WHEN_LIT \\\n WHEN (lit)") == possibly);
}

TEST_CASE("the levels that a call may read") {
    const auto levels = [](const std::string& call) { return use_in("void main() { o = " + call + "; }", "s").levels; };
    CHECK(levels("texelFetch(s, p, 2)") == Levels::any);
    CHECK(levels("texelFetch(s, p, n * 0)") == Levels::any);
    CHECK(levels("texture(s, p)") == Levels::filtered);
    CHECK(levels("textureLod(s, p, 0.5)") == Levels::filtered);
    for (const char* call : {"texelFetch(s, p, 0)", "textureLod(s, p, 0.0)", "textureGather(s, p)"})
        CHECK(levels(call) == Levels::base);
}

TEST_CASE("the preprocessor runs where the text decides it") {
    CHECK(sampling("o = SAT(TEX(s, p));", "#define SAT(x) clamp(x, 0., 1.)\n#define TEX texture") == surely);
    CHECK(sampling("o = GET(s);", "#define JOIN(a, b) a##b\n#define GET(t) JOIN(tex, ture)(t, p)") == surely);
    CHECK(sampling("o = PICK(c, texture(s, p));", "#define PICK(a, b) a") == never);
    CHECK(sampling("if (on AND texture(s, p).a > 0.) x();", "#define AND &&") == possibly);
    const auto under = [](const std::string& condition) {
        return sampling("\n#if " + condition + "\no = texture(s, p);\n#endif\n", "#version 300 es\n#define LIT 2");
    };
    CHECK(under("LIT > 1 && defined(GL_ES) && !defined FOG") == surely);
    CHECK(under("__VERSION__ >= 300 || GL_EXT_x") == surely);
    CHECK(under("FOG || LIT - 2") == never);
    CHECK(under("LIT && defined(GL_EXT_x)") == possibly);
    CHECK(under("LIT % 3") == possibly);
    CHECK(sampling("\n#if 0\n#elif 1\no = texture(s, p);\n#else\nreturn;\n#endif\n") == surely);
    CHECK(sampling("WHEN o = texture(s, p);", "#ifdef GL_EXT_x\n#define WHEN if (on)\n#else\n#define WHEN\n#endif") ==
          possibly);
}

TEST_CASE("macros that stand for millions of tokens leave nothing sure") {
    std::string macros = "#define M0 x();\n";
    for (int level = 1; level < 30; ++level)
        macros += "#define M" + std::to_string(level) + " M" + std::to_string(level - 1) + " M" +
                  std::to_string(level - 1) + "\n";
    CHECK(sampling("o = texture(s, p); M29", macros) == possibly);
}

TEST_CASE("only a block's members stand for it") {
    const auto read = [](const std::string& members, const std::string& body) {
        return use_in("uniform U { " + members + " }; void main() { " + body + " }", "U").read;
    };
    CHECK(read("vec4[2] c;", "vec4 r = vec4(0); if (on) r = c[0];") == possibly);
    CHECK(read("layout(offset = 0, align = 16) vec4 c;", "x(0, 16);") == never);
    CHECK(read("vec4 c;", "vec4 d = f(1, 2), c = d; o = c;") == never);
    CHECK(read("vec4 b, c;", "vec4 d = f(1, c);") == surely);
    CHECK(read("vec4 c;", "// not code \\\n o = c;\n") == never);
}

TEST_CASE("a sampler in a struct goes by its path") {
    const std::string code = "struct M { sampler2D a, b; }; uniform M m; void main() { o = texture(m.b, p); }";
    CHECK(use_in(code, "m.b").read == surely);
    CHECK(use_in(code, "m.a").read != surely);
}

}  // namespace
}  // namespace sharecheck
