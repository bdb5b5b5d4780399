// Plays a program to the rules as the layer would, with no driver behind them.
#include <map>

#include "layer/arguments.hpp"
#include "tests/property/program.hpp"

namespace property {
namespace {

using namespace sharecheck;

template <Function>
struct MeaningOf;
#define MEANING(function, name) \
    template <>                 \
    struct MeaningOf<Function::function> : meanings::name {};
#include "rules/gl_meanings.inc"
#include "rules/window_meanings.inc"

class Verdicts final : public Sink {
public:
    std::optional<Ticket> repeat(Rule, Severity, const Site&) override { return std::nullopt; }
    Ticket add(Finding finding) override {
        found_[++tickets_] = {finding.site.where, finding.violation.rule,
                              std::string(name_of(finding.violation.severity))};
        return {tickets_};
    }
    void settle(Ticket, DriverAnswer) override {}
    void retract(Ticket ticket) override { found_.erase(ticket.value); }
    void postpone(Ticket) override {}
    void forgive(Ticket ticket) override { found_.at(ticket.value).severity = name_of(Severity::note); }
    void event(const Event&) override {}
    void census(const Census&) override {}
    void thread_named(const ThreadName&) override {}
    void unchecked(const std::string& reason) override { found_[++tickets_] = {0, "unchecked: " + reason, ""}; }

    std::vector<Verdict> standing() const {
        std::vector<Verdict> verdicts;
        verdicts.reserve(found_.size());
        for (const auto& [ticket, verdict] : found_) verdicts.push_back(verdict);
        return verdicts;
    }

private:
    Word tickets_ = 0;
    std::map<Word, Verdict> found_;
};

class NoFacts final : public Facts {};

class Player {
public:
    void play(std::size_t index, const Step& step) {
        where_ = index;
        const auto [entry, is_new] = threads_.try_emplace(step.thread);
        host_ = &entry->second;
        if (is_new) host_->thread = &checker_.start_thread(ThreadId(step.thread + 1), host_->gate, step.thread == 0);
        const int name = step.subject + 1;
        switch (step.action) {
            case Action::make_current: return make_current(step.context + 1);
            case Action::attach: return attach(step.subject);
            case Action::rebind: return rebind(step.subject, step.spelling);
            case Action::write: return write(step.subject, step.spelling, step.context);
            case Action::draw: return draw(step.subject, step.spelling);
            case Action::flush: return gl<Function::glFlush>(0);
            case Action::finish: return gl<Function::glFinish>(0);
            case Action::fence: return gl<Function::glFenceSync>(name, 0, 0);
            case Action::server_wait: return gl<Function::glWaitSync>(0, name, 0, -1);
            case Action::client_wait: return gl<Function::glClientWaitSync>(satisfied, name, 0, 1000);
            case Action::poll:
                if (step.spelling % 2) return gl<Function::glClientWaitSync>(satisfied, name, 0, 0);
                return gl<Function::glGetSynciv>(0, name, sync_status, 1, 0, &signalled);
        }
    }

    Verdicts verdicts;

private:
    static constexpr int texture0 = 0x84C0, texture_2d = 0x0DE1, array_buffer = 0x8892, copy_read_buffer = 0x8F36,
                         coordinates = 0x8078, framebuffer = 0x8D40, colour_attachment = 0x8CE0, write_only = 0x88B9,
                         rgba_type = 0x8014, satisfied = 0x911C, sync_status = 0x9114, signalled = 0x9119,
                         spare_unit = 7;

    struct Host {
        Gate gate;
        Thread* thread = nullptr;
    };

    template <Function function, class... Values>
    void gl(Word result, Values... values) {
        const LiveArguments<12> arguments{{to_word(values)...}};
        const GlCall call{*host_->gate.get(), where_, function};
        MeaningOf<function>::before(call, arguments);
        if constexpr (MeaningOf<function>::has_after) MeaningOf<function>::after(call, arguments, result);
    }

    template <Function function, class... Values>
    void glx(Word result, Values... values) {
        constexpr Word display = 1;
        const LiveArguments<12> arguments{{display, to_word(values)...}};
        WindowCall(checker_, *host_->thread, where_, function, MeaningOf<function>::describe(arguments))
            .finish(result, DriverAnswer::accepted);
    }

    // A context is created when it is first needed, so most of them join a group that has been in use.
    void make_current(int handle) {
        if (contexts_.insert(handle).second) {
            glx<Function::glXCreateNewContext>(handle, 1, rgba_type, newest_, true);
            newest_ = handle;
        }
        glx<Function::glXMakeCurrent>(true, 100 + handle, handle);
    }

    // Each object has a texture unit to itself: a texture is bound there, and a buffer holds its coordinates.
    void select(int unit) {
        gl<Function::glActiveTexture>(0, texture0 + unit);
        gl<Function::glClientActiveTexture>(0, texture0 + unit);
    }

    void attach(int object) {
        select(object);
        if (object % 2 == 0) return gl<Function::glBindTexture>(0, texture_2d, object + 1);
        gl<Function::glBindBuffer>(0, array_buffer, object + 1);
        gl<Function::glTexCoordPointer>(0);
    }

    void rebind(int object, int spelling) {
        if (spelling % 2) return attach(object);
        if (object % 2) return gl<Function::glBindBuffer>(0, copy_read_buffer, object + 1);
        gl<Function::glBindTextureUnit>(0, spare_unit, object + 1);
    }

    void write(int object, int spelling, int context) {
        const int name = object + 1;
        select(object);
        switch (object % 2 * 3 + spelling % 3) {
            case 0: return gl<Function::glTexImage2D>(0, texture_2d, 0, 0, 1, 1);
            case 1: return gl<Function::glTextureSubImage2D>(0, name, 0, 0, 0, 1, 1);
            case 2: return render_to(name, context);
            case 3: return gl<Function::glNamedBufferData>(0, name, 1);
            case 4: return gl<Function::glNamedBufferSubData>(0, name, 0, 1);
            default: gl<Function::glMapNamedBuffer>(0, name, write_only); gl<Function::glUnmapNamedBuffer>(0, name);
        }
    }

    void render_to(int texture, int context) {
        const std::uint32_t name = context + 1;
        gl<Function::glGenFramebuffers>(0, 1, &name);
        gl<Function::glBindFramebuffer>(0, framebuffer, name);
        gl<Function::glFramebufferTexture2D>(0, framebuffer, colour_attachment, texture_2d, texture);
        gl<Function::glClear>(0, colour_buffer_bit);
        gl<Function::glDeleteFramebuffers>(0, 1, &name);
    }

    // The other objects stay bound, and unused.
    void draw(int object, int spelling) {
        select(object);
        object % 2 ? gl<Function::glEnableClientState>(0, coordinates) : gl<Function::glEnable>(0, texture_2d);
        spelling % 2 ? gl<Function::glDrawArrays>(0, 0, 0, 3) : gl<Function::glDrawElements>(0, 0, 3);
        object % 2 ? gl<Function::glDisableClientState>(0, coordinates) : gl<Function::glDisable>(0, texture_2d);
    }

    NoFacts facts_;
    std::map<int, Host> threads_;
    Checker checker_{verdicts, facts_, default_rules()};
    std::set<int> contexts_;
    int newest_ = 0;
    Host* host_ = nullptr;
    std::size_t where_ = 0;
};

}  // namespace

std::vector<Verdict> ask_product(const Program& program) {
    Player player;
    for (std::size_t index = 0; index < program.size(); ++index) player.play(index, program[index]);
    return player.verdicts.standing();
}

}  // namespace property
