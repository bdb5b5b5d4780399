// What needs a second WGL implementation, which tests/fake_driver stands in for.
#include "tests/scenarios/wgl.hpp"

namespace scenario {
namespace {

class SecondDriver {
public:
    SecondDriver() {
        REQUIRE(library_);
        HDC dc = dc_of(create_surface());
        REQUIRE(exported(wglMakeCurrent, "wglMakeCurrent")(dc, exported(wglCreateContext, "wglCreateContext")(dc)));
    }
    void release() const { exported(wglMakeCurrent, "wglMakeCurrent")(nullptr, nullptr); }

    template <class Function>
    Function* fetch(const char* name) const {
        return reinterpret_cast<Function*>(
            reinterpret_cast<void*>(exported(wglGetProcAddress, "wglGetProcAddress")(name)));
    }

private:
    template <class Function>
    Function* exported(Function*, const char* name) const {
        return reinterpret_cast<Function*>(reinterpret_cast<void*>(GetProcAddress(library_, name)));
    }

    HMODULE library_ = LoadLibraryW(L"second_opengl32.dll");
};

void clear_after_asking_for_reset() {
    const SecondDriver driver;
    driver.fetch<decltype(glGetGraphicsResetStatus)>("glGetGraphicsResetStatus")();
    driver.fetch<decltype(glClear)>("glClear")(GL_COLOR_BUFFER_BIT);
}

void call_after_second_driver(bool fetch_again) {
    const SecondDriver driver;
    const auto set_equation = driver.fetch<decltype(glBlendEquation)>("glBlendEquation");
    driver.release();
    REQUIRE(bind(create_context(), create_surface()));
    (fetch_again ? GL(glBlendEquation) : set_equation)(GL_FUNC_ADD);
}

}  // namespace

FIRES(pointer_of_other_driver, "proc-wrong-context", "warning", .fake_driver = true) {
    call_after_second_driver(false);
}

SILENT(pointer_fetched_for_each_driver, "proc-wrong-context", .fake_driver = true) { call_after_second_driver(true); }

FIRES(clear_after_reset, "use-after-reset", "warning", .environment = "FAKE_DRIVER_RESET=1", .fake_driver = true) {
    clear_after_asking_for_reset();
}

SILENT(clear_after_no_reset, "use-after-reset", .fake_driver = true) { clear_after_asking_for_reset(); }

}  // namespace scenario
