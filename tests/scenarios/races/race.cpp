#include "tests/scenarios/races/race.hpp"

#include <array>

namespace scenario::races {
namespace {

std::array<Context, 2> race_on_one_thread(const Race& race, const Renderer& owner, GLuint object) {
    const Renderer first({.share = owner.context});
    race.first(object);
    require_no_gl_error();
    const Renderer second({.share = owner.context});
    race.second(object);
    require_no_gl_error();
    REQUIRE(bind(owner.context, owner.surface));
    return {first.context, second.context};
}

std::array<Context, 2> race_on_two_threads(const Race& race, const Renderer& owner, GLuint object, Between between) {
    Elsewhere first(owner), second(owner);
    GLsync fence = nullptr;
    first([&] {
        race.first(object);
        if (between == Between::flush) glFlush();
        if (between == Between::fence) fence = flushed_fence();
    });
    second([&] {
        if (fence) wait_on_server(fence);
        race.second(object);
    });
    return {first.context, second.context};
}

}  // namespace

void run_races(std::span<const Race> table, Between between) {
    const Renderer owner;
    for (const Race& race : table) {
        if (!(race.profiles & profile)) continue;
        const GLuint object = race.prepare();
        glFinish();
        require_no_gl_error();
        const auto contexts = between == Between::context_switch ? race_on_one_thread(race, owner, object)
                                                                 : race_on_two_threads(race, owner, object, between);
        for (const Context context : contexts) destroy_context(context);
        planted(race.name);
    }
}

void run_race(GLuint (*prepare)(), void (*first)(GLuint), void (*second)(GLuint), Between between) {
    const Race table[] = {{"the only race", prepare, first, second}};
    run_races(table, between);
}

GLuint one_level() {
    const GLuint texture = generated(glGenTextures);
    glBindTexture(GL_TEXTURE_2D, texture);
    GL(glTexStorage2D)(GL_TEXTURE_2D, 1, GL_RGBA8, 4, 4);
    upload();
    return texture;
}

GLuint two_levels() {
    const GLuint texture = make_texture();
    upload_level<0>(texture);
    upload_level<1>(texture);
    return texture;
}

GLuint mutable_texture() {
    const GLuint texture = generated(glGenTextures);
    new_texture_store(texture);
    set_parameter<GL_TEXTURE_MIN_FILTER, GL_NEAREST>(texture);
    return texture;
}

GLuint vertex_buffer() { return make_buffer(); }

GLuint buffer_with_storage(GLbitfield flags) {
    const GLuint buffer = generated(GL(glGenBuffers));
    GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
    GL(glBufferStorage)(GL_ARRAY_BUFFER, sizeof some_bytes, some_bytes, flags);
    return buffer;
}

void new_texture_store(GLuint texture) {
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
}

void new_buffer_store(GLuint buffer) {
    GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
    GL(glBufferData)(GL_ARRAY_BUFFER, sizeof some_bytes, some_bytes, GL_STREAM_DRAW);
}

void clear_texture(GLuint texture) {
    make_framebuffer(texture);
    glClear(GL_COLOR_BUFFER_BIT);
}

void unpack_from(GLuint buffer) {
    make_texture();
    GL(glBindBuffer)(GL_PIXEL_UNPACK_BUFFER, buffer);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
}

void draw_plain() {
    if (profile != compatibility) GL(glUseProgram)(make_program());
    draw();
}

void draw_into(GLuint texture) {
    make_framebuffer(texture);
    draw_plain();
}

void sample(GLuint texture) {
    use_sampler();
    glBindTexture(GL_TEXTURE_2D, texture);
    draw();
}

void draw_vertices(GLuint buffer) {
    use_vertices(buffer);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

void draw_indices(GLuint buffer) {
    GL(glUseProgram)(make_program());
    GL(glBindBuffer)(GL_ELEMENT_ARRAY_BUFFER, buffer);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, nullptr);
}

void draw_indirect_vertices(GLuint buffer) {
    use_vertices(buffer);
    make_buffer(GL_DRAW_INDIRECT_BUFFER);
    GL(glDrawArraysIndirect)(GL_TRIANGLES, nullptr);
}

GLuint new_list_of(const std::function<void()>& commands) {
    const GLuint list = glGenLists(1);
    compile_list(list, commands);
    return list;
}

GLuint start_link(std::initializer_list<GLuint> shaders) {
    const GLuint program = GL(glCreateProgram)();
    for (const GLuint shader : shaders) GL(glAttachShader)(program, shader);
    GL(glLinkProgram)(program);
    return program;
}

GLint link_status(GLuint program) {
    GLint linked = 0;
    GL(glGetProgramiv)(program, GL_LINK_STATUS, &linked);
    return linked;
}

GLuint vertex_shader() { return make_shader(GL_VERTEX_SHADER, "void main() { gl_Position = vec4(0, 0, 0, 1); }"); }

GLuint fragment_shader() {
    return make_shader(GL_FRAGMENT_SHADER, "out vec4 colour; void main() { colour = vec4(1); }");
}

void use_fragment_shader(const std::string& code, const char* sampler) {
    const GLuint program = start_link({vertex_shader(), make_shader(GL_FRAGMENT_SHADER, "out vec4 colour;\n" + code)});
    REQUIRE(link_status(program));
    REQUIRE(GL(glGetUniformLocation)(program, sampler) >= 0);
    GL(glUseProgram)(program);
}

void use_vertex_shader(const std::string& code, const char* attribute) {
    const GLuint program = start_link({make_shader(GL_VERTEX_SHADER, code), fragment_shader()});
    REQUIRE(link_status(program));
    REQUIRE(GL(glGetAttribLocation)(program, attribute) >= 0);
    GL(glUseProgram)(program);
}

void use_sampler() {
    if (profile == compatibility)
        glEnable(GL_TEXTURE_2D);
    else
        use_fragment_shader("uniform sampler2D picture; void main() { colour = texture(picture, vec2(0)); }");
}

void use_buffer_sampler() {
    use_fragment_shader("uniform samplerBuffer picture; void main() { colour = texelFetch(picture, 0); }");
}

void use_vertices(GLuint buffer, GLsizei stride, GLintptr offset) {
    const GLuint program = make_program();
    REQUIRE(GL(glGetAttribLocation)(program, "place") == 0);
    GL(glUseProgram)(program);
    GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
    GL(glVertexAttribPointer)(0, 4, GL_FLOAT, GL_FALSE, stride, reinterpret_cast<const void*>(offset));
    GL(glEnableVertexAttribArray)(0);
}

}  // namespace scenario::races
