// Spells each step as GLX and GL calls. The first argument of `gl` and `glx` is the call's result.
#include "tests/property/product.hpp"

#include <set>

#include "tests/property/stand_in_layer.hpp"

namespace property {
namespace {

class Player : public calls::StandInLayer {
public:
    Player() {
        move_to(0, SIZE_MAX);
        make_current(0);
        for (int object = 0; object < object_count; ++object) create(object);
        gl<glFinish>(0);
    }

    void play(std::size_t index, const Step& step) {
        move_to(step.thread, index);
        const int sync = step.fence + 1;
        switch (step.action) {
            case Action::make_current: return make_current(step.context);
            case Action::attach: return attach(step.target.object);
            case Action::rebind: return rebind(step.target.object, step.spelling);
            case Action::new_store: return new_store(step.target, step.by_name);
            case Action::upload: return upload(step.target, step.by_name, memory);
            case Action::clear: return clear(step);
            case Action::masked_clear:
            case Action::render:
            case Action::blend: return render_to(step);
            case Action::map: return map(step.target, step.by_name);
            case Action::copy: return copy(step);
            case Action::unpack: return unpack(step);
            case Action::draw_arrays:
            case Action::draw_elements: return draw_vertices(step);
            case Action::sample: return sample(step.source.object);
            case Action::read_back: return read_back(step.source, step.by_name);
            case Action::flush: return gl<glFlush>(0);
            case Action::finish: return gl<glFinish>(0);
            case Action::fence: return gl<glFenceSync>(sync, 0, 0);
            case Action::server_wait: return gl<glWaitSync>(0, sync, 0, -1);
            case Action::client_wait: return gl<glClientWaitSync>(satisfied, sync, 0, 1000);
            case Action::poll:
                if (step.spelling % 2) return gl<glClientWaitSync>(satisfied, sync, 0, 0);
                return gl<glGetSynciv>(0, sync, sync_status, 1, 0, &signalled);
        }
    }

private:
    using enum sharecheck::Function;

    static constexpr int texture0 = 0x84C0, texture_2d = 0x0DE1, min_filter = 0x2801, linear = 0x2601,
                         base_level = 0x813C, max_level = 0x813D, rgba = 0x1908, rgba8 = 0x8058, red = 0x1903,
                         r8 = 0x8229, unsigned_byte = 0x1401, float_type = 0x1406;
    static constexpr int array_buffer = 0x8892, copy_read_buffer = 0x8F36, copy_write_buffer = 0x8F37,
                         unpack_buffer = 0x88EC, uniform_buffer = 0x8A11, dynamic_draw = 0x88E8, map_write_bit = 2,
                         coordinates = 0x8078;
    static constexpr int framebuffer = 0x8D40, colour_attachment = 0x8CE0, colour_bit = 0x4000, scissor_test = 0x0C11,
                         blending = 0x0BE2, points = 0;
    static constexpr int rgba_type = 0x8014, satisfied = 0x911C, sync_status = 0x9114, signalled = 0x9119;
    static constexpr int spare_unit = 7;
    static constexpr int memory = 0x10000;  // Stands for an address in the program, which the rules do not follow.

    static int name(const Part& part) { return part.object + 1; }
    // Each buffer has a binding point to itself.
    static int point(const Part& buffer) { return buffer.object == 1 ? copy_read_buffer : copy_write_buffer; }

    // A context is created when it is first needed, so most of them join a group that has been in use.
    void make_current(int context) {
        const int handle = context + 1;
        if (contexts_.insert(handle).second) {
            glx<glXCreateNewContext>(handle, 1, rgba_type, newest_, true);
            newest_ = handle;
        }
        glx<glXMakeCurrent>(true, 100 + handle, handle);
    }

    void create(int object) {
        attach(object);
        if (!is_texture(object)) return new_store(whole(object, 0), false);
        for (int level = 0; level < level_count; ++level) new_store(whole(object, level), false);
        gl<glTexParameteri>(0, texture_2d, max_level, level_count - 1);
        if (has_mipmap_filter(object)) return gl<glTexParameteri>(0, texture_2d, base_level, 1);
        gl<glTexParameteri>(0, texture_2d, min_filter, linear);
    }

    // Each object has a texture unit to itself: a texture is bound there, and a buffer holds its coordinates.
    void select(int unit) {
        gl<glActiveTexture>(0, texture0 + unit);
        gl<glClientActiveTexture>(0, texture0 + unit);
    }

    void attach(int object) {
        select(object);
        if (is_texture(object)) return gl<glBindTexture>(0, texture_2d, object + 1);
        gl<glBindBuffer>(0, point({object}), object + 1);
        gl<glBindBuffer>(0, array_buffer, object + 1);
        gl<glTexCoordPointer>(0, 1, float_type, 0, 0);
    }

    void rebind(int object, int spelling) {
        if (spelling % 2) return attach(object);
        if (is_texture(object)) return gl<glBindTextureUnit>(0, spare_unit, object + 1);
        gl<glBindBuffer>(0, uniform_buffer, object + 1);
    }

    void new_store(const Part& to, bool by_name) {
        select(to.object);
        if (!is_texture(to.object))
            return by_name ? gl<glNamedBufferData>(0, name(to), to.width, memory, dynamic_draw)
                           : gl<glBufferData>(0, point(to), to.width, memory, dynamic_draw);
        if (by_name)
            return gl<glTextureImage2DEXT>(0, name(to), texture_2d, to.level, rgba8, to.width, to.height, 0, rgba,
                                           unsigned_byte, memory);
        gl<glTexImage2D>(0, texture_2d, to.level, rgba8, to.width, to.height, 0, rgba, unsigned_byte, memory);
    }

