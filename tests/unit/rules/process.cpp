#include "tests/unit/rules/process.hpp"

namespace sharecheck::test {
namespace {

template <class Value>
std::optional<Value> look_up(const std::map<Word, Value>& known, Word handle) {
    const auto found = known.find(handle);
    return found == known.end() ? std::nullopt : std::optional(found->second);
}

DcFacts window_dc(Word handle, Word format, bool software) {
    return {.window = WindowHandle{handle - 1},
            .common = true,
            .format = Config{.id = format, .rgba = true, .software = software}};
}

}  // namespace

std::string Findings::take() {
    std::string list;
    for (; taken_ < all_.size(); ++taken_)
        if (const Violation& each = all_[taken_]; each.count > 0)
            list.append(list.empty() ? "" : " ").append(name_of(each.severity)).append(":").append(each.rule);
    return list;
}

Ticket Findings::add(Finding finding) {
    all_.push_back(std::move(finding.violation));
    return {all_.size()};
}

std::optional<Config> Answers::config(Api, DisplayHandle, Word config) { return look_up(configs, config); }
std::optional<DcFacts> Answers::device_context(SurfaceHandle dc) { return look_up(dcs, dc.value); }
std::optional<XWindowFacts> Answers::x_window(DisplayHandle, WindowHandle window) {
    return look_up(x_windows, window.value);
}

void Pending::returns(Word result) { call_->finish(result, result ? DriverAnswer::accepted : DriverAnswer::rejected); }

Caller::Caller(Checker& checker, Api api, std::uint32_t id)
    : checker_(checker), api_(api), thread_(checker.start_thread(ThreadId{id}, gate_, id == 1)) {}

Function Caller::pick(Function wgl, Function glx, Function egl) const {
    return api_ == Api::wgl ? wgl : api_ == Api::glx ? glx : egl;
}

Pending Caller::call(Function function, Action action) {
    return Pending(
        std::make_unique<WindowCall>(checker_, thread_, 0, function, WindowMeaning{api_, std::move(action)}));
}

Pending Caller::create(Word target, Word share, const Attributes& attributes) {
    CreateContext create{.display = own_display(), .share = {share}, .attributes = attributes};
    (api_ == Api::wgl ? create.dc.handle.value : create.config) = target;
    return call(
        pick(Function::wglCreateContextAttribsARB, Function::glXCreateContextAttribsARB, Function::eglCreateContext),
        create);
}

Pending Caller::bind(Word context, Word draw, Word read) {
    return call(pick(Function::wglMakeCurrent, Function::glXMakeContextCurrent, Function::eglMakeCurrent),
                Bind{.display = own_display(), .draw = {{draw}}, .read = {{read}}, .context = {context}});
}

Pending Caller::destroy(Word context) {
    return call(pick(Function::wglDeleteContext, Function::glXDestroyContext, Function::eglDestroyContext),
                DestroyContext{own_display(), {context}});
}

Pending Caller::share_lists(Word source, Word target) {
    return call(Function::wglShareLists, ShareLists{{source}, {target}});
}

Pending Caller::copy(Word source, Word target, Word mask) {
    return call(Function::wglCopyContext, CopyContext{own_display(), {source}, {target}, mask});
}

Pending Caller::get_dc(Word window) { return call(Function::GetDC, ObtainDc{Surface::Origin::got, {window}}); }
Pending Caller::release_dc(Word dc) { return call(Function::ReleaseDC, FreeDc{{{dc}}, Surface::Origin::got}); }
Pending Caller::initialise() { return call(Function::eglInitialize, Initialize{display}); }
Pending Caller::terminate() { return call(Function::eglTerminate, Terminate{display}); }

Pending Caller::create_pbuffer(Word config) {
    return call(pick(Function::wglCreatePbufferARB, Function::glXCreatePbuffer, Function::eglCreatePbufferSurface),
                CreateSurface{SurfaceKind::pbuffer, own_display(), config});
}

Pending Caller::destroy_surface(Word surface) {
    return call(pick(Function::wglDestroyPbufferARB, Function::glXDestroyPbuffer, Function::eglDestroySurface),
                DestroySurface{own_display(), {surface}});
}

GlState* Caller::call_gl(Word pointer) {
    if (GlState* state = gate_) return state;
    return checker_.enter_closed_gate(thread_, 0, Function::glDrawArrays, pointer);
}

Process::Process(Api api, bool live)
    : facts(live),
      checker(findings, facts, RuleSet().set().reset(number(Rule::share_across_threads))),
      main(checker, api, 1),
      worker(checker, api, 2) {
    if (api != Api::egl) return;
    main.call(Function::eglGetDisplay, GetDisplay{}).returns(display.value);
    main.initialise().returns(accepted);
}

Wgl::Wgl() : Process(Api::wgl) {
    facts.dcs = {{dc, window_dc(dc, 1, false)},
                 {second_dc, window_dc(second_dc, 1, false)},
                 {other_format_dc, window_dc(other_format_dc, 2, false)},
                 {software_dc, window_dc(software_dc, 3, true)}};
    main.get_dc(window).returns(dc);
    main.create(dc).returns(first);
    main.create(dc).returns(second);
}

}  // namespace sharecheck::test
