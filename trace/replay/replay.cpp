#include "trace/replay/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "rules/contexts/sharing.hpp"
#include "trace/replay/findings.hpp"
#include "trace/replay/footprint.hpp"
#include "trace/replay/recorded_facts.hpp"
#include "trace/replay/roles.hpp"
#include "trace/replay/trimming.hpp"

namespace sharecheck::trace {
namespace {

using Known = sharecheck::Function;

struct PendingWindowCall {
    PendingWindowCall(const Call& call, Checker& checker, Thread& thread, Known function, WindowMeaning meaning)
        : number(call.number), checked(checker, thread, Whereabouts::pack(call), function, std::move(meaning)) {}

    std::uint64_t number;
    WindowCall checked;
    bool implies_earlier_life = false;  // If the driver does not refuse it.
};

struct RecordedThread {
    Gate gate;
    Thread* thread = nullptr;
    std::uint64_t last_call = 0;
    Known last_function = no_function;
    std::unique_ptr<PendingWindowCall> window_call;
    // The array buffer while the tracer has it unbound, and the context whose life keeps the reference valid.
    Reference<Buffer> array_buffer;
    ContextId array_buffer_context{};
};

// A call makes no more objects than it has values.
std::uint64_t weight_of(const Call& call) {
    return 1 + (call.values ? call.values->nodes.size() + call.values->bytes.size() / sizeof(Object) : 0);
}

// Whether the call takes something that only calls before the capture can have made.
bool implies_earlier_life(const Model& model, const Thread& thread, const WindowMeaning& meaning) {
    const auto implies = [&]<class Action>(const Action& action) {
        if constexpr (std::is_same_v<Action, Swap>)
            if (!thread.ever_bound) return true;
        if constexpr (requires { action.display; }) {
            const DisplayHandle display = std::optional<DisplayHandle>(action.display).value_or(DisplayHandle{});
            if (meaning.api == Api::egl && display && !model.egl_displays.contains(display)) return true;
        }
        if constexpr (requires { model.context(meaning.api, action.display, action.context); })
            return action.context && !model.context(meaning.api, action.display, action.context);
        return false;
    };
    return std::visit(implies, meaning.action);
}

class Replayer final : Consumer {
public:
    Replayer(Source& source, RuleSet rules, Trimmed trimmed)
        : checker_(findings_, facts_, rules), trimming_(trimmed), reader_(source, *this) {}
    Replayed run();

private:
    Interest interest_in(const Signature& signature) override;
    RecordedThread& thread_of(const Call& call);
    void enter(const Call& call, const Role& role, RecordedThread& caller);
    void leave(const Call& call, const Role& role, RecordedThread& caller);
    void enter_gl(const Call& call, const Role& role, RecordedThread& caller);
    void enter_fake_gl(const Call& call, const Role& role, RecordedThread& caller);
    void leave_gl(const Call& call, const Role& role, GlState& state);
    void enter_window_call(const Call& call, const Role& role, RecordedThread& caller);
    void leave_window_call(const Call& call, const Role& role, RecordedThread& caller);
    void follow_clue(const Call& call, const Role& role, Thread& thread);
    void learn_version(const Call& call, Thread& thread);
    void found_unseen_context(Thread& thread);
    void lacks_value(const Call& call, const Role& role);
    void abandon(const PendingWindowCall& pending);
    Replayed conclude(const Ending& ending);

