// WGL's rules on binding and deleting contexts, and on DCs.
#include <doctest/doctest.h>

#include "tests/unit/rules/process.hpp"

namespace sharecheck::test {
namespace {

Pending fetch_pointer(Caller& caller) {
    return caller.call(Function::wglGetProcAddress,
                       UseCurrent{.effect = UseCurrent::fetch_pointer, .needs_context = true});
}

void destroy_window(Wgl& process) {
    process.main.call(Function::DestroyWindow, DestroyNativeWindow{.window = {window}}).returns(accepted);
    process.facts.dead_window = {window};
    process.facts.dcs[dc] = {.valid = false};
}

}  // namespace

TEST_CASE_FIXTURE(Wgl, "a context survives its deletion by another thread") {
    worker.bind(first, dc).returns(accepted);
    main.destroy(first).returns(refused);
    CHECK(found() == "error:destroy-current-elsewhere");
    CHECK(findings.last().message == "context #1 is deleted by thread 1 while it is current on thread 2");
    CHECK(worker.call_gl());
    worker.release().returns(accepted);
    main.destroy(first).returns(accepted);
    CHECK(found() == "");
}

TEST_CASE_FIXTURE(Wgl, "deleting one's own current context releases it") {
    main.bind(first, dc).returns(accepted);
    main.destroy(first).returns(accepted);
    CHECK(found() == "note:destroy-while-current");
    main.call_gl();
    CHECK(found() == "error:call-without-context");
}

TEST_CASE_FIXTURE(Wgl, "the forms of release and clean-up that fail harmlessly") {
    main.release().returns(refused);
    main.destroy(0).returns(refused);
    main.bind(first, dc).returns(accepted);
    main.bind(0, 0xBAD).returns(accepted);
    CHECK(found() == "");
}

TEST_CASE_FIXTURE(Wgl, "after a failed bind the driver says whether the old context is kept") {
    main.bind(first, dc).returns(accepted);
    facts.something_current = true;
    main.bind(second, dc).returns(refused);
    CHECK(main.call_gl());
    facts.something_current = false;
    main.bind(second, dc).returns(refused);
    worker.bind(first, dc).returns(accepted);
    CHECK(found() == "note:context-call-failed note:context-call-failed");
}

TEST_CASE_FIXTURE(Wgl, "the draw DC needs the context's format, and the read DC only its pixel type") {
    main.bind(first, second_dc, other_format_dc).returns(accepted);
    CHECK(found() == "");
    main.bind(first, other_format_dc).returns(refused);
    CHECK(found() == "error:bind-format-mismatch");
    facts.dcs[other_format_dc].format = Config{.id = 2, .rgba = false};
    main.bind(first, dc, other_format_dc).returns(refused);
    CHECK(found() == "error:bind-format-mismatch");
    main.bind(first, software_dc).returns(refused);
    CHECK(found() == "error:bind-device-mismatch");
}

TEST_CASE_FIXTURE(Wgl, "a pbuffer has the format that it was created with, whatever its DC says") {
    constexpr Word pbuffer = 0x900, pbuffer_dc = 0x901;
    facts.dcs[pbuffer_dc] = {.window = WindowHandle{}, .format = Config{.id = 1}};
    main.create(other_format_dc).returns(third);
    main.create_pbuffer(2).returns(pbuffer);
    main.call(Function::wglGetPbufferDCARB, ObtainDc{.pbuffer = {pbuffer}}).returns(pbuffer_dc);
    main.bind(third, pbuffer_dc).returns(accepted);
    main.destroy_surface(pbuffer).returns(accepted);
    main.release().returns(accepted);
    CHECK(found() == "");
    main.bind(third, pbuffer_dc).returns(refused);
    CHECK(found() == "error:surface-invalid");
}

TEST_CASE_FIXTURE(Wgl, "binding with no DC is a warning from 3.0 and an error before") {
    main.bind(first, dc).returns(accepted);
    facts.driver = DriverFacts{{2, 1}, Profile::compatibility, "first driver", false};
    main.bind(second, dc).returns(accepted);
    main.bind(first, 0).returns(refused);
    CHECK(found() == "warning:bind-surfaceless-unsupported");
    main.bind(second, 0).returns(refused);
    CHECK(found() == "error:bind-surfaceless-unsupported");
}

TEST_CASE_FIXTURE(Wgl, "after DestroyWindow a context may be released and deleted, but not bound") {
    main.bind(first, dc).returns(accepted);
    destroy_window(*this);
    main.release().returns(accepted);
    main.destroy(first).returns(accepted);
    CHECK(found() == "");
    main.bind(second, dc).returns(refused);
    CHECK(found() == "error:native-window-gone");
}

TEST_CASE_FIXTURE(Wgl, "a window keeps its first pixel format") {
    main.call(Function::SetPixelFormat, SetFormat{{{dc}}, 1}).returns(accepted);
    CHECK(found() == "");
    main.call(Function::SetPixelFormat, SetFormat{{{dc}}, 2}).returns(refused);
    CHECK(found() == "error:pixel-format-changed");
}

TEST_CASE_FIXTURE(Wgl, "releasing the common DC of a current context is one mistake") {
    main.bind(first, dc).returns(accepted);
    main.release_dc(dc).returns(accepted);
    facts.dcs[dc] = {.valid = false};
    main.call(Function::SwapBuffers, Swap{.surface = {{dc}}}).returns(refused);
    CHECK(found() == "error:dc-released-while-current");
}

TEST_CASE_FIXTURE(Wgl, "ReleaseDC does nothing to a private DC") {
    facts.dcs[dc].common = false;
    main.bind(first, dc).returns(accepted);
    worker.release_dc(dc).returns(accepted);
    main.bind(second, dc).returns(accepted);
    CHECK(found() == "");
}

TEST_CASE_FIXTURE(Wgl, "the DC that created a context may be freed, but not bound afterwards") {
    main.release_dc(dc).returns(accepted);
    facts.dcs[dc] = {.valid = false};
    main.bind(first, second_dc).returns(accepted);
    CHECK(found() == "");
    main.bind(first, dc).returns(refused);
    CHECK(found() == "error:surface-invalid");
}

TEST_CASE_FIXTURE(Wgl, "ReleaseDC on another thread, or for a created DC") {
    worker.release_dc(dc).returns(accepted);
    CHECK(found() == "warning:dc-release-misuse");
    facts.dcs[0xA01] = {.window = WindowHandle{}, .format = Config{.id = 1}};
    main.call(Function::CreateCompatibleDC, ObtainDc{Surface::Origin::created}).returns(0xA01);
    main.create(0xA01).returns(third);
    main.release_dc(0xA01).returns(refused);
    CHECK(found() == "warning:dc-release-misuse");
}

TEST_CASE_FIXTURE(Wgl, "a common DC and a context that are never freed") {
    main.destroy(first).returns(accepted);
    checker.end_process();
    CHECK(found() == "note:context-leak note:dc-leak");
}

TEST_CASE_FIXTURE(Wgl, "the DC may be freed before or after its context") {
    main.destroy(first).returns(accepted);
    main.release_dc(dc).returns(accepted);
    main.destroy(second).returns(accepted);
    checker.end_process();
    CHECK(found() == "");
}

TEST_CASE_FIXTURE(Wgl, "wglGetProcAddress needs a context") {
    fetch_pointer(main).returns(refused);
    CHECK(found() == "warning:helper-without-context");
    main.bind(first, dc).returns(accepted);
    fetch_pointer(main).returns(refused);
    CHECK(found() == "");
}

TEST_CASE_FIXTURE(Wgl, "a pointer outlives its context, and holds for every context of its driver") {
    constexpr Word pointer = 0xF00;
    main.bind(first, dc).returns(accepted);
    fetch_pointer(main).returns(pointer);
    main.create(other_format_dc).returns(third);
    main.bind(third, other_format_dc).returns(accepted);
    main.destroy(first).returns(accepted);
    main.call_gl(pointer);
    CHECK(found() == "");
    facts.driver = DriverFacts{{4, 5}, Profile::compatibility, "second driver", true};
    main.bind(second, dc).returns(accepted);
    main.call_gl(pointer);
    CHECK(found() == "warning:proc-wrong-context");
    fetch_pointer(main).returns(pointer);
    main.call_gl(pointer);
    CHECK(found() == "");
}

TEST_CASE_FIXTURE(Wgl, "the warning about an abandoned context hides no error") {
    worker.bind(first, dc).returns(accepted);
    worker.end();
    CHECK(found() == "note:thread-exit-with-context");
    main.bind(first, other_format_dc).returns(refused);
    CHECK(found() == "warning:thread-exit-with-context error:bind-format-mismatch");
}

}  // namespace sharecheck::test
