#include "tools/command/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "tools/command/config/spelling.hpp"
#include "tools/command/console.hpp"

namespace sharecheck {
namespace {

constexpr const char* exit_statuses = R"(Exit status:
  0  nothing at or above --fail-on
  1  findings at or above it
  2  could not check
Under `run`, the program's own status wins when it is not 0.)";

constexpr const char* doctor_statuses = R"(Exit status:
  0  all works, for each API that was found
  1  a check failed
  2  no API could be tried)";

std::optional<Severity> parse_fail_on(const std::string& level) {
    const auto severity = find_severity(level);
    if (!severity && level != "never")
        throw UsageError(unknown_word("--fail-on level", level, {"error", "warning", "note", "never"}));
    return severity;
}

bool is_url(const std::string& word) {
    return word.starts_with("http://") || word.starts_with("https://") || word.starts_with("file://");
}

void add_review_options(CLI::App& app, ReviewOptions& options) {
    const auto path = [&](const char* name, std::string& value, const char* help, const char* type = "FILE") {
        app.add_option(name, value, help)->type_name(type)->take_last();
    };
    const auto rules = [&](const char* name, std::vector<std::string>& ids, const char* help) {
        app.add_option(name, ids, help)->type_name("RULE")->allow_extra_args(false)->delimiter(',');
    };
    path("--report", options.report, "Write the JSON report");
    path("--sarif", options.sarif, "Write SARIF 2.1.0");
    path("--junit", options.junit, "Write JUnit XML");
    path("--html", options.html, "Write a self-contained HTML report");
    app.add_flag("--github", options.github, "Print GitHub Actions annotations");
    app.add_flag("--timeline", options.timeline, "Print the context events of each process");
    path("--source-root", options.source_root, "Make source paths relative to this (default: the git top level)",
         "DIR");
    app.add_option_function<std::string>(
           "--fail-on", [&](const std::string& level) { options.fail_on = parse_fail_on(level); },
           "Lowest severity that fails: error (default), warning, note or never")
        ->type_name("LEVEL")
        ->take_last();
    rules("--enable", options.enable, "Turn a rule on");
    rules("--disable", options.disable, "Turn a rule off");
    path("--config", options.config, "Read severities and suppressions (default: ./sharecheck.toml)");
    path("--baseline", options.baseline, "Fail only on findings that this JSON report lacks");
    app.add_flag("--gen-suppressions", options.gen_suppressions, "Print a suppression for each finding");
    app.add_flag("--require-context", options.require_context, "Exit 2 when no OpenGL context was seen");
    app.add_flag("--require-all", options.require_all, "Exit 2 when a process went unchecked");
    app.footer(exit_statuses);
}

void add_symbol_options(CLI::App& app, SymbolOptions& options) {
    app.add_option("--debug-dir", options.debug_dirs, "Also look here for modules and their debug files")
        ->type_name("DIR")
        ->allow_extra_args(false);
    const auto take_servers = [&options](std::vector<std::string> urls) {
        std::erase(urls, "");
        for (const std::string& url : urls)
            if (!is_url(url)) throw UsageError("--debuginfod needs a URL such as https://HOST, and not '" + url + "'");
        options.debuginfod = std::move(urls);
    };
    app.add_option_function<std::vector<std::string>>("--debuginfod", take_servers,
                                                      "Download debug files from URL (default: DEBUGINFOD_URLS)")
        ->expected(0, 1)
        ->take_all()
        ->allow_extra_args(false)
        ->type_name("[URL]");
}

void describe(CLI::App& app, CommandLine& line) {
    const auto add = [&](const char* name, Subcommand subcommand, const char* help) {
        CLI::App* command = app.add_subcommand(name, help);
        command->callback([&line, subcommand] { line.subcommand = subcommand; });
        command->add_flag("--verbose", line.verbose, "Say what sharecheck itself is doing");
        return command;
    };
    app.set_version_flag("--version", "sharecheck " + std::string(tool_version()), "Print the version and exit");
    app.add_flag("--verbose", line.verbose, "Say what sharecheck itself is doing");
    app.require_subcommand(0, 1);
    app.allow_windows_style_options(false);

    CLI::App* run = add("run", Subcommand::run, "Check a program and its child processes");
    run->add_option("PROGRAM", line.run.command, "The program and its arguments, best after --")->type_name("");
    CLI::Option* capture =
        run->add_option("--capture", line.run.capture, "Also record the program with apitrace")->type_name("FILE");
    run->add_option("--capture-api", line.run.capture_api, "The API that apitrace records; by default a guess")
        ->check(CLI::IsMember({"gl", "egl"}).description(""))
        ->needs(capture)
        ->type_name("gl|egl");
    run->add_flag("--break", line.run.trap, "Trap into the debugger at the offending call of each error");
    run->add_flag("--abort", line.run.abort, "Stop the program at the first error");
    run->add_option("--stack-depth", line.run.stack_depth, "Keep N frames of each stack (default 32); 0 walks none")
        ->check(CLI::Range(std::uint32_t{0}, session::largest_stack_depth).description(""))
        ->type_name("N")
        ->take_last();
    run->add_flag("--distinct-names", line.run.distinct_names,
                  "Give each share group its own names, to find calls in the wrong context");
    run->add_flag("--shake", line.run.shake, "Add random delays, to find threads that take turns by luck");
    const auto take_seed = [&line](const std::string& text) {
        line.run.seed = session::parse_seed(text);
        if (!line.run.seed) throw UsageError(std::string("--seed ") + session::seed_range + ", and not '" + text + "'");
    };
    run->add_option_function<std::string>("--seed", take_seed, "The seed of --shake (default: a random one)")
        ->type_name("N")
        ->take_last();
    run->add_flag("--wait-children", line.run.wait_children, "Wait for processes that outlive the program");
    run->add_flag("--quiet", line.review.quiet, "Print nothing unless the check fails or the program crashes");
    add_symbol_options(*run, line.review.symbols);
    add_review_options(*run, line.review);

    CLI::App* replay = add("replay", Subcommand::replay, "Check apitrace captures; needs no GPU or display");
    replay->add_option("CAPTURE", line.replay.captures, "Capture files, or folders of them; - is standard input")
        ->type_name("");
    replay->add_option("-j,--jobs", line.replay.jobs, "Check this many captures at once")
        ->check(CLI::Range(1, 1024).description(""))
        ->type_name("N");
    CLI::Option* trimmed = replay->add_flag("--trimmed", line.replay.trimmed,
                                            "Calls were removed: leave out findings that a missing call would explain");
    replay->add_flag("--untrimmed", line.replay.untrimmed, "No call was removed, though a tool rewrote the captures")
        ->excludes(trimmed);
    add_review_options(*replay, line.review);

    CLI::App* report = add("report", Subcommand::report, "Merge, filter, convert and gate saved reports");
    report->add_option("REPORT", line.reports, "JSON reports, or folders of them")->type_name("");
    add_symbol_options(*report, line.review.symbols);
    add_review_options(*report, line.review);

    add("rules", Subcommand::rules, "List the rules")->add_flag("--json", line.rules_as_json, "List them as JSON");
    add("explain", Subcommand::explain, "Show a rule, its source, and a wrong and a right example")
        ->add_option("RULE", line.rule, "A rule id from `sharecheck rules`")
        ->type_name("")
        ->required();

    add("doctor", Subcommand::doctor, "Try sharecheck on this machine's own drivers")
        ->footer(doctor_statuses)
        ->add_option("--time-limit", line.doctor.time_limit, "End a run of the probe after this long (default 20)")
        ->check(CLI::Range(1, 3600).description(""))
        ->type_name("SECONDS")
        ->take_last();
}

const CLI::App* find_subcommand(const CLI::App& app, const std::string& word) {
    std::vector<std::string> names;
    for (const CLI::App* command : app.get_subcommands({})) {
        if (command->get_name() == word) return command;
        names.push_back(command->get_name());
    }
    throw UsageError(unknown_word("subcommand", word, names));
}

const CLI::Option* find_option(const CLI::App& app, const std::string& name) {
    if (const CLI::Option* option = app.get_option_no_throw(name)) return option;
    std::vector<std::string> names;
    for (const CLI::Option* option : app.get_options())
        if (option->nonpositional()) names.push_back(option->get_name());
    throw UsageError(unknown_word("option", name, names));
}

// As in -j4, and not as in -report.
bool is_short(const CLI::App& app, const std::string& word) {
    return !word.starts_with("--") && app.get_option_no_throw(word.substr(0, 2)) &&
           (word.size() == 2 || !std::isalpha(static_cast<unsigned char>(word[2])));
}

// Takes the operands out of `arguments`. CLI11 would split one that looks like "[a,b]", take one for a subcommand,
// and suggest nothing for a misspelt option.
std::vector<std::string> take_operands(const CLI::App& app, std::vector<std::string>& arguments) {
    const CLI::App* scope = &app;
    std::vector<std::string> kept, operands;
    bool options_ended = false;
    for (auto next = arguments.begin(); next != arguments.end(); ++next) {
        const std::string& word = *next;
        if (!options_ended && word == "--") {
            options_ended = true;
        } else if (!options_ended && word.size() > 1 && word.front() == '-') {
            const std::string name = word.substr(0, is_short(*scope, word) ? 2 : word.find('='));
            // The value of --debuginfod may be left out, and then the next word is not its own.
            const bool is_bare = word == "--debuginfod" && (next + 1 == arguments.end() || !is_url(next[1]));
            const bool takes_value = find_option(*scope, name)->get_items_expected_max() > 0 && !is_bare;
            kept.push_back(word);
            if (!takes_value || (word != name && word != name + '=')) continue;
            if (word != name || ++next == arguments.end() || next->empty() || next->starts_with("--"))
                throw UsageError(name + " needs a value");
            kept.push_back(*next);
        } else if (scope == &app) {
            scope = find_subcommand(app, word);
            kept.push_back(word);
        } else if (scope->get_name() == "rules" || scope->get_name() == "explain" || scope->get_name() == "doctor") {
            kept.push_back(word);
        } else {
            operands.push_back(word);
            options_ended = options_ended || scope->get_name() == "run";
        }
    }
    arguments = std::move(kept);
    return operands;
}

void place_operands(CommandLine& line, std::vector<std::string> operands) {
    const auto place = [&](std::vector<std::string>& list, const char* complaint) {
        if (operands.empty()) throw UsageError(complaint);
        list = line.subcommand == Subcommand::run ? std::move(operands) : expand_wildcards(std::move(operands));
    };
    switch (line.subcommand) {
        case Subcommand::run:
            return place(line.run.command, "no program: sharecheck run [OPTIONS] -- PROGRAM [ARGS...]");
        case Subcommand::replay:
            return place(line.replay.captures, "no capture: sharecheck replay [OPTIONS] CAPTURE...");
        case Subcommand::report: return place(line.reports, "no report: sharecheck report [OPTIONS] REPORT.json...");
        case Subcommand::help:
            throw UsageError("no subcommand: use run, replay, report, rules, explain or doctor, or see --help");
        default: return;
    }
}

}  // namespace

CommandLine parse_command_line(std::vector<std::string> arguments) {
    CommandLine line;
    CLI::App app("Finds broken WGL, GLX and EGL context and sharing rules in OpenGL programs.", "sharecheck");
    describe(app, line);
    if (!arguments.empty() && arguments.front() == "help") {
        arguments.erase(arguments.begin());
        arguments.emplace_back("--help");
    }
    std::vector<std::string> operands = take_operands(app, arguments);
    std::ranges::reverse(arguments);  // As CLI11 wants them.
    try {
        app.parse(arguments);
    } catch (const CLI::CallForHelp&) {
        return {.help = app.help()};
    } catch (const CLI::CallForVersion& version) {
        return {.help = std::string(version.what()) + '\n'};
    } catch (const CLI::ParseError& error) {
        throw UsageError(error.what());
    }
    place_operands(line, std::move(operands));
    line.review.symbols.reports = line.reports;
    line.review.owns_stdout = line.subcommand != Subcommand::run;
    line.review.saved_reports = line.subcommand == Subcommand::report;
    return line;
}

}  // namespace sharecheck
