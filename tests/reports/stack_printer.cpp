// Prints its own return addresses, one stack per line, from the kinds of function that are hard to symbolise.
#include <dlfcn.h>
#include <execinfo.h>
#include <link.h>

#include <cstdio>
#include <thread>

[[gnu::noinline]] void print_stack() {
    void* addresses[32];
    const int count = backtrace(addresses, 32);
    for (int index = 1; index < count; ++index) {
        Dl_info info;
        link_map* module = nullptr;
        if (!dladdr1(addresses[index], &info, reinterpret_cast<void**>(&module), RTLD_DL_LINKMAP)) continue;
        std::printf("%s\t%zu\t", info.dli_fname, reinterpret_cast<std::size_t>(addresses[index]) - 1 - module->l_addr);
    }
    std::puts("");
}

// Work after each call keeps it from becoming a jump.
volatile int calls;

namespace scene {
namespace {

[[gnu::always_inline]] inline void upload() {
    print_stack();  // in upload
    calls = 1;
}

}  // namespace

struct Viewer {
    [[gnu::noinline]] void attach(int count) {
        upload();  // in attach
        calls = count;
    }
};

}  // namespace scene

int main(int count, char**) {
    scene::Viewer().attach(count);  // in main
    std::thread([] {
        print_stack();  // in lambda
        calls = 2;
    }).join();
}
