// What we did not see, or cannot ask, yields no error.
#include <doctest/doctest.h>

#include "tests/unit/rules/process.hpp"

namespace sharecheck::test {

TEST_CASE("a capture that starts mid-life uses handles that it never created") {
    for (const Api api : {Api::wgl, Api::glx, Api::egl}) {
        Process process(api, false);
        process.facts.something_current.reset();
        process.main.call_gl();
        process.main.bind(first, 0x51).returns(accepted);
        process.worker.create(0xC0, first, {{0x31B3, 1}}).returns(second);
        process.main.destroy(third).returns(accepted);
        CHECK_MESSAGE(process.found().find("error") == std::string::npos, std::string(name_of(api)));
    }
}

TEST_CASE("a capture cannot tell whether a failed wglMakeCurrent kept the old context") {
    Process process(Api::wgl, false);
    process.main.create(dc).returns(first);
    process.main.bind(first, dc).returns(accepted);
    process.main.bind(first, 0xBAD).returns(refused);
    process.main.call_gl();
    process.worker.bind(first, dc).returns(accepted);
    CHECK(process.found() == "note:context-call-failed");
}

TEST_CASE("once calls have gone past the layer, only a refusal proves that a context is taken") {
    for (const Word answer : {accepted, refused}) {
        Process process(Api::glx);
        process.main.create(0xC0).returns(first);
        process.main.bind(first, 0x51).returns(accepted);
        process.checker.missed_calls("a plugin went past the layer");
        process.worker.bind(first, 0x51).returns(answer);
        CHECK(process.found() == (answer ? "" : "error:context-current-elsewhere"));
    }
}

TEST_CASE("a window of the context's own visual fits, though the visual describes another config") {
    const Config deep{.id = 0xC0, .bits = {8, 8, 8, 8, 24, 8}, .visual = 0x21};
    const Config shallow{.id = 0x21, .bits = {8, 8, 8, 8, 16, 8}, .visual = 0x21};
    Process process(Api::glx);
    process.facts.configs[0xC0] = deep;
    process.facts.x_windows[0x51] = {true, shallow};
    process.facts.x_windows[0x52] = {true, Config{.id = 0x22, .bits = shallow.bits, .visual = 0x22}};
    process.main.create(0xC0).returns(first);
    process.main.bind(first, 0x51).returns(accepted);
    CHECK(process.found() == "");
    process.main.bind(first, 0x52).returns(accepted);
    CHECK(process.found() == "error:bind-format-mismatch");
}

TEST_CASE("a window of another X connection may only have the same id as an EGL surface's") {
    constexpr DisplayHandle on_x11{0xD1};
    for (const Word connection : {0xAA, 0xBB}) {
        Process process(Api::egl);
        Caller& main = process.main;
        main.call(Function::eglGetDisplay, GetDisplay{.native = 0xAA}).returns(on_x11.value);
        main.call(Function::eglInitialize, Initialize{on_x11}).returns(accepted);
        main.call(Function::eglCreateContext, CreateContext{.display = on_x11, .config = 0xC0}).returns(first);
        main.call(Function::eglCreateWindowSurface,
                  CreateSurface{.display = on_x11, .config = 0xC0, .window = {window}})
            .returns(0x51);
        Caller xlib(process.checker, Api::glx, 3);
        xlib.call(Function::XDestroyWindow, DestroyNativeWindow{{connection}, {window}}).returns(accepted);
        main.call(Function::eglMakeCurrent, Bind{on_x11, {{0x51}}, {{0x51}}, {first}}).returns(accepted);
        CHECK(process.found() == (connection == 0xAA ? "error:native-window-gone" : ""));
    }
}

TEST_CASE("an EGL library that is not libglvnd may have a context beside GLX's") {
    Process process(Api::glx);
    process.main.create(0xC0).returns(first);
    process.main.bind(first, 0x51).returns(accepted);
    Thread& thread = process.checker.model.threads.at(ThreadId{1});
    const auto call_egl = [&](Function function, Action action, Word result) {
        WindowCall(process.checker, thread, 0, function, {Api::egl, std::move(action)})
            .finish(result, DriverAnswer::accepted);
    };
    call_egl(Function::eglInitialize, Initialize{display}, accepted);
    call_egl(Function::eglCreateContext, CreateContext{.display = display, .config = 0xC0}, second);
    call_egl(Function::eglMakeCurrent, Bind{.display = display, .context = {second}}, accepted);
    CHECK(process.found() == "");
    CHECK(process.checker.model.has_missed_calls.get());
}

}  // namespace sharecheck::test
