// A call takes effect in the driver at some time between its before and its after, and another thread may act on
// that at once. No order of the phases may turn a legal program into an error, or hide a proven one.
#include <doctest/doctest.h>

#include "tests/unit/rules/process.hpp"

namespace sharecheck::test {
namespace {

// One target serves as a config and as a DC.
constexpr Word target = 0xC0, surface = 0x51, other_surface = 0x52;

struct Racing : Process {
    explicit Racing(Api api) : Process(api) {
        main.create(target).returns(first);
        main.create(target).returns(second);
        if (api == Api::wgl) return;
        main.create_pbuffer(target).returns(surface);
        main.create_pbuffer(target).returns(other_surface);
    }
};

template <class Test>
void on_each_api(Test test) {
    for (const Api api : {Api::wgl, Api::glx, Api::egl}) {
        INFO(std::string(name_of(api)));
        Racing process(api);
        test(process, process.main, process.worker);
    }
}

}  // namespace

TEST_CASE("a context and its surface are taken before their release has returned") {
    on_each_api([](Process& process, Caller& main, Caller& worker) {
        main.bind(first, surface).returns(accepted);
        GlState* state = main.call_gl();
        Pending release = main.release();
        worker.bind(first, surface).returns(accepted);
        release.returns(accepted);
        CHECK(worker.call_gl() == state);
        CHECK(process.found() == "");
        main.bind(first, other_surface).returns(refused);
        CHECK(process.found() == "error:context-current-elsewhere");
    });
}

TEST_CASE("two threads exchange their contexts in overlapping calls") {
    on_each_api([](Process& process, Caller& main, Caller& worker) {
        main.bind(first, surface).returns(accepted);
        worker.bind(second, other_surface).returns(accepted);
        GlState *one = main.call_gl(), *other = worker.call_gl();
        Pending release = main.release();
        Pending take_first = worker.bind(first, surface);
        release.returns(accepted);
        main.bind(second, other_surface).returns(accepted);
        take_first.returns(accepted);
        CHECK(main.call_gl() == other);
        CHECK(worker.call_gl() == one);
        CHECK(process.found() == "");
    });
}

TEST_CASE("a context is destroyed and its handle reused before its release has returned") {
    on_each_api([](Process& process, Caller& main, Caller& worker) {
        main.bind(first, surface).returns(accepted);
        Pending release = main.release();
        worker.destroy(first).returns(accepted);
        worker.create(target).returns(first);
        worker.bind(first, surface).returns(accepted);
        release.returns(accepted);
        CHECK(worker.call_gl());
        CHECK(process.found() == "");
    });
}

TEST_CASE("a context handle is reused before its destruction has returned") {
    on_each_api([](Process& process, Caller& main, Caller& worker) {
        Pending destroy = main.destroy(first);
        worker.create(target).returns(first);
        worker.bind(first, surface).returns(accepted);
        destroy.returns(accepted);
        CHECK(worker.call_gl());
        worker.release().returns(accepted);
        worker.destroy(first).returns(accepted);
        CHECK(process.found() == "");
    });
}

TEST_CASE("the share context is destroyed before the creation has returned") {
    on_each_api([](Process& process, Caller& main, Caller& worker) {
        Pending create = worker.create(target, first);
        main.destroy(first).returns(accepted);
        create.returns(third);
        worker.bind(third, surface).returns(accepted);
        CHECK(worker.call_gl());
        CHECK(process.found() == "");
    });
}

TEST_CASE("a context is destroyed before the bind that the driver accepted has returned") {
    on_each_api([](Process& process, Caller& main, Caller& worker) {
        Pending bind = worker.bind(first, surface);
        main.destroy(first).returns(accepted);
        bind.returns(accepted);
        worker.release().returns(accepted);
        CHECK(process.found() == "");
    });
}

TEST_CASE("of two binds of one context at once, the second to return is the error") {
    for (const Word answer : {refused, accepted})
        on_each_api([&](Process& process, Caller& main, Caller& worker) {
            Pending late = worker.bind(first, other_surface);
            main.bind(first, surface).returns(accepted);
            late.returns(answer);
            worker.call_gl();
            CHECK(process.found() == "error:context-current-elsewhere");
        });
}

TEST_CASE("two binds of one EGL surface at once") {
    Racing process(Api::egl);
    Pending late = process.worker.bind(second, surface);
    process.main.bind(first, surface).returns(accepted);
    late.returns(refused);
    CHECK(process.found() == "error:surface-current-elsewhere");
}

TEST_CASE("a release that the driver refuses leaves the context taken") {
    on_each_api([](Process& process, Caller& main, Caller& worker) {
        main.bind(first, surface).returns(accepted);
        process.facts.something_current = true;
        main.release().returns(refused);
        CHECK(main.call_gl());
        worker.bind(first, other_surface).returns(refused);
        CHECK(process.found() == "note:context-call-failed error:context-current-elsewhere");
    });
}

TEST_CASE("a surface handle is reused before its destruction has returned") {
    for (const Api api : {Api::glx, Api::egl}) {
        Racing process(api);
        Pending destroy = process.main.destroy_surface(surface);
        process.worker.create_pbuffer(target).returns(surface);
        destroy.returns(accepted);
        process.worker.bind(first, surface).returns(accepted);
        CHECK(process.found() == "");
    }
}

TEST_CASE("a display is initialised and used again before eglTerminate has returned") {
    Racing process(Api::egl);
    Caller& worker = process.worker;
    Pending terminate = process.main.terminate();
    worker.initialise().returns(accepted);
    worker.create(target).returns(third);
    worker.create_pbuffer(target).returns(0x53);
    worker.bind(third, 0x53).returns(accepted);
    terminate.returns(accepted);
    CHECK(worker.call_gl());
    CHECK(process.found() == "");
    worker.bind(first, 0x53).returns(refused);
    CHECK(process.found() == "error:context-invalid");
}

TEST_CASE("a display is used before another thread's eglInitialize has returned") {
    Process process(Api::egl);
    process.main.terminate().returns(accepted);
    Pending initialise = process.main.initialise();
    process.worker.create(target).returns(first);
    initialise.returns(accepted);
    CHECK(process.found() == "");
}

TEST_CASE_FIXTURE(Wgl, "a context is shared, copied into and its DC freed before its release has returned") {
    worker.bind(second, dc).returns(accepted);
    Pending release = worker.release();
    main.share_lists(first, second).returns(accepted);
    main.copy(first, second).returns(accepted);
    main.release_dc(dc).returns(accepted);
    release.returns(accepted);
    CHECK(found() == "");
}

TEST_CASE_FIXTURE(Wgl, "a common DC goes to another thread before ReleaseDC has returned") {
    Pending release = main.release_dc(dc);
    worker.get_dc(window).returns(dc);
    worker.bind(first, dc).returns(accepted);
    worker.release().returns(accepted);
    worker.release_dc(dc).returns(accepted);
    release.returns(accepted);
    CHECK(found() == "");
}

}  // namespace sharecheck::test
