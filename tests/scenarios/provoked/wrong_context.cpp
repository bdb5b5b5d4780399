// Work in the wrong context, which equal names would hide. test_distinct_names.py looks for the marked lines.
#include "tests/scenarios/provoked/distinct.hpp"

namespace scenario {
namespace {

// A window drops its model outside painting.
void drop_model(bool switches) {
    const Renderer edited;
    const GLuint model = make_buffer();  // generated: model
    const Renderer painted;
    const GLuint other_model = make_buffer();
    release();
    enter(painted);  // current: painted
    if (switches) enter(edited);
    GL(glDeleteBuffers)(1, &model);  // guilty: drop
    enter(painted);
    GL(glBindBuffer)(GL_ARRAY_BUFFER, other_model);
    require_no_gl_error();
}

void add_client_window(bool switches_first) {
    const Renderer first_output, second_output;
    make_texture();
    enter(first_output);  // current: first output
    if (switches_first) enter(second_output);
    const GLuint client = generated(glGenTextures);  // generated: client
    enter(second_output);                            // current: second output
    fill_texture(client);
}

// The editors of two instances of a plugin. The host calls their timers on its one thread.
struct Editor {
    Renderer window;
    GLuint knob = make_texture(), label = make_list();

    void paint() const {
        glBindTexture(GL_TEXTURE_2D, knob);  // guilty: knob
        glCallList(label);
        swap(window.surface);
    }
};

void run_two_plugins(bool binds_before_painting) {
    const Editor editors[2];
    for (int tick = 0; tick < 3; ++tick)
        for (const Editor& editor : editors) {
            if (binds_before_painting) enter(editor.window);
            editor.paint();
        }
}

enum class Cache { kept, cleared, checked };

void reopen_window(Cache policy, int times) {
    GLuint texture = 0, program = 0, list = 0;
    for (int run = 0; run < times; ++run) {
        const Renderer window;
        // A later window has more of its own, so that the old names are valid in it by chance.
        for (int made = 0; made < (run ? 2 : 1); ++made) {
            make_texture();
            make_program();
            if (profile == compatibility) make_list();
        }
        if (!texture || (policy == Cache::checked && !glIsTexture(texture))) texture = make_texture();
        if (!program || (policy == Cache::checked && !GL(glIsProgram)(program))) program = make_program();
        if (profile == compatibility && (!list || (policy == Cache::checked && !glIsList(list)))) list = make_list();
        if (run == 0 || run == times - 1) {
            glBindTexture(GL_TEXTURE_2D, texture);  // guilty: cache
            GL(glUseProgram)(program);
            if (list) glCallList(list);
        }
        close_window(window);
        if (policy == Cache::cleared) texture = program = list = 0;
    }
}

struct Containers {
    GLuint framebuffer = generated(GL(glGenFramebuffers)), arrays = generated(GL(glGenVertexArrays));
    GLuint pipeline = generated(GL(glGenProgramPipelines)), feedback = generated(GL(glGenTransformFeedbacks));
    GLuint query = generated(GL(glGenQueries));

    void use() const {
        GL(glBindFramebuffer)(GL_FRAMEBUFFER, framebuffer);
        GL(glBindVertexArray)(arrays);
        GL(glBindProgramPipeline)(pipeline);
        GL(glBindTransformFeedback)(GL_TRANSFORM_FEEDBACK, feedback);
        GL(glBeginQuery)(GL_ANY_SAMPLES_PASSED, query);
    }
    void free() const {
        GL(glDeleteFramebuffers)(1, &framebuffer);
        GL(glDeleteVertexArrays)(1, &arrays);
        GL(glDeleteProgramPipelines)(1, &pipeline);
        GL(glDeleteTransformFeedbacks)(1, &feedback);
        GL(glDeleteQueries)(1, &query);
    }
    static void plant() {
        for (const char* kind : {"framebuffer", "vertex array", "pipeline", "feedback", "query"}) planted(kind);
    }
};

struct Shareable {
    GLuint texture = make_texture(), buffer = make_buffer(), renderbuffer = make_renderbuffer();
    GLuint sampler = generated(GL(glGenSamplers));
    GLuint shader = make_shader(GL_VERTEX_SHADER, "void main() {}"), program = make_program();
    GLsync fence = flushed_fence();

