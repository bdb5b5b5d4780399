// Calls `probe` from the kinds of function that are hard to symbolise. It is linked with no library, and never run.

// Work after each call keeps it from becoming a jump.
volatile int calls;

extern "C" [[gnu::noinline]] void probe() { calls = 0; }

namespace scene {
namespace {

[[gnu::always_inline]] inline void upload() {
    probe();  // in upload
    calls = 1;
}

}  // namespace

struct Viewer {
    [[gnu::noinline]] void attach(int count);
};

void Viewer::attach(int count) {
    upload();  // in attach
    calls = count;
}

}  // namespace scene

[[gnu::noinline]] static void clear(int count) {
    probe();  // in clear
    calls = count;
}

extern "C" void start() {
    scene::Viewer().attach(calls);
    clear(calls);
    []() __attribute__((noinline)) {
        probe();  // in lambda
        calls = 2;
    }
    ();
}
