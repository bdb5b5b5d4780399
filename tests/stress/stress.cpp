// 32 threads create, share, bind and destroy contexts and objects on surfaceless EGL: stress legal|illegal SEED ROUNDS
#include <EGL/egl.h>
#include <EGL/eglext.h>
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>

#include <array>
#include <atomic>
#include <cstdlib>
#include <deque>
#include <mutex>
#include <optional>
#include <random>
#include <string_view>
#include <thread>
#include <vector>

namespace {

EGLDisplay display;
EGLContext root;

template <class T>
class Mailbox {
public:
    void put(T item) {
        const std::lock_guard guard(lock_);
        items_.push_back(item);
    }
    std::optional<T> take() {
        const std::lock_guard guard(lock_);
        if (items_.empty()) return std::nullopt;
        const T item = items_.front();
        items_.pop_front();
        return item;
    }

private:
    std::mutex lock_;
    std::deque<T> items_;
};

struct Upload {
    GLuint texture;
    GLsync fence;  // Null after a glFinish.
};
Mailbox<Upload> uploads;
Mailbox<EGLContext> idle_contexts;

void make_current(EGLContext context) { eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context); }
EGLContext create_context(EGLContext share) { return eglCreateContext(display, EGL_NO_CONFIG_KHR, share, nullptr); }

void fill(GLuint texture) {
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
}

GLuint new_texture() {
    GLuint texture = 0;
    glGenTextures(1, &texture);
    fill(texture);
    return texture;
}

void draw_with(GLuint texture) {
    glBindTexture(GL_TEXTURE_2D, texture);
    glEnable(GL_TEXTURE_2D);
    glDrawArrays(GL_TRIANGLES, 0, 1);  // Too few vertices to rasterise, which llvmpipe cannot do on two threads.
}

void exchange_uploads(std::mt19937& random) {
    const GLuint texture = new_texture();
    GLsync fence = random() % 4 ? glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0) : nullptr;
    fence ? glFlush() : glFinish();
    glBindTexture(GL_TEXTURE_2D, 0);
    uploads.put({texture, fence});

    const std::optional<Upload> taken = uploads.take();
    if (!taken) return;
    if (taken->fence && random() % 2)
        glWaitSync(taken->fence, 0, GL_TIMEOUT_IGNORED);
    else if (taken->fence)
        glClientWaitSync(taken->fence, 0, GL_TIMEOUT_IGNORED);
    glDeleteSync(taken->fence);
    draw_with(taken->texture);
    glDeleteTextures(1, &taken->texture);
}

void legal_round(std::mt19937& random) {
    const bool alone = random() % 4 == 0;
    EGLContext context = alone ? create_context(EGL_NO_CONTEXT) : idle_contexts.take().value_or(EGL_NO_CONTEXT);
    if (!context) context = create_context(root);
    make_current(context);
    for (int step = 0; step < 8; ++step) alone ? draw_with(new_texture()) : exchange_uploads(random);
    const auto ending = alone ? random() % 2 : random() % 4;
    if (ending == 0) eglDestroyContext(display, context);  // EGL defers it.
    make_current(EGL_NO_CONTEXT);
    if (ending == 1) eglDestroyContext(display, context);
    if (ending > 1) idle_contexts.put(context);
}

// Handles and names go from thread to thread with no order at all.
void illegal_round(std::mt19937& random) {
    constexpr auto relaxed = std::memory_order_relaxed;
    static std::array<std::atomic<EGLContext>, 24> contexts;
    static std::array<std::atomic<GLuint>, 16> textures;
    static std::array<std::atomic<GLsync>, 8> fences;
    for (int step = 0; step < 32; ++step) {
        std::atomic<EGLContext>& context = contexts[random() % contexts.size()];
        std::atomic<GLsync>& fence = fences[random() % fences.size()];
        std::atomic<GLuint>& place = textures[random() % textures.size()];
        const GLuint texture = place.load(relaxed);
        switch (random() % 12) {
            case 0:
                eglDestroyContext(display,
                                  context.exchange(create_context(random() % 4 ? root : EGL_NO_CONTEXT), relaxed));
                break;
            case 1:
                if (random() % 4 == 0) eglDestroyContext(display, context.load(relaxed));
                break;
            case 2:
            case 3: make_current(context.load(relaxed)); break;
            case 4: place.store(new_texture(), relaxed); break;
            case 5: fill(texture); break;
            case 6: glDeleteTextures(1, &texture); break;
            case 7: glDeleteSync(fence.exchange(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0), relaxed)); break;
            case 8: glClientWaitSync(fence.load(relaxed), 0, 1); break;
            case 9: glFlush(); break;
            default: draw_with(texture);
        }
    }
}

}  // namespace

int main(int count, char** arguments) {
    if (count != 4) return 2;
    const auto round = std::string_view(arguments[1]) == "legal" ? legal_round : illegal_round;
    const int seed = std::atoi(arguments[2]), rounds = std::atoi(arguments[3]);
    display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
    eglInitialize(display, nullptr, nullptr);
    eglBindAPI(EGL_OPENGL_API);
    root = create_context(EGL_NO_CONTEXT);
    if (!root) return 3;

    std::array<std::jthread, 32> threads;
    for (std::size_t index = 0; index < threads.size(); ++index)
        threads[index] = std::jthread([=] {
            std::mt19937 random(seed * std::size_t{100} + index);
            eglBindAPI(EGL_OPENGL_API);
            for (int done = 0; done < rounds; ++done) round(random);
        });
}