    void use() const {
        glBindTexture(GL_TEXTURE_2D, texture);
        GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
        GL(glBindRenderbuffer)(GL_RENDERBUFFER, renderbuffer);
        GL(glBindSampler)(0, sampler);
        GL(glCompileShader)(shader);
        GL(glUseProgram)(program);
        wait_on_server(fence);
    }
    void free() const {
        glDeleteTextures(1, &texture);
        GL(glDeleteBuffers)(1, &buffer);
        GL(glDeleteRenderbuffers)(1, &renderbuffer);
        GL(glDeleteSamplers)(1, &sampler);
        GL(glDeleteShader)(shader);
        GL(glDeleteProgram)(program);
        GL(glDeleteSync)(fence);
    }
    static void plant() {
        for (const char* kind : {"texture", "buffer", "renderbuffer", "sampler", "shader", "program", "sync"})
            planted(kind);
    }
};

// Both contexts make the same objects, and the second then works on the first's.
template <class Objects>
void mix_up(void (Objects::*work)() const, bool share) {
    const Renderer first;
    const Objects theirs;
    glFinish();
    const Renderer second({.share = share ? first.context : nullptr});
    [[maybe_unused]] const Objects ours;
    (theirs.*work)();
    Objects::plant();
}

}  // namespace

FIRES(model_dropped_in_the_other_window, wrong_group, "error", .profiles = all_profiles,
      .environment = distinct_names) {
    drop_model(false);
}

SILENT(model_dropped_in_its_window, wrong_group, .profiles = all_profiles, .environment = distinct_names) {
    drop_model(true);
}

FIRES(name_generated_before_the_switch, wrong_group, "error", .profiles = all_profiles, .environment = distinct_names) {
    add_client_window(false);
}

SILENT(name_generated_after_the_switch, wrong_group, .profiles = all_profiles, .environment = distinct_names) {
    add_client_window(true);
}

// Without the option this is silent, and each editor may show the other's knobs.
FIRES(plugin_paints_in_the_other_editor, wrong_group, "error", .apis = wgl | glx, .environment = distinct_names) {
    run_two_plugins(false);
}

SILENT(plugins_bind_before_painting, wrong_group, .environment = distinct_names) { run_two_plugins(true); }

FIRES(cache_keeps_old_names, "object-use-after-delete", "error", .profiles = all_profiles,
      .environment = distinct_names) {
    reopen_window(Cache::kept, 2);
}

FIRES(cache_keeps_names_through_many_contexts, "object-use-after-delete", "error", .environment = distinct_names) {
    reopen_window(Cache::kept, 8);
}

SILENT(cache_is_cleared, "object-use-after-delete", .environment = distinct_names) { reopen_window(Cache::cleared, 2); }

// The names that were passed over must not look alive.
SILENT(cache_asks_whether_names_live, "object-use-after-delete", .environment = distinct_names) {
    reopen_window(Cache::checked, 3);
}

FIRES(cache_frees_old_names, "object-use-after-delete", "error", .environment = distinct_names) {
    const Renderer window;
    const GLuint cached = make_texture();
    close_window(window);
    const Renderer reopened;
    make_texture();
    glDeleteTextures(1, &cached);
}

FIRES(every_kind_used_by_a_twin, wrong_group, "error", .profiles = all_profiles, .environment = distinct_names) {
    mix_up(&Shareable::use, false);
}

FIRES(every_kind_deleted_by_a_twin, wrong_group, "error", .profiles = all_profiles, .environment = distinct_names) {
    mix_up(&Shareable::free, false);
}

SILENT(shared_objects_deleted_twice_by_a_sibling, wrong_group, .environment = distinct_names) {
    const Renderer first;
    const Shareable objects;
    glFinish();
    const Renderer second({.share = first.context});
    objects.use();
    objects.free();
    glDeleteTextures(1, &objects.texture);
}

FIRES(every_container_used_by_a_twin, "container-wrong-context", "error", .profiles = all_profiles,
      .environment = distinct_names) {
    mix_up(&Containers::use, true);
}

FIRES(every_container_deleted_by_a_twin, "container-wrong-context", "error", .profiles = all_profiles,
      .environment = distinct_names) {
    mix_up(&Containers::free, true);
}

SILENT(ext_framebuffer_moves_between_siblings, "container-wrong-context", .environment = distinct_names) {
    const Renderer first;
    const GLuint bound = generated(GL(glGenFramebuffersEXT)), never_bound = generated(GL(glGenFramebuffersEXT));
    const Renderer second({.share = first.context});
    GL(glBindFramebufferEXT)(GL_FRAMEBUFFER, bound);
    GL(glDeleteFramebuffers)(1, &bound);
    GL(glDeleteFramebuffers)(1, &bound);
    close_window(first);
    enter(second);
    GL(glDeleteFramebuffersEXT)(1, &never_bound);
}

FIRES(every_list_call_in_a_twin, wrong_group, "error", .environment = distinct_names) {
    const Renderer first;
    const GLuint base = glGenLists(96);
    const Renderer second;
    glGenLists(96);
    glCallList(base + 5);
    glDeleteLists(base, 96);
    compile_list(base + 6, [] {});
    for (const char* call : {"call", "deletion", "definition"}) planted(call);
}

FIRES(name_that_its_owner_has_deleted, wrong_group, "error", .environment = distinct_names) {
    const Renderer first;
    const GLuint texture = make_texture();
    glDeleteTextures(1, &texture);
    const Renderer second;
    fill_texture(texture);
}

FIRES(foreign_name_beside_chosen_numbers, wrong_group, "error", .environment = distinct_names) {
    const Renderer first;
    const GLuint texture = make_texture();
    const Renderer second;
    fill_texture(7);
    fill_texture(5000);
    fill_texture(texture);
}

SILENT(numbers_chosen_beside_generated_ones, wrong_group, .also = "note:delete-foreign-name",
       .environment = distinct_names) {
    const Renderer generating;
    GLuint textures[1500];
    glGenTextures(1500, textures);
    glGenLists(256);
    glGenLists(256);
    const Renderer choosing;
    for (const GLuint round : {2000, 1024, 777}) fill_texture(round);
    for (GLuint texture = 1; texture < 1900; texture += 3) fill_texture(texture);
    for (GLuint texture = 1; texture < 2200; ++texture) glDeleteTextures(1, &texture);
    for (const GLuint base : {0, 1000})
        for (GLuint list = base + 1; list < base + 256; ++list) compile_list(list, [] {});
    require_no_gl_error();
}

}  // namespace scenario
