// Each way to change an object. A sibling then reads it, with and without a glFinish between.
#include "tests/scenarios/objects/props.hpp"

namespace scenario {
namespace {

struct Write {
    const char* name;
    unsigned profiles;
    void (*run)(GLuint object);  // The object is bound to GL_TEXTURE_2D or GL_ARRAY_BUFFER.
    GLint level = 0;             // One that it changes.
};

void read_from_own_texture(GLuint target) {
    make_framebuffer(make_texture(), GL_READ_FRAMEBUFFER);
    glBindTexture(GL_TEXTURE_2D, target);
}

constexpr GLfloat black[4] = {};

void attach_as_second_draw_buffer(GLuint texture) {
    constexpr GLenum both[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1};
    make_framebuffer(make_texture());
    GL(glFramebufferTexture2D)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_TEXTURE_2D, texture, 0);
    GL(glDrawBuffers)(2, both);
}

constexpr Write texture_writes[] = {
    {"upload", all_profiles, [](GLuint) { upload(); }},
    {"mipmaps", all_profiles, [](GLuint) { return GL(glGenerateMipmap)(GL_TEXTURE_2D); }, 1},
    {"copy from a framebuffer", all_profiles,
     [](GLuint texture) {
         read_from_own_texture(texture);
         glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 4, 4);
     }},
    {"image copy", all_profiles,
     [](GLuint texture) {
         GL(glCopyImageSubData)(make_texture(), GL_TEXTURE_2D, 0, 0, 0, 0, texture, GL_TEXTURE_2D, 0, 0, 0, 0, 4, 4, 1);
     }},
    {"clear of an attachment", all_profiles,
     [](GLuint texture) {
         make_framebuffer(texture);
         glClear(GL_COLOR_BUFFER_BIT);
     }},
    {"clear of the second draw buffer", all_profiles,
     [](GLuint texture) {
         attach_as_second_draw_buffer(texture);
         GL(glClearBufferfv)(GL_COLOR, 1, black);
     }},
    {"clear after a mask was lifted", all_profiles,
     [](GLuint texture) {
         attach_as_second_draw_buffer(texture);
         GL(glColorMaski)(1, GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
         GL(glColorMaski)(1, GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
         glClear(GL_COLOR_BUFFER_BIT);
     }},
    {"blit", all_profiles,
     [](GLuint texture) {
         read_from_own_texture(texture);
         make_framebuffer(texture, GL_DRAW_FRAMEBUFFER);
         GL(glBlitFramebuffer)(0, 0, 4, 4, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
     }},
    {"DSA upload", desktop,
     [](GLuint texture) {
         return GL(glTextureSubImage2D)(texture, 0, 0, 0, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
     }},
    {"texture clear", desktop,
     [](GLuint texture) { return GL(glClearTexImage)(texture, 0, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes); }},
    {"EXT DSA upload", compatibility,
     [](GLuint texture) {
         GL(glTextureSubImage2DEXT)(texture, GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
     }},
    {"EXT mipmaps", compatibility, [](GLuint) { return GL(glGenerateMipmapEXT)(GL_TEXTURE_2D); }, 1},
};

void capture_vertices(GLuint buffer) {
    const GLuint program = make_program();
    const char* position = "gl_Position";
    GL(glTransformFeedbackVaryings)(program, 1, &position, GL_INTERLEAVED_ATTRIBS);
    GL(glLinkProgram)(program);
    GL(glUseProgram)(program);
    GL(glBindBufferBase)(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    GL(glBeginTransformFeedback)(GL_TRIANGLES);
    draw();
    GL(glEndTransformFeedback)();
}

constexpr Write buffer_writes[] = {
    {"new store", all_profiles,
     [](GLuint) { return GL(glBufferData)(GL_ARRAY_BUFFER, 256, some_bytes, GL_STATIC_DRAW); }},
    {"buffer copy", all_profiles,
     [](GLuint) {
         make_buffer(GL_COPY_READ_BUFFER);
         GL(glCopyBufferSubData)(GL_COPY_READ_BUFFER, GL_ARRAY_BUFFER, 0, 0, 16);
     }},
    {"pixel pack", all_profiles,
     [](GLuint buffer) {
         read_from_own_texture(0);
         GL(glBindBuffer)(GL_PIXEL_PACK_BUFFER, buffer);
         glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
     }},
    {"query result", desktop,
     [](GLuint buffer) {
         const GLuint query = generated(GL(glGenQueries));
         GL(glQueryCounter)(query, GL_TIMESTAMP);
         GL(glBindBuffer)(GL_QUERY_BUFFER, buffer);
         GL(glGetQueryObjectuiv)(query, GL_QUERY_RESULT, nullptr);
     }},
    {"DSA", desktop, [](GLuint buffer) { return GL(glNamedBufferSubData)(buffer, 0, 4, some_bytes); }},
    {"ARB spelling", compatibility, [](GLuint) { return GL(glBufferSubDataARB)(GL_ARRAY_BUFFER, 0, 4, some_bytes); }},
};

void store_to_image(GLuint texture) {
    const GLuint program = make_compute_program("layout(rgba8, binding = 1) writeonly uniform image2D canvas;",
                                                "imageStore(canvas, ivec2(0), vec4(1))");
    GL(glUseProgram)(program);
    GL(glBindImageTexture)(1, texture, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
    GL(glDispatchCompute)(1, 1, 1);
}

void dispatch_on(GLenum target, GLuint buffer, const char* declarations, const char* statement) {
    GL(glUseProgram)(make_compute_program(declarations, statement));
    GL(glBindBufferBase)(target, 0, buffer);
    GL(glDispatchCompute)(1, 1, 1);
}

// What these write within their range is up to the geometry, the shader or the program.
constexpr Write possible_texture_writes[] = {
    {"draw to an attachment", all_profiles,
     [](GLuint texture) {
         make_framebuffer(texture);
         GL(glUseProgram)(make_program());
         draw();
     }},
    {"image store", all_profiles, store_to_image},
};

constexpr Write possible_buffer_writes[] = {
    {"mapping", all_profiles,
     [](GLuint) {
         REQUIRE(GL(glMapBufferRange)(GL_ARRAY_BUFFER, 0, 16, GL_MAP_WRITE_BIT));
         GL(glUnmapBuffer)(GL_ARRAY_BUFFER);
     }},
    {"explicit flush of a mapping", all_profiles,
     [](GLuint) {
         REQUIRE(GL(glMapBufferRange)(GL_ARRAY_BUFFER, 0, 16, GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT));
         GL(glFlushMappedBufferRange)(GL_ARRAY_BUFFER, 0, 16);
         GL(glUnmapBuffer)(GL_ARRAY_BUFFER);
     }},
    {"transform feedback", all_profiles, capture_vertices},
};

constexpr Write buffer_stores[] = {
    {"storage block", all_profiles,
     [](GLuint buffer) {
         dispatch_on(GL_SHADER_STORAGE_BUFFER, buffer, "layout(binding = 0) buffer Sums { float sum; };", "sum += 1.");
     }},
    {"atomic counter", all_profiles,
     [](GLuint buffer) {
         dispatch_on(GL_ATOMIC_COUNTER_BUFFER, buffer, "layout(binding = 0) uniform atomic_uint hits;",
                     "atomicCounterIncrement(hits)");
     }},
};

// Its reads are copies, whose proof needs no driver.
struct Writing {
    void hand_over(const Write& write, GLenum target) {
        if (!(write.profiles & profile)) return;
        const bool is_texture = target == GL_TEXTURE_2D;
        const GLuint object = is_texture ? make_texture() : make_buffer();
        const GLuint copy = is_texture ? make_texture() : make_buffer(GL_COPY_WRITE_BUFFER);
        const auto bind_object = [&] { (is_texture ? glBindTexture : GL(glBindBuffer))(target, object); };
        glFinish();
        loader([&] {
            bind_object();
            write.run(object);
            if (finish) glFinish();
        });
        bind_object();
        if (is_texture)
            GL(glCopyImageSubData)(object, target, write.level, 0, 0, 0, copy, target, 0, 0, 0, 0, 2, 2, 1);
        else
            GL(glCopyBufferSubData)(target, GL_COPY_WRITE_BUFFER, 0, 0, 16);
        require_no_gl_error();
        if (!finish) planted(write.name);
    }

    void transfers() {
        for (const Write& write : texture_writes) hand_over(write, GL_TEXTURE_2D);
        for (const Write& write : buffer_writes) hand_over(write, GL_ARRAY_BUFFER);
    }

    void possible_writes() {
        for (const Write& write : possible_texture_writes) hand_over(write, GL_TEXTURE_2D);
        for (const Write& write : possible_buffer_writes) hand_over(write, GL_ARRAY_BUFFER);
    }

    void stores() {
        for (const Write& write : buffer_stores) hand_over(write, GL_ARRAY_BUFFER);
    }

    const bool finish;
    const Renderer renderer{};
    Elsewhere loader{renderer};
};

}  // namespace

FIRES(every_write_unflushed, "change-not-flushed", "error", .profiles = all_profiles) {
    Writing{.finish = false}.transfers();
}

FIRES(every_possible_write_unflushed, "change-not-flushed", "warning", .profiles = all_profiles) {
    Writing{.finish = false}.possible_writes();
}

FIRES(every_store_unflushed, "change-not-flushed", "error", .profiles = core | es, .live_only = needs_driver_proof) {
    Writing{.finish = false}.stores();
}

SILENT(every_write_finished, "change-not-flushed", .profiles = all_profiles) {
    Writing writing{.finish = true};
    writing.transfers();
    writing.possible_writes();
    writing.stores();
}

FIRES(link_unflushed, "change-not-flushed", "error", .profiles = core) {
    const Renderer renderer;
    Elsewhere loader(renderer);
    GLuint program = 0;
    loader([&] {
        program = make_program();
        GL(glLinkProgram)(program);  // This time its status is not read.
    });
    GL(glUseProgram)(program);
    draw();
}

FIRES(store_that_may_be_compiled_out, "change-not-flushed", "warning", .profiles = core) {
    Writing{.finish = false}.hand_over({"conditional store", core,
                                        [](GLuint buffer) {
                                            dispatch_on(GL_SHADER_STORAGE_BUFFER, buffer,
                                                        "layout(binding = 0) buffer Sums { float sum; };",
                                                        "\n#ifndef GL_EXT_no_driver_has_this\nsum = 1.\n#endif\n");
                                        }},
                                       GL_ARRAY_BUFFER);
}

FIRES(one_of_two_counter_buffers, "change-not-flushed", "warning", .profiles = core) {
    const auto count_in_the_other = [](GLuint buffer) {
        GL(glBindBufferBase)(GL_ATOMIC_COUNTER_BUFFER, 1, make_buffer());
        dispatch_on(GL_ATOMIC_COUNTER_BUFFER, buffer,
                    "layout(binding = 0) uniform atomic_uint limit; layout(binding = 1) uniform atomic_uint hits;",
                    "if (atomicCounter(limit) > 0u) atomicCounterIncrement(hits)");
    };
    Writing{.finish = false}.hand_over({"the other counter", core, count_in_the_other}, GL_ARRAY_BUFFER);
}

FIRES(new_store_filled_in_parts, "change-not-flushed", "error") {
    const auto refill = [](GLuint) {
        GL(glBufferData)(GL_ARRAY_BUFFER, 256, nullptr, GL_STATIC_DRAW);
        GL(glBufferSubData)(GL_ARRAY_BUFFER, 128, 4, some_bytes);
    };
    Writing{.finish = false}.hand_over({"new store", all_profiles, refill}, GL_ARRAY_BUFFER);
}

FIRES(read_back_is_a_flush, "change-not-completed", "warning", .profiles = all_profiles) {
    const auto render_and_read = [](GLuint texture) {
        GLubyte pixel[4];
        make_framebuffer(texture);
        glClear(GL_COLOR_BUFFER_BIT);
        glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    };
    Writing{.finish = false}.hand_over({"clear", all_profiles, render_and_read}, GL_TEXTURE_2D);
}

FIRES(store_before_the_sibling_exists, "change-not-flushed", "error", .profiles = core,
      .live_only = needs_driver_proof) {
    const Renderer renderer;
    const GLuint buffer = make_buffer();
    dispatch_on(GL_SHADER_STORAGE_BUFFER, make_buffer(), "layout(binding = 0) buffer Sums { float sum; };", "sum = 1.");
    glFinish();
    GLint program = 0;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    GL(glShaderStorageBlockBinding)(static_cast<GLuint>(program), 0, 3);
    GL(glBindBufferBase)(GL_SHADER_STORAGE_BUFFER, 3, buffer);
    GL(glDispatchCompute)(1, 1, 1);
    float sums[4];
    Elsewhere{renderer}([&] { return GL(glGetNamedBufferSubData)(buffer, 0, sizeof sums, sums); });
}

SILENT(calls_that_write_nothing, "change-not-flushed", .profiles = core) {
    const Renderer renderer;
    const GLuint texture = make_texture(), buffer = make_buffer();
    fetch_vertices();
    sample_unit_0();
    glFinish();
    Elsewhere reader(renderer);
    reader([&] {
        attach_as_second_draw_buffer(texture);
        GL(glClearBufferfv)(GL_COLOR, 0, black);
        GL(glColorMaski)(1, GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
        glClear(GL_COLOR_BUFFER_BIT);
        make_framebuffer(texture);
        glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
        glClear(GL_COLOR_BUFFER_BIT);
        REQUIRE(GL(glMapNamedBuffer)(buffer, GL_READ_ONLY));
        GL(glUnmapNamedBuffer)(buffer);
        make_buffer(GL_SHADER_STORAGE_BUFFER);
        dispatch_on(GL_SHADER_STORAGE_BUFFER, buffer, "layout(binding = 0) buffer Sums { float sum; }; shared float f;",
                    "f = sum");
        GL(glUseProgram)(make_compute_program("layout(binding = 0) buffer Sums { float sum; };", "sum = 1."));
        GL(glDispatchCompute)(0, 1, 1);
    });
    draw();
}

}  // namespace scenario
