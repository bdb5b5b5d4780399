// Reads that only the driver's answers prove. A capture lacks those, and gets a warning.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

void draw_built_in_colours(GLuint buffer) {
    const auto compile = [](GLenum stage, const char* text) {
        const GLuint shader = GL(glCreateShader)(stage);
        GL(glShaderSource)(shader, 1, &text, nullptr);
        GL(glCompileShader)(shader);
        return shader;
    };
    const GLuint program =
        start_link({compile(GL_VERTEX_SHADER, "void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Color; }"),
                    compile(GL_FRAGMENT_SHADER, "void main() { gl_FragColor = gl_Color; }")});
    REQUIRE(link_status(program));
    GL(glUseProgram)(program);
    make_buffer();
    fetch_vertices();
    GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
    glColorPointer(4, GL_FLOAT, 0, nullptr);
    glEnableClientState(GL_COLOR_ARRAY);
    draw();
}

void sample_a_member_of_a_structure(GLuint texture) {
    use_fragment_shader(
        "struct Material { sampler2D albedo; float gloss; }; uniform Material material;"
        "void main() { colour = texture(material.albedo, vec2(0)); }",
        "material.albedo");
    glBindTexture(GL_TEXTURE_2D, texture);
    draw();
}

// One call moves the sampler to unit 1 and draws, so what the driver said before that call is out of date.
void sample_after_a_list_moved_the_sampler(GLuint texture) {
    use_fragment_shader(
        "layout(location = 0) uniform sampler2D picture; void main() { colour = texture(picture, vec2(0)); }");
    const GLuint lists[] = {new_list_of([] { return GL(glUniform1i)(0, 1); }),
                            new_list_of([] { glRectf(0, 0, 0, 0); })};
    GL(glBindTextureUnit)(1, one_level());
    glCallLists(2, GL_UNSIGNED_INT, lists);
    GL(glBindTextureUnit)(1, texture);
    draw();
}

constexpr Race reads_that_the_driver_proves[] = {
    {"a shader's built-in colour", vertex_buffer, write_bytes<>, draw_built_in_colours},
    {"a sampler in a structure", one_level, upload_level<0>, sample_a_member_of_a_structure},
    {"a sampler that a list has moved", one_level, upload_level<0>, sample_after_a_list_moved_the_sampler},
};

}  // namespace

FIRES(every_read_that_the_driver_proves, "change-not-flushed", "error", .live_only = needs_driver_proof) {
    run_races(reads_that_the_driver_proves);
}

}  // namespace scenario::races
