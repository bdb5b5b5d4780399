// Which names --distinct-names hands out, and what it leaves in the driver. Each fails by a REQUIRE.
#include <algorithm>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "tests/scenarios/provoked/distinct.hpp"

namespace scenario {
namespace {

class SeenNames {
public:
    void add(const std::string& kind, std::uintptr_t name) { REQUIRE(name && names_[kind].insert(name).second); }

    template <class Generate, class... Target>
    void add_some(const std::string& kind, Generate generate, Target... target) {
        GLuint names[3] = {};
        generate(target..., 3, names);
        for (const GLuint name : names) add(kind, name);
    }

private:
    std::map<std::string, std::set<std::uintptr_t>> names_;
};

void generate_every_kind(SeenNames& seen) {
    seen.add_some("texture", glGenTextures);
    seen.add_some("buffer", GL(glGenBuffers));
    seen.add_some("renderbuffer", GL(glGenRenderbuffers));
    seen.add_some("sampler", GL(glGenSamplers));
    seen.add_some("framebuffer", GL(glGenFramebuffers));
    seen.add_some("vertex array", GL(glGenVertexArrays));
    seen.add_some("pipeline", GL(glGenProgramPipelines));
    seen.add_some("feedback", GL(glGenTransformFeedbacks));
    seen.add_some("query", GL(glGenQueries));
    seen.add("program", GL(glCreateProgram)());
    seen.add("program", GL(glCreateShader)(GL_FRAGMENT_SHADER));
    const char* source = profile == es ? "#version 320 es\nvoid main() {}" : "#version 430\nvoid main() {}";
    seen.add("program", GL(glCreateShaderProgramv)(GL_FRAGMENT_SHADER, 1, &source));
    GLsync fence = make_fence();
    seen.add("sync", reinterpret_cast<std::uintptr_t>(fence));
    GL(glDeleteSync)(fence);
    if (profile != es) {
        seen.add_some("texture", GL(glCreateTextures), GL_TEXTURE_3D);
        seen.add_some("buffer", GL(glCreateBuffers));
        seen.add_some("query", GL(glCreateQueries), GL_SAMPLES_PASSED);
        seen.add_some("vertex array", GL(glCreateVertexArrays));
    }
    if (profile == compatibility) {
        for (const GLuint range : {1, 40})
            for (GLuint first = glGenLists(static_cast<GLsizei>(range)), list = first; list < first + range; ++list)
                seen.add("list", list);
        seen.add_some("assembly program", GL(glGenProgramsARB));
        seen.add_some("buffer", GL(glGenBuffersARB));
        seen.add("program", GL(glCreateProgramObjectARB)());
    }
    require_no_gl_error();
}

// Samplers are alive as soon as they are generated, so the driver shows how many it holds.
std::ptrdiff_t samplers_in_driver() {
    const auto is_sampler = GL(glIsSampler);
    std::ptrdiff_t count = 0;
    for (GLuint name = 1; name < 12'000; ++name) count += is_sampler(name);
    return count;
}

// The last of enough calls for the layer to have taken names ahead, where it does that.
GLuint after_a_few(
    const std::function<GLuint()>& generate, const std::function<void(GLuint)>& free = [](GLuint) {}) {
    for (int call = 0; call < 3; ++call) free(generate());
    return generate();
}

GLuint new_sampler() { return generated(GL(glGenSamplers)); }
GLuint new_list() { return glGenLists(1); }

void APIENTRY count_error(GLenum, GLenum type, GLuint, GLenum, GLsizei, const GLchar*, const void* count) {
    *static_cast<int*>(const_cast<void*>(count)) += type == GL_DEBUG_TYPE_ERROR;
}

}  // namespace

SILENT(no_two_contexts_get_one_name, wrong_group, .profiles = all_profiles, .environment = distinct_names) {
    SeenNames seen;
    const Renderer first, sibling({.share = first.context}), stranger;
    for (int round = 0; round < 3; ++round)
        for (const Renderer* each : {&first, &sibling, &stranger}) {
            enter(*each);
            generate_every_kind(seen);
        }
    close_window(stranger);
    const Renderer reopened;
    generate_every_kind(seen);
}

SILENT(deleted_names_do_not_come_back_soon, wrong_group, .environment = distinct_names) {
    SeenNames seen;
    const Renderer renderer;
    for (int round = 0; round < 2000; ++round) {
        const GLuint texture = generated(glGenTextures), list = glGenLists(1), program = GL(glCreateProgram)();
        seen.add("texture", texture);
        seen.add("list", list);
        seen.add("program", program);
        glDeleteTextures(1, &texture);
        glDeleteLists(list, 1);
        GL(glDeleteProgram)(program);
    }
    require_no_gl_error();
}

SILENT(threads_that_generate_at_once, wrong_group, .environment = distinct_names) {
    Elsewhere contexts[2];
    std::vector<GLuint> names[2];
    const auto generate = [&](int index) {
        contexts[index](
            [&] { std::generate_n(std::back_inserter(names[index]), 2000, [] { return generated(glGenTextures); }); });
    };
    std::thread other(generate, 1);
    generate(0);
    other.join();
    SeenNames seen;
    for (const auto& each : names)
        for (const GLuint name : each) seen.add("texture", name);
}

SILENT(many_groups_hold_few_names, wrong_group, .environment = distinct_names) {
    constexpr std::ptrdiff_t groups = 24, each = 200;
    SeenNames seen;
    for (int group = 0; group < groups; ++group) {
        const Renderer renderer;
        for (int made = 0; made < each; ++made) seen.add("sampler", new_sampler());
    }
    const std::ptrdiff_t held = samplers_in_driver();
    REQUIRE(held >= each && held < 2 * each);
}

SILENT(emptied_context_can_share_lists, "share-target-not-empty", .apis = wgl, .environment = distinct_names) {
    const Renderer source;
    new_sampler();
    const Renderer target;
    const auto free_sampler = [](GLuint sampler) { GL(glDeleteSamplers)(1, &sampler); };
    const auto free_list = [](GLuint list) { glDeleteLists(list, 1); };
    free_sampler(after_a_few(new_sampler, free_sampler));
    free_list(after_a_few(new_list, free_list));
    release();
    enter(target);
    REQUIRE(samplers_in_driver() == 0);
    for (GLuint list = 1; list < 2000; ++list) REQUIRE(!glIsList(list));
}

// A driver may have been asked for the next few names already.
SILENT(names_that_follow_are_chosen_or_deleted, wrong_group, .environment = distinct_names) {
    const Renderer renderer;
    const GLuint texture = after_a_few([] { return generated(glGenTextures); });
    const GLuint list = after_a_few(new_list), sampler = after_a_few(new_sampler);
    fill_texture(texture + 1);
    REQUIRE(generated(glGenTextures) != texture + 1);
    glDeleteLists(list + 1, 100);
    REQUIRE(glIsList(glGenLists(1)));
    const GLuint next = sampler + 1;
    GL(glDeleteSamplers)(1, &next);
    REQUIRE(GL(glIsSampler)(generated(GL(glGenSamplers))));
}

// More than a driver that reuses names is made to hold. The program must get its names all the same.
SILENT(every_low_number_is_chosen, wrong_group, .apis = egl, .environment = distinct_names) {
    const Renderer first;
    for (GLuint buffer = 1; buffer < 100'000; buffer += 50) GL(glDeleteBuffers)(1, &buffer);
    const GLuint buffer = make_buffer();
    REQUIRE(GL(glIsBuffer)(buffer) && make_buffer() != buffer);
    const Renderer second;
    const GLuint other = make_buffer();
    for (int times = 0; times < 2; ++times) GL(glDeleteBuffers)(1, &other);
    require_no_gl_error();
}

SILENT(refused_calls_fail_once, wrong_group, .environment = distinct_names) {
    const Renderer renderer({.debug = true});
    generated(glGenTextures);
    int errors = 0;
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    GL(glDebugMessageCallback)(count_error, &errors);
    const auto fails_once = [&](GLenum error) { return glGetError() == error && std::exchange(errors, 0) == 1; };
    GLuint name = 77;
    glGenTextures(-1, &name);
    REQUIRE(fails_once(GL_INVALID_VALUE));
    GL(glCreateTextures)(GL_RED, 1, &name);
    REQUIRE(fails_once(GL_INVALID_ENUM));
    REQUIRE(GL(glCreateShader)(GL_RED) == 0 && fails_once(GL_INVALID_ENUM));
    REQUIRE(glGenLists(-1) == 0 && fails_once(GL_INVALID_VALUE));
    glBegin(GL_POINTS);
    glGenTextures(1, &name);
    glEnd();
    REQUIRE(fails_once(GL_INVALID_OPERATION));
    glGenTextures(0, &name);
    REQUIRE(name == 77 && glGenLists(0) == 0 && errors == 0);
    // An error that the program has yet to read.
    glEnable(GL_RED);
    generated(GL(glGenBuffers));
    REQUIRE(fails_once(GL_INVALID_ENUM));
    GL(glDebugMessageCallback)(nullptr, nullptr);
}

}  // namespace scenario
