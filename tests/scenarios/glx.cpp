#include "tests/scenarios/glx.hpp"

#include <sys/resource.h>

#include "tests/scenarios/attributes.hpp"

namespace scenario {

const Api api = glx;
Display* display;
int x_errors;

void open() {
    XInitThreads();
    display = XOpenDisplay(nullptr);
    REQUIRE(display);
    XSetErrorHandler([](Display*, XErrorEvent*) { return ++x_errors; });
}

GLXFBConfig config_for(Format format, int screen) {
    const int depth = format == Format::usual ? 24 : 16;
    const int wanted[] = {
        GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT | GLX_WINDOW_BIT, GLX_DOUBLEBUFFER, True, GLX_DEPTH_SIZE, depth, None};
    int count = 0;
    GLXFBConfig* configs = glXChooseFBConfig(display, screen, wanted, &count);
    GLXFBConfig found = nullptr;
    for (int index = 0, bits = 0; index < count && !found; ++index)
        if (glXGetFBConfigAttrib(display, configs[index], GLX_DEPTH_SIZE, &bits) == Success && bits == depth)
            found = configs[index];
    XFree(configs);
    REQUIRE(found);
    return found;
}

// Debian 12's Xvfb answers an indirect context's queries with whatever its memory held. At the first bind, Mesa asks
// for the number of texture units and fills an array of that length, which can take gigabytes and minutes.
// When that allocation fails, the bind succeeds at once.
GLXContext create_indirect(GLXContext share, int screen) {
    constexpr rlim_t gibibyte = 1 << 30;
    const rlimit limit{gibibyte, gibibyte};
    REQUIRE(setrlimit(RLIMIT_DATA, &limit) == 0);
    return glXCreateNewContext(display, config_for(Format::usual, screen), GLX_RGBA_TYPE, share, False);
}

Surface create_surface(Format format) {
    const int size[] = {GLX_PBUFFER_WIDTH, 16, GLX_PBUFFER_HEIGHT, 16, None};
    return glXCreatePbuffer(display, config_for(format), size);
}

void destroy_surface(Surface surface) { glXDestroyPbuffer(display, surface); }

Context create_context(const Request& request) {
    const auto share = static_cast<GLXContext>(request.share);
    const std::vector<int> list = arb_attributes(request);
    if (list.empty()) return glXCreateNewContext(display, config_for(request.format), GLX_RGBA_TYPE, share, True);
    const auto create =
        reinterpret_cast<PFNGLXCREATECONTEXTATTRIBSARBPROC>(find_function("glXCreateContextAttribsARB"));
    return create(display, config_for(request.format), share, True, list.data());
}

bool bind(Context context, Surface surface) {
    return glXMakeContextCurrent(display, surface, surface, static_cast<GLXContext>(context));
}
bool release() { return bind(nullptr, None); }
void destroy_context(Context context) { glXDestroyContext(display, static_cast<GLXContext>(context)); }
void swap(Surface surface) { glXSwapBuffers(display, surface); }
void* find_function(const char* name) {
    return reinterpret_cast<void*>(glXGetProcAddressARB(reinterpret_cast<const GLubyte*>(name)));
}

}  // namespace scenario