    void upload(const Part& to, bool by_name, int data) {
        select(to.object);
        if (!is_texture(to.object))
            return by_name ? gl<glNamedBufferSubData>(0, name(to), to.x, to.width, data)
                           : gl<glBufferSubData>(0, point(to), to.x, to.width, data);
        if (by_name)
            return gl<glTextureSubImage2D>(0, name(to), to.level, to.x, to.y, to.width, to.height, rgba, unsigned_byte,
                                           data);
        gl<glTexSubImage2D>(0, texture_2d, to.level, to.x, to.y, to.width, to.height, rgba, unsigned_byte, data);
    }

    void clear(const Step& step) {
        const Part& to = step.target;
        if (!is_texture(to.object))
            return gl<glClearNamedBufferSubData>(0, name(to), r8, to.x, to.width, red, unsigned_byte, memory);
        if (step.spelling % 3) return render_to(step);
        gl<glClearTexSubImage>(0, name(to), to.level, to.x, to.y, 0, to.width, to.height, 1, rgba, unsigned_byte,
                               memory);
    }

    void render_to(const Step& step) {
        const Part& to = step.target;
        const std::uint32_t container = step.context + 1;
        gl<glGenFramebuffers>(0, 1, &container);
        gl<glBindFramebuffer>(0, framebuffer, container);
        gl<glFramebufferTexture2D>(0, framebuffer, colour_attachment, texture_2d, name(to), to.level);
        if (step.action == Action::clear || step.action == Action::masked_clear) {
            gl<glEnable>(0, scissor_test);
            gl<glScissor>(0, to.x, to.y, to.width, to.height);
            gl<glColorMask>(0, true, true, true, step.action == Action::clear);
            gl<glClear>(0, colour_bit);
            gl<glColorMask>(0, true, true, true, true);
            gl<glDisable>(0, scissor_test);
        } else {
            if (step.action == Action::blend) gl<glEnable>(0, blending);
            gl<glViewport>(0, to.x, to.y, to.width, to.height);
            gl<glDrawArrays>(0, points, 0, 1);
            gl<glDisable>(0, blending);
        }
        gl<glDeleteFramebuffers>(0, 1, &container);
    }

    void map(const Part& to, bool by_name) {
        by_name ? gl<glMapNamedBufferRange>(memory, name(to), to.x, to.width, map_write_bit)
                : gl<glMapBufferRange>(memory, point(to), to.x, to.width, map_write_bit);
        by_name ? gl<glUnmapNamedBuffer>(true, name(to)) : gl<glUnmapBuffer>(true, point(to));
    }

    void copy(const Step& step) {
        const Part &from = step.source, &to = step.target;
        if (is_texture(to.object))
            return gl<glCopyImageSubData>(0, name(from), texture_2d, from.level, from.x, from.y, 0, name(to),
                                          texture_2d, to.level, to.x, to.y, 0, to.width, to.height, 1);
        if (step.by_name) return gl<glCopyNamedBufferSubData>(0, name(from), name(to), from.x, to.x, to.width);
        gl<glCopyBufferSubData>(0, point(from), point(to), from.x, to.x, to.width);
    }

    void unpack(const Step& step) {
        gl<glBindBuffer>(0, unpack_buffer, name(step.source));
        upload(step.target, step.by_name, step.source.x);
        gl<glBindBuffer>(0, unpack_buffer, 0);
    }

    // In this draw and the next, the other objects stay bound, and unused.
    void draw_vertices(const Step& step) {
        const int first = step.source.x / vertex_size, count = step.source.width / vertex_size;
        select(step.source.object);
        gl<glEnable>(0, texture_2d);
        gl<glEnableClientState>(0, coordinates);
        if (step.action == Action::draw_arrays)
            gl<glDrawArrays>(0, points, first, count);
        else if (step.spelling % 2)
            gl<glDrawRangeElements>(0, points, first, first + count - 1, 3, unsigned_byte, memory);
        else
            gl<glDrawRangeElementsBaseVertex>(0, points, 0, count - 1, 3, unsigned_byte, memory, first);
        gl<glDisableClientState>(0, coordinates);
        gl<glDisable>(0, texture_2d);
    }

    void sample(int texture) {
        select(texture);
        gl<glEnable>(0, texture_2d);
        gl<glDrawArrays>(0, points, 0, 1);
        gl<glDisable>(0, texture_2d);
    }

    void read_back(const Part& from, bool by_name) {
        if (is_texture(from.object))
            return gl<glGetTextureSubImage>(0, name(from), from.level, from.x, from.y, 0, from.width, from.height, 1,
                                            rgba, unsigned_byte, from.width * from.height * texel_size, memory);
        by_name ? gl<glGetNamedBufferSubData>(0, name(from), from.x, from.width, memory)
                : gl<glGetBufferSubData>(0, point(from), from.x, from.width, memory);
    }

    std::set<int> contexts_;
    int newest_ = 0;
};

}  // namespace

std::vector<Reported> ask_product(const Program& program) {
    Player player;
    for (std::size_t index = 0; index < program.size(); ++index) player.play(index, program[index]);
    return player.findings();
}

}  // namespace property
