// Turns steps into the GL calls of one context. Only the thread on which that context is current may use it.
#pragma once

#include <GLES3/gl32.h>

#include "tests/zink/program.hpp"

namespace zink {

// What the contexts share while they run one program.
struct SharedNames {
    std::array<GLuint, object_count> objects{};
    std::vector<GLsync> fences;
};

// Its programs and containers are its own, so that only a program's objects are ever handed over. They end with the
// share group.
class Renderer {
public:
    explicit Renderer(SharedNames& names);

    // The objects are complete when this returns. The last program's are left to end with the share group, because
    // zink 22.3 may still read a deleted texture or buffer that two contexts had bound.
    void create_objects(const Program& program);
    void perform(const Step& step);
    Images read_objects();

private:
    enum Point { texture_unit, draw_attachment, read_attachment, vertex_array, copy_source, copy_target, point_count };

    void bind(Point point, GLuint name, bool rebind);
    void bind_target(Point point, const Step& step) { bind(point, names_.objects[step.target], step.rebind); }
    void bind_source(Point point, const Step& step) { bind(point, names_.objects[step.source], step.rebind); }
    void upload(const Step& step);
    void give_new_store(const Step& step);
    void end_render_pass();
    void clear(const Step& step);
    void copy(const Step& step);
    void draw(const Step& step);
    Image read_texture(GLuint name);
    Image read_buffer(GLuint name);

    SharedNames& names_;
    GLuint texture_program_, vertex_program_;
    GLuint scratch_framebuffer_, draw_framebuffer_, read_framebuffer_;
    std::array<GLuint, point_count> bound_{};
};

}  // namespace zink