    Position position_;
    Findings findings_{position_};
    RecordedFacts facts_{position_};
    std::map<std::uint32_t, RecordedThread> threads_;  // They hold the gates, so they outlive the checker's use.
    RecordedThread* latest_ = nullptr;
    Checker checker_;
    Footprint footprint_{checker_.model};
    Trimming trimming_;
    std::vector<Role> roles_;
    std::vector<std::string> unknown_functions_;
    Reader reader_;
};

Interest Replayer::interest_in(const Signature& signature) {
    constexpr std::size_t names_listed = 8, longest_name = 64;
    const Role& role = roles_.emplace_back(role_of(signature.name));
    if (role.is_unknown_gl && unknown_functions_.size() < names_listed)
        unknown_functions_.push_back(signature.name.substr(0, longest_name));
    trimming_.saw_signature(signature);
    Interest interest = role.interest();
    interest.tag = static_cast<std::uint32_t>(roles_.size() - 1);
    return interest;
}

RecordedThread& Replayer::thread_of(const Call& call) {
    if (latest_ && number(latest_->thread->id) == call.thread) [[likely]]
        return *latest_;
    if (!threads_.contains(call.thread)) {
        if (threads_.size() == limits::threads) corrupt("the threads exceed the limit of", limits::threads);
        // The tracer numbers threads in the order of their first calls.
        if (call.thread != threads_.size() && reader_.header().version >= 4) facts_.saw_earlier_life();
        RecordedThread& added = threads_[call.thread];
        added.thread = &checker_.start_thread(ThreadId{call.thread}, added.gate, call.thread == 0);
    }
    latest_ = &threads_.at(call.thread);
    position_.thread = latest_->thread;
    return *latest_;
}

void Replayer::enter(const Call& call, const Role& role, RecordedThread& caller) {
    caller.last_call = call.number;
    const Known former = std::exchange(caller.last_function, role.function);
    // The tracer adds the contents of an EGLImage as an upload, which would part the texture from the image.
    if (call.fake && former == Known::glEGLImageTargetTexture2DOES && role.function == Known::glTexImage2D) return;
    if (role.is_gl) return call.fake ? enter_fake_gl(call, role, caller) : enter_gl(call, role, caller);
    if (role.clue == Clue::setup) facts_.saw_setup();
    // As in a live run, a call that the driver makes from inside another is not the program's.
    if (role.window && !caller.window_call) enter_window_call(call, role, caller);
}

void Replayer::leave(const Call& call, const Role& role, RecordedThread& caller) {
    if (caller.window_call && caller.window_call->number == call.number) leave_window_call(call, role, caller);
    if (role.has_output && !call.fake) trimming_.saw_return_of_output_call();
    if (role.ends_frame) ++position_.frame;
    if (role.is_gl && caller.thread->state) leave_gl(call, role, *caller.thread->state);
    if (role.clue != Clue::none && !caller.window_call) follow_clue(call, role, *caller.thread);
    if (role.config_lesson) (facts_.configs.*role.config_lesson)(RecordedArguments(call));
}

void Replayer::enter_gl(const Call& call, const Role& role, RecordedThread& caller) {
    GlState* state = caller.gate;
    if (!state) [[unlikely]] {
        if (caller.window_call) return;
        facts_.saw_context_use();
        state = checker_.enter_closed_gate(*caller.thread, Whereabouts::pack(call), role.function);
    }
    if (!role.gl || !state) return;
    role.gl->before({*state, Whereabouts::pack(call), role.function}, RecordedArguments(call));
    footprint_.grew(weight_of(call));
}

// The tracer adds calls so that its own replayer can do without the program's memory and windows.
void Replayer::enter_fake_gl(const Call& call, const Role& role, RecordedThread& caller) {
    constexpr Word array_buffer = 0x8892;
    GlState* state = caller.thread->state;
    if (!role.gl || !state) return;
    const RecordedArguments arguments(call);
    const GlCall gl_call{*state, Whereabouts::pack(call), role.function};
    footprint_.grew(weight_of(call));

    // This stands for a pixmap, whose contents no context of the share group has changed.
    if (role.function == Known::glTexImage2D) return make_external(gl_call, bound_texture(gl_call, arguments.word(0)));

    // The array buffer is unbound around client arrays. Putting it back is not the bind that makes a change visible,
    // and the name may have been deleted meanwhile.
    if (role.function == Known::glBindBuffer && arguments.word(0) == array_buffer) {
        const ContextId context = state->context.id;
        Buffer* former =
            std::exchange(caller.array_buffer_context, context) == context ? caller.array_buffer.get() : nullptr;
        caller.array_buffer.set(arguments.word(1) == 0 ? state->buffers.targets[number(BufferTarget::array)] : nullptr);
        if (former && former->name == arguments.word(1))
            return state->buffers.targets.set(number(BufferTarget::array), former);
    }
    role.gl->before(gl_call, arguments);
}

void Replayer::leave_gl(const Call& call, const Role& role, GlState& state) {
    const RecordedArguments arguments(call);
    if (role.gl && role.gl->after) {
        role.gl->after({state, Whereabouts::pack(call), role.function}, arguments, call.result().integer().value_or(0));
        footprint_.grew(role.function == Known::glGenLists ? arguments.word(0) : weight_of(call));
    }
    if (role.program_lesson) (facts_.programs.*role.program_lesson)(state, arguments);
}

void Replayer::enter_window_call(const Call& call, const Role& role, RecordedThread& caller) {
    WindowMeaning meaning = role.window->describe(RecordedArguments(call));
    if (std::holds_alternative<Nothing>(meaning.action)) return;
    // Programs also release before they have any context.
    const auto* bind = std::get_if<Bind>(&meaning.action);
    if (std::holds_alternative<CreateContext>(meaning.action) || (bind && bind->context)) facts_.saw_context_use();
    const bool earlier_life = implies_earlier_life(checker_.model, *caller.thread, meaning);
    const auto* use = std::get_if<UseCurrent>(&meaning.action);
    footprint_.grew(use ? use->list_count + 1 : Footprint::objects_per_context);
    caller.window_call =
        std::make_unique<PendingWindowCall>(call, checker_, *caller.thread, role.function, std::move(meaning));
    caller.window_call->implies_earlier_life = earlier_life;
}

void Replayer::leave_window_call(const Call& call, const Role& role, RecordedThread& caller) {
    const std::unique_ptr<PendingWindowCall> pending = std::move(caller.window_call);
    // X errors are not recorded, so a GLX call that returns nothing may or may not have worked.
    DriverAnswer answer = DriverAnswer::unknown;
    Word outcome = 0;
    try {
        // eglQueryString is the one function whose handle is recorded as text.
        const Value recorded = call.result();
        const Word result = recorded.kind() == ValueKind::string    ? 1
                            : role.window->refusal == Refusal::zero ? word_of(recorded)
                                                                    : recorded.integer().value_or(0);
        outcome = role.window->outcome(RecordedArguments(call), result);
        answer = answer_told(role.window->refusal, result, outcome);
    } catch (const MissingValue&) {
        abandon(*pending);
        return findings_.lose_track(fmt::format("call {} ({}) has no recorded result", call.number, call.name()));
    }
    if (pending->implies_earlier_life && answer != DriverAnswer::rejected) facts_.saw_earlier_life();
    const bool had_missed_calls = checker_.model.has_missed_calls;
    pending->checked.finish(outcome, answer);
    if (!had_missed_calls && checker_.model.has_missed_calls) facts_.saw_earlier_life();
}

void Replayer::follow_clue(const Call& call, const Role& role, Thread& thread) {
    const Value result = call.result();
    const bool positive = result.kind() == ValueKind::string || result.integer().value_or(0) != 0;
    switch (role.clue) {
        case Clue::gl_string: learn_version(call, thread); [[fallthrough]];
        case Clue::context_result:
            if (positive && !thread.current) found_unseen_context(thread);
            break;
        case Clue::current_context:
            if (positive && !thread.current && !thread.current_vg) found_unseen_context(thread);
            // It tells as much as a release would.
            if (result.integer() == 0U && !thread.current_unknown) thread.ever_bound = true;
            break;
        case Clue::directness:
            if (const auto context = checker_.model.context(Api::glx, {}, {word_of(call.argument(1))}))
                context->direct = word_of(result) != 0;
            break;
        case Clue::function_name:
            if (const std::string_view name = call.argument(0).bytes();
                positive && (name.starts_with("glImportMemory") || name == "glEGLImageTargetTexStorageEXT" ||
                             name == "glEGLImageTargetTextureStorageEXT"))
                note_unseen_in_process(checker_.model, checker_.model.objects, Unseen::unrecorded_stores);
            break;
        case Clue::none:
        case Clue::setup: break;
    }
}

void Replayer::learn_version(const Call& call, Thread& thread) {
    constexpr Word version = 0x1F02;
    Context* context = thread.current.get();
    if (!context || context->driver || call.argument(0).integer() != version) return;
    std::optional<DriverFacts> driver = read_version(call.result().bytes());
    if (!driver) return;
    // An ES 2 context may have GL_OES_surfaceless_context, and the capture need not say so.
    if (driver->profile == Profile::es) driver->surfaceless = true;
    context->learn_driver(*driver);
    Reporter report(checker_.model, checker_.site(thread, Whereabouts::pack(call), Known::glGetString), context->api());
    check_drivers_of_group(checker_.model, *context, report);
    report.deliver();
}

// It was bound before the capture began, or through the window system that this tracer does not record.
void Replayer::found_unseen_context(Thread& thread) {
    // After a refused bind, the driver may have kept a context that we do know.
    if (thread.current_unknown) return;
    thread.current_unknown = true;
    if (!thread.ever_bound) facts_.saw_earlier_life();
    findings_.withdraw_missing_context(thread.id);
    checker_.missed_calls("GL was called on a context that sharecheck did not see made current");
}

void Replayer::lacks_value(const Call& call, const Role& role) {
    if (role.program_lesson) facts_.programs.forget_all();
    if (!role.gl || checker_.model.has_missed_calls) return;
    checker_.missed_calls(fmt::format("call {} ({}) has an argument that cannot be read", call.number, call.name()));
}

// Findings that only a refusal would have proved are taken back.
void Replayer::abandon(const PendingWindowCall& pending) {
    OpenFindings(pending.checked.findings()).close(findings_, DriverAnswer::unknown);
}

Replayed Replayer::run() {
    if (const unsigned version = reader_.header().version; version < 3 && reader_.ending().message.empty()) {
        facts_.has_thread_ids = false;
        checker_.missed_calls(fmt::format("stream version {} records no thread ids", version));
    }
    while (const Event event = reader_.next()) {
        const Call& call = *event.call;
        const Role& role = roles_[call.tag()];
        const bool entering = event.kind == Event::Kind::enter;
        try {
            RecordedThread& caller = thread_of(call);
            entering ? enter(call, role, caller) : leave(call, role, caller);
        } catch (const MissingValue&) {
            if (role.window && entering)
                findings_.lose_track(
                    fmt::format("call {} ({}) has an argument that cannot be read", call.number, call.name()));
            lacks_value(call, role);
        } catch (const Stop& reason) {
            return conclude({reason.kind(),
                             fmt::format("the check stops at call {}, at offset {} of the unpacked stream: {}",
                                         call.number, reader_.offset(), reason.what()),
                             reader_.offset()});
        }
    }
    return conclude(reader_.ending());
}

Replayed Replayer::conclude(const Ending& ending) {
    for (auto& [id, each] : threads_) {
        if (each.window_call) abandon(*each.window_call);
        if (GlState* state = each.thread->state) state->wait.findings.close(findings_, DriverAnswer::unknown);
    }
    if (!facts_.began_with_program())
        findings_.unchecked("the capture seems to start after the program did, so what came before is unknown");
    if (facts_.lacked_resources && checker_.model.has_had_two_contexts())
        findings_.unchecked("the recorded calls do not show which textures and buffers some programs use");
    if (!unknown_functions_.empty())
        findings_.unchecked(fmt::format("GL functions that sharecheck does not know were passed over, such as {}",
                                        fmt::join(unknown_functions_, ", ")));
    if (const auto open = reader_.unfinished(); !open.empty() && ending.kind == Ending::Kind::clean)
        findings_.unchecked(
            fmt::format("the capture ends inside call {} ({})", open.back().number, open.back().name()));

    Replayed result = findings_.conclude(reader_, trimming_, {facts_.began_with_program(), [&](ThreadId id) {
                                                                  return threads_.at(number(id)).last_call;
                                                              }});
    result.ending = ending;
    const auto& properties = reader_.header().properties;
    if (const auto name = properties.find("process.name"); name != properties.end()) result.process_name = name->second;
    if (ending.kind == Ending::Kind::clean && reader_.calls() == 0)
        result.ending = {Ending::Kind::refused, "the capture holds no call"};
    return result;
}

}  // namespace

Replayed replay(Source& source, RuleSet rules, Trimmed trimmed) {
    return std::make_unique<Replayer>(source, rules, trimmed)->run();
}

}  // namespace sharecheck::trace
