// The three hazards, under each thing that can come between the two accesses.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

void write_through_mapping(GLuint buffer) {
    GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
    REQUIRE(GL(glMapBufferRange)(GL_ARRAY_BUFFER, 0, 16, GL_MAP_WRITE_BIT));
    GL(glUnmapBuffer)(GL_ARRAY_BUFFER);
}

void read_uniform_block(GLuint buffer) {
    GL(glUseProgram)(make_program("layout(binding = 0) uniform Paint { vec4 paint; };", "paint"));
    GL(glBindBufferBase)(GL_UNIFORM_BUFFER, 0, buffer);
    draw();
}

template <bool IntoBuffer>
void sample_and_read_back(GLuint texture) {
    GLubyte pixel[4];
    make_framebuffer(one_level());
    sample(texture);
    if (IntoBuffer) make_buffer(GL_PIXEL_PACK_BUFFER);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, IntoBuffer ? nullptr : pixel);
}

void invalidate_attachment(GLuint texture) {
    constexpr GLenum attachment = GL_COLOR_ATTACHMENT0;
    make_framebuffer(texture);
    GL(glInvalidateFramebuffer)(GL_FRAMEBUFFER, 1, &attachment);
}

GLuint immutable_buffer() {
    const GLuint buffer = buffer_with_storage(GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT);
    REQUIRE(GL(glMapBufferRange)(GL_ARRAY_BUFFER, 0, sizeof some_bytes,
                                 GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_FLUSH_EXPLICIT_BIT));
    return buffer;
}

// The driver cannot swap this store for a new one, so earlier reads still count after the invalidation.
void invalidate_and_refill(GLuint buffer) {
    GL(glInvalidateBufferData)(buffer);
    planted("the invalidation itself");
    GL(glFlushMappedNamedBufferRange)(buffer, 0, sizeof some_bytes);
}

constexpr Race overwritten_reads[] = {
    {"an upload after sampling", one_level, sample, upload_level<0>},
    {"a draw after sampling", one_level, sample, draw_into},
    {"a clear after a copy", one_level, copy_texel<0>, clear_texture},
    {"vertices", vertex_buffer, draw_vertices, write_bytes<44, 4>},
    {"indices", vertex_buffer, draw_indices, write_bytes<4, 2>},
    {"a uniform block", vertex_buffer, read_uniform_block, write_bytes<>},
    {"a pixel buffer that is mapped again", vertex_buffer, unpack_from, write_through_mapping},
    {"a read-back that stays on the GPU", one_level, sample_and_read_back<true>, upload_level<0>},
    {"an invalidated attachment", one_level, sample, invalidate_attachment},
    {"an immutable buffer that is invalidated first", immutable_buffer, draw_vertices, invalidate_and_refill, desktop},
};

constexpr Race replaced_stores[] = {
    {"a texture", mutable_texture, sample, new_texture_store},
    {"a buffer", vertex_buffer, draw_vertices, new_buffer_store},
    {"a buffer that is then filled", vertex_buffer, draw_vertices,
     [](GLuint buffer) {
         new_buffer_store(buffer);
         write_bytes(buffer);
     }},
    {"a program", [] { return make_program(); },
     [](GLuint program) {
         GL(glUseProgram)(program);
         draw();
     },
     [](GLuint program) { return GL(glLinkProgram)(program); }},
};

constexpr Race overwritten_writes[] = {
    {"two uploads", one_level, upload_level<0>, upload_column<3>},
    {"an upload into a texture's allocation", [] { return generated(glGenTextures); },
     [](GLuint texture) {
         glBindTexture(GL_TEXTURE_2D, texture);
         GL(glTexStorage2D)(GL_TEXTURE_2D, 1, GL_RGBA8, 4, 4);
     },
     upload_level<0>},
    {"an upload into a buffer's allocation", vertex_buffer,
     [](GLuint buffer) {
         GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
         GL(glBufferData)(GL_ARRAY_BUFFER, 512, nullptr, GL_STREAM_DRAW);
     },
     write_bytes<256, 4>},
    {"a new store after an upload", mutable_texture, upload_column<0>, new_texture_store},
    {"a draw without blending after a clear", one_level, clear_texture, draw_into},
    {"two draws", one_level, draw_into, draw_into},
    {"one common byte", vertex_buffer, write_bytes<0, 129>, write_bytes<128, 128>},
    {"a mapping after an upload", vertex_buffer, write_bytes<>, write_through_mapping},
};

void draw_with_an_unused_block(GLuint buffer) {
    GL(glUseProgram)(make_program("layout(std140, binding = 0) uniform Paint { vec4 paint; };"));
    GL(glBindBufferBase)(GL_UNIFORM_BUFFER, 0, buffer);
    draw();
}

void draw_with_an_overridden_vertex_array(GLuint buffer) {
    GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
    fetch_vertices();
    draw_vertices(make_buffer());
}

void fetch_from_a_buffer_texture_beside(GLuint sampler) {
    glBindTexture(GL_TEXTURE_BUFFER, generated(glGenTextures));
    GL(glTexBuffer)(GL_TEXTURE_BUFFER, GL_RGBA8, make_buffer());
    GL(glBindSampler)(0, sampler);
    use_buffer_sampler();
    draw();
}

