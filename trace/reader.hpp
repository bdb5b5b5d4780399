// Reads an apitrace capture as a series of events, in bounded memory. One thread uses a reader.
//
//     FileSource source(path);
//     Reader reader(source, consumer);
//     while (const Event event = reader.next()) ...
//     reader.ending()
#pragma once

#include <map>
#include <span>

#include "trace/call.hpp"
#include "trace/ending.hpp"
#include "trace/value_parser.hpp"

namespace sharecheck::trace {

struct Header {
    Compression compression = Compression::snappy;
    unsigned version = 0;
    unsigned semantic_version = 0;                  // Of the tracer; lower than `version` in a rewritten capture.
    std::map<std::string, std::string> properties;  // Such as "process.name".
};

class Reader {
public:
    // Reads the header. Bad input never throws: it ends the events, and ending() says why.
    Reader(Source& source, Consumer& consumer);
    Reader(const Reader&) = delete;
    Reader& operator=(const Reader&) = delete;

    // Every call's enter, and the leave of those whose Interest asks for it.
    Event next();

    const Header& header() const { return header_; }
    Stack backtrace(BacktraceId id) const { return backtraces_.resolve(id); }
    std::uint64_t calls() const { return next_number_; }
    std::uint64_t offset() const { return cursor_.offset(); }
    // Whether any leave event so far has held an argument.
    bool saw_argument_on_return() const { return saw_argument_on_return_; }
    // Those whose leave has not been read, oldest first. At the end, these are the calls that the program died in.
    std::span<const Call> unfinished() const { return in_progress_; }
    // Final once next() has returned the end.
    const Ending& ending() const { return ending_; }

private:
    enum class Phase : std::uint8_t { header, between_events, entering, leaving, ended };
    struct Defined : Function {
        bool may_be_simple = false;  // See read_simple_call().
        ValueStore simple_values;    // Smaller than the arguments' names, which count towards a limit.
    };

    void read_header(Source& source);
    bool read_simple_call();
    const Call& enter();
    bool leave();
    void read_details(Call& call);
    void read_rare_detail(std::uint8_t detail, Call& call);
    std::unique_ptr<Defined> define_function(std::uint64_t id);
    std::vector<Call>::iterator find_in_progress(std::uint64_t number);
    void stop(const Stop& reason);
    std::string whereabouts() const;

    Consumer& consumer_;
    Cursor cursor_;
    NameBudget names_;
    ValuePool pool_;
    ValueParser values_{cursor_, names_, pool_};
    Backtraces backtraces_;
    Header header_;
    std::vector<std::unique_ptr<Defined>> functions_;
    std::vector<Call> in_progress_;
    Call simple_;  // Of the last simple call.
    Call left_;    // Of the last leave event.
    std::uint64_t next_number_ = 0;
    std::uint64_t leaving_number_ = 0;
    Phase phase_ = Phase::header;
    bool saw_opengl_ = false;
    bool saw_argument_on_return_ = false;
    Ending ending_;
};

}  // namespace sharecheck::trace
