#include "trace/reader.hpp"

#include <algorithm>
#include <utility>

#include "trace/other_formats.hpp"

namespace sharecheck::trace {
namespace {

enum class EventTag : std::uint8_t { enter, leave };
enum class Detail : std::uint8_t { end, argument, result, thread, backtrace, flags };
constexpr std::uint64_t fake_flag = 1;

bool has_bit(std::uint64_t mask, std::uint64_t index) { return index < 64 && (mask >> index & 1) != 0; }

bool starts_with_any(std::string_view name, std::initializer_list<std::string_view> prefixes) {
    return std::any_of(prefixes.begin(), prefixes.end(), [&](auto prefix) { return name.starts_with(prefix); });
}

}  // namespace

Reader::Reader(Source& source, Consumer& consumer) : consumer_(consumer) {
    try {
        read_header(source);
        phase_ = Phase::between_events;
    } catch (const Stop& reason) {
        stop(reason);
    }
}

void Reader::read_header(Source& source) {
    header_.compression = detect_compression(source);
    cursor_.open(open_container(header_.compression, source));
    if (!cursor_.at_end())
        if (const auto other = describe_other_contents(cursor_.rest_of_piece(), header_.compression))
            throw Stop(Ending::Kind::refused, *other);

    // Anything much higher than our version is no apitrace stream at all, but some other packed file.
    constexpr std::uint64_t plausible_version = 31;
    const std::uint64_t version = cursor_.byte();
    if (version > plausible_version)
        throw Stop(Ending::Kind::refused, "this is not an apitrace capture: it starts with no stream version");
    if (version > limits::stream_version)
        throw Stop(Ending::Kind::refused, "stream version " + std::to_string(version) + " is newer than version " +
                                              std::to_string(limits::stream_version) +
                                              ", the latest that this sharecheck reads");
    header_.version = header_.semantic_version = static_cast<unsigned>(version);
    values_.set_version(header_.version);
    if (version < 6) return;

    header_.semantic_version = static_cast<unsigned>(cursor_.number(version, "semantic version"));
    for (std::string name = cursor_.name(); !name.empty(); name = cursor_.name())
        header_.properties[names_.keep(name)] = names_.keep(cursor_.text(limits::kept_property));
}

// The details of either event. apitrace writes the fake flag and the backtrace on enter.
[[gnu::always_inline]] inline void Reader::read_details(Call& call) {
    const Interest& interest = call.function->interest;
    for (;;) {
        const std::uint8_t detail = cursor_.byte();
        if (static_cast<Detail>(detail) == Detail::end) return;
        if (static_cast<Detail>(detail) != Detail::argument) {
            read_rare_detail(detail, call);
            continue;
        }
        if (phase_ == Phase::leaving) saw_argument_on_return_ = true;
        const std::uint64_t index = cursor_.number(limits::arguments - 1, "argument index");
        if (call.values && has_bit(interest.arguments, index))
            values_.keep(*call.values, 1 + index, has_bit(interest.blobs, index));
        else
            values_.skip();
    }
}

void Reader::read_rare_detail(std::uint8_t detail, Call& call) {
    switch (static_cast<Detail>(detail)) {
        case Detail::result:
            if (call.values && call.function->interest.result) return values_.keep(*call.values, 0, false);
            return values_.skip();
        case Detail::backtrace: call.backtrace = backtraces_.parse(cursor_); return;
        case Detail::flags: call.fake = (cursor_.number() & fake_flag) != 0 || call.fake; return;
        case Detail::thread:
            if (header_.version >= 4) break;
            call.thread = static_cast<std::uint32_t>(cursor_.number(UINT32_MAX, "thread id"));
            return;
        default: break;
    }
    corrupt("unknown call detail", detail);
}

[[gnu::always_inline]] inline const Call& Reader::enter() {
    phase_ = Phase::entering;
    const std::uint64_t thread = header_.version >= 4 ? cursor_.number(UINT32_MAX, "thread id") : 0;
    const std::uint64_t id = cursor_.number(limits::signature_id, "function id");
    auto& function = entry_for(functions_, id);
    if (!function) [[unlikely]]
        function = define_function(id);
    if (in_progress_.size() == limits::calls_in_progress) [[unlikely]]
        corrupt("the calls in progress exceed the limit of", limits::calls_in_progress);

    Call& call = in_progress_.emplace_back();
    call.number = next_number_;
    call.function = function.get();
    call.thread = static_cast<std::uint32_t>(thread);
    if (function->interest.arguments != 0 || function->interest.result)
        call.values = pool_.acquire(1 + function->signature.arguments.size());
    read_details(call);
    ++next_number_;
    return call;
}

// Returns whether the consumer wants the event, which is then in left_.
[[gnu::always_inline]] inline bool Reader::leave() {
    const std::uint64_t number = cursor_.number();
    const bool newest = !in_progress_.empty() && in_progress_.back().number == number;
    const auto call = newest ? in_progress_.end() - 1 : find_in_progress(number);
    phase_ = Phase::leaving;
    leaving_number_ = number;
    read_details(*call);

    const bool wanted = call->function->interest.leave;
    if (wanted)
        left_ = *call;
    else if (call->values)
        pool_.release(call->values);
    in_progress_.erase(call);
    return wanted;
}

// Most calls are simple: their arguments are single numbers, they return at once, and nobody wants their return. This
// reads both events of such a call into simple_. For any other it consumes nothing and returns false, so that every
// definition, limit and error is left to enter() and leave().
[[gnu::always_inline]] inline bool Reader::read_simple_call() {
    // The most that is read after one has_room(): the start of the call, an argument, or the end with the leave event.
    static_assert(Lookahead::room >=
                  std::max({1 + 2 * longest_number, 2 + ValueParser::longest_scalar, 3 + longest_number}));
    Lookahead ahead = cursor_.look_ahead();
    if (!ahead.has_room() || static_cast<EventTag>(ahead.byte()) != EventTag::enter) return false;
    const std::uint64_t thread = ahead.number(), id = ahead.number();
    Defined* function = id < functions_.size() ? functions_[id].get() : nullptr;
    if (!function || !function->may_be_simple || thread > UINT32_MAX) return false;

    // Each wanted argument must be there, for the store still holds those of the function's previous call.
    std::uint64_t missing = function->interest.arguments;
    for (;;) {
        if (!ahead.has_room()) return false;
        const auto detail = static_cast<Detail>(ahead.byte());
        if (detail == Detail::end) break;
        const std::uint8_t index = ahead.byte();
        if (detail != Detail::argument || index >= 64) return false;
        if (!has_bit(function->interest.arguments, index)) {
            if (ValueNode ignored; !values_.read_scalar(ahead, ignored)) return false;
        } else {
            if (!values_.read_scalar(ahead, function->simple_values.nodes[1 + index])) return false;
            missing &= ~(std::uint64_t{1} << index);
        }
    }
    if (missing != 0 || static_cast<EventTag>(ahead.byte()) != EventTag::leave || ahead.number() != next_number_ ||
        static_cast<Detail>(ahead.byte()) != Detail::end || !cursor_.accept(ahead))
        return false;

    simple_.number = next_number_++;
    simple_.function = function;
    simple_.thread = static_cast<std::uint32_t>(thread);
    simple_.values = function->interest.arguments != 0 ? &function->simple_values : nullptr;
    return true;
}

Event Reader::next() {
    if (phase_ == Phase::ended) return {};
    if (left_.values) pool_.release(std::exchange(left_.values, nullptr));
    try {
        for (;;) {
            phase_ = Phase::between_events;
            if (cursor_.at_end()) break;
            if (read_simple_call()) return {Event::Kind::enter, &simple_};
            const std::uint8_t tag = cursor_.byte();
            if (static_cast<EventTag>(tag) == EventTag::enter) return {Event::Kind::enter, &enter()};
            if (static_cast<EventTag>(tag) != EventTag::leave) corrupt("unknown event type", tag);
            if (leave()) return {Event::Kind::leave, &left_};
        }
        ending_.offset = cursor_.offset();
        phase_ = Phase::ended;
    } catch (const Stop& reason) {
        stop(reason);
    }
    return {};
}

std::vector<Call>::iterator Reader::find_in_progress(std::uint64_t number) {
    const auto call = std::lower_bound(in_progress_.begin(), in_progress_.end(), number,
                                       [](const Call& entry, std::uint64_t sought) { return entry.number < sought; });
    if (call == in_progress_.end() || call->number != number)
        corrupt("a call returns that is not in progress: number", number);
    return call;
}

std::unique_ptr<Reader::Defined> Reader::define_function(std::uint64_t id) {
    auto function = std::make_unique<Defined>();
    Signature& signature = function->signature;
    signature.id = id;
    signature.name = names_.keep(cursor_.name());
    signature.arguments = names_.read_list(cursor_, limits::arguments, "argument count");

    // A tracer records one API, so the first name that belongs to one decides.
    saw_opengl_ = saw_opengl_ || starts_with_any(signature.name, {"gl", "wgl", "egl", "CGL"});
    if (!saw_opengl_ && starts_with_any(signature.name, {"Direct", "IDirect", "D3D", "ID3D", "CreateDXGI", "IDXGI",
                                                         "DXGI", "D2D1", "DWrite", "DXVA"}))
        throw Stop(Ending::Kind::refused, "this is a Direct3D (DirectX) capture; sharecheck checks WGL, GLX and EGL");

    function->interest = consumer_.interest_in(signature);
    // Stores have room only for the declared arguments.
    if (signature.arguments.size() < 64)
        function->interest.arguments &= (std::uint64_t{1} << signature.arguments.size()) - 1;
    function->may_be_simple = header_.version >= 4 && !function->interest.leave;
    if (function->may_be_simple && function->interest.arguments != 0)
        function->simple_values.nodes.resize(1 + signature.arguments.size());
    return function;
}

void Reader::stop(const Stop& reason) {
    // A call whose enter event is incomplete was never delivered.
    if (!in_progress_.empty() && in_progress_.back().number == next_number_) in_progress_.pop_back();

    ending_ = {reason.kind(), reason.what(), cursor_.offset()};
    if (reason.kind() != Ending::Kind::refused) {
        const bool cut = reason.kind() == Ending::Kind::cut_off;
        if (phase_ == Phase::header && header_.compression == Compression::brotli) {
            ending_.kind = Ending::Kind::refused;
            ending_.message = "this is not an apitrace capture: it unpacks with none of Snappy, gzip, Brotli and zstd";
        } else if (phase_ == Phase::header && cut) {
            ending_.kind = Ending::Kind::refused;
            ending_.message = "the capture ends before its first call; the program may have been killed too early";
        } else {
            ending_.message = std::string(cut ? "the capture is cut off " : "the capture is corrupt ") + whereabouts() +
                              ", at offset " + std::to_string(ending_.offset) +
                              " of the unpacked stream: " + reason.what();
        }
    }
    phase_ = Phase::ended;
}

std::string Reader::whereabouts() const {
    if (phase_ == Phase::header) return "in its header";
    if (phase_ == Phase::entering) return "in call " + std::to_string(next_number_);
    if (phase_ == Phase::leaving) return "in the return of call " + std::to_string(leaving_number_);
    return next_number_ == 0 ? "before its first call" : "after call " + std::to_string(next_number_ - 1);
}

}  // namespace sharecheck::trace