constexpr Race harmless_writes[] = {
    {"two columns", one_level, upload_column<0>, upload_column<1>},
    {"two levels", two_levels, upload_level<0>, upload_level<1>},
    {"two halves", vertex_buffer, write_bytes<0, 128>, write_bytes<128, 128>},
    {"a column that was not copied", one_level, copy_texel<0, 2>, upload_column<3>},
    {"the vertex after those drawn", vertex_buffer, draw_vertices, write_bytes<48, 16>},
    {"a draw whose result the program has seen", one_level, sample_and_read_back<false>, upload_level<0>},
    {"a block that no shader uses", vertex_buffer, write_bytes<>, draw_with_an_unused_block},
    {"a vertex array that attribute 0 overrides", vertex_buffer, write_bytes<>, draw_with_an_overridden_vertex_array},
    {"a sampler object, which a buffer texture ignores", [] { return generated(GL(glGenSamplers)); },
     [](GLuint sampler) { return GL(glSamplerParameteri)(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE); },
     fetch_from_a_buffer_texture_beside},
};

// The bystander's access is complete, which must not make that of the first context look so.
void race_past_a_bystander(void (*first)(GLuint), void (*last)(GLuint)) {
    const Renderer renderer;
    const GLuint texture = one_level();
    glFinish();
    Elsewhere early(renderer), bystander(renderer);
    early([&] { first(texture); });
    bystander([&] {
        first(texture);
        glFinish();
    });
    last(texture);
}

}  // namespace

FIRES(write_after_read, "write-after-read", "warning") { run_race(one_level, sample, upload_level<0>); }

FIRES(every_write_after_an_unflushed_read, "write-after-read", "warning", .profiles = core | es) {
    run_races(overwritten_reads);
}

FIRES(every_write_after_a_flushed_read, "write-after-read", "warning") { run_races(overwritten_reads, Between::flush); }

FIRES(every_write_after_a_read_and_a_switch, "write-after-read", "note") {
    run_races(overwritten_reads, Between::context_switch);
}

SILENT(every_write_after_an_awaited_read, "write-after-read", .profiles = core) {
    run_races(overwritten_reads, Between::fence);
}

FIRES(every_new_store_after_an_unflushed_read, "write-after-read", "warning") { run_races(replaced_stores); }
FIRES(every_new_store_after_a_flushed_read, "write-after-read", "note") { run_races(replaced_stores, Between::flush); }
SILENT(every_new_store_after_an_awaited_read, "write-after-read") { run_races(replaced_stores, Between::fence); }

FIRES(later_read_hides_no_read, "write-after-read", "warning") { race_past_a_bystander(sample, upload_level<0>); }

// Both contexts finish before the draw, but nothing says which upload stays.
FIRES(write_after_write, "write-after-write", "warning") {
    const Renderer renderer;
    const GLuint texture = one_level();
    glFinish();
    Elsewhere loader(renderer);
    upload();
    loader([&] {
        upload_level<0>(texture);
        glFinish();
    });
    glFinish();
    sample(texture);
}

FIRES(every_write_after_an_unflushed_write, "write-after-write", "warning") { run_races(overwritten_writes); }

FIRES(every_write_after_a_flushed_write, "write-after-write", "warning", .profiles = es) {
    run_races(overwritten_writes, Between::flush);
}

FIRES(every_write_after_a_write_and_a_switch, "write-after-write", "note") {
    run_races(overwritten_writes, Between::context_switch);
}

SILENT(every_write_after_an_awaited_write, "write-after-write") { run_races(overwritten_writes, Between::fence); }

SILENT(every_write_that_races_with_nothing, "write-after-write") { run_races(harmless_writes); }

FIRES(own_patch_hides_upload, "change-not-flushed", "error", .also = "warning:write-after-write") {
    run_race(one_level, upload_level<0>, [](GLuint texture) {
        upload_column<3>(texture);
        sample(texture);
    });
}

FIRES(later_write_hides_no_write, "change-not-flushed", "error", .also = "warning:write-after-write") {
    race_past_a_bystander(upload_level<0>, sample);
}

// test_object_findings.py reads which of the two writes the finding cites.
FIRES(patch_after_a_whole_upload, "change-not-flushed", "error") {
    const auto upload_and_patch = [](GLuint texture) {
        upload_level<0>(texture);
        GL(glTextureSubImage2D)(texture, 0, 3, 3, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
    };
    run_race(one_level, upload_and_patch, sample);
}

// One draw reads a texture that it has not bound again, and another whose upload is only flushed.
FIRES(two_textures_two_mistakes, "change-not-completed", "warning", .also = "warning:change-not-rebound") {
    const Renderer renderer;
    const GLuint flushed = one_level();
    use_sampler();
    GL(glActiveTexture)(GL_TEXTURE1);
    const GLuint finished = one_level();
    use_sampler();
    glFinish();
    Elsewhere loader(renderer);
    loader([&] {
        upload_level<0>(finished);
        glFinish();
        upload_level<0>(flushed);
        glFlush();
    });
    draw();
}

FIRES(es_pixels_after_a_switch, "change-not-completed", "warning", .profiles = es) {
    run_race(one_level, upload_level<0>, sample, Between::context_switch);
}

FIRES(es_vertices_after_a_switch, "change-not-completed", "note", .profiles = es) {
    run_race(vertex_buffer, write_bytes<>, draw_vertices, Between::context_switch);
}

FIRES(desktop_pixels_after_a_switch, "change-not-completed", "note", .profiles = core) {
    run_race(one_level, upload_level<0>, sample, Between::context_switch);
}

}  // namespace scenario::races
