#include "tools/command/symbols/symboliser.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "report/escape.hpp"
#include "report/site.hpp"
#include "tools/command/symbols/advice.hpp"
#include "tools/command/symbols/start_up.hpp"
#include "tools/command/symbols/windows/pe_module.hpp"
#ifndef _WIN32
#include "tools/command/symbols/elf/elf_module.hpp"
#endif

namespace sharecheck {
namespace {

// What differs between the two commands: only the Linux one reads ELF and asks servers.
#ifdef _WIN32
struct Formats {
    Formats(const SymbolOptions& options, const DebugFolders& given) : search(given) {
        if (options.debuginfod) throw std::runtime_error("--debuginfod works only on Linux");
    }
    std::unique_ptr<Module> open(const Frame& frame) const { return open_pe_module(frame, search); }
    std::optional<std::string> server_trouble() const { return std::nullopt; }
    void while_waiting(const std::function<void()>&) {}

    const DebugFolders& search;
};
#else
struct Formats {
    Formats(const SymbolOptions& options, const DebugFolders& given)
        : search(given), servers(options.debuginfod ? std::make_unique<Debuginfod>(*options.debuginfod) : nullptr) {}
    // Mono's and Unity's Linux programs may have the names of Windows ones.
    std::unique_ptr<Module> open(const Frame& frame) const {
        const bool is_pe = is_of_windows(frame) && !elf_identity(frame.module_path);
        return is_pe ? open_pe_module(frame, search) : open_elf_module(frame, files);
    }
    std::optional<std::string> server_trouble() const {
        return servers ? std::optional(servers->trouble()) : std::nullopt;
    }
    void while_waiting(const std::function<void()>& work) {
        if (servers) servers->while_waiting = work;
    }

    const DebugFolders& search;
    const std::unique_ptr<Debuginfod> servers;
    const ElfFiles files{search, servers.get()};
};
#endif

bool is_raw(const Frame& frame) {
    return frame.language.empty() && frame.function.empty() && frame.file.empty() && !frame.module_path.empty();
}

}  // namespace

struct Symboliser::Modules {
    struct Known {
        std::unique_ptr<Module> module;
        std::map<std::uint64_t, Stack> resolved;
    };

    explicit Modules(const SymbolOptions& options) : search(options), formats(options, search) {}

    Known& known_module(const Frame& raw) {
        Known& known = open[{raw.module_path, raw.build_id}];
        if (!known.module) known.module = formats.open(raw);
        return known;
    }

    const Stack& resolve(const Frame& raw, std::uint64_t offset) {
        Known& known = known_module(raw);
        Stack& frames = known.resolved[offset];
        if (frames.empty()) frames = known.module->resolve(raw, offset);
        return frames;
    }

    // In a stripped program that frame has no name, and no `main` shows where the start-up frames begin.
    bool ends_at_entry_point(const Stack& stack) {
        if (stack.size() < 3 || !is_raw(stack.back()) || !is_of_start_up_library(stack[stack.size() - 2])) return false;
        const std::optional<std::uint64_t> offset = stack.back().offset;
        return offset && known_module(stack.back()).module->is_at_entry_point(*offset);
    }

    // Start-up frames are dropped early where they can be, since the system's symbols take long to load or download.
    void symbolise(Stack& stack) {
        drop_start_up(stack);
        if (ends_at_entry_point(stack)) {
            stack.pop_back();
            drop_start_up(stack);
        }
        Stack named;
        bool is_past_main = false;
        for (const Frame& frame : stack) {
            if (frame.offset && is_raw(frame) && !is_past_main)
                std::ranges::copy(resolve(frame, *frame.offset), std::back_inserter(named));
            else
                named.push_back(frame);
            is_past_main = is_past_main || is_main(named.back());
        }
        drop_start_up(named);
        stack = std::move(named);
    }

    Lack lack_of(const Frame& frame) const {
        const auto known = open.find({frame.module_path, frame.build_id});
        return known == open.end() ? Lack{} : known->second.module->lack();
    }

    const DebugFolders search;
    Formats formats;
    // The build id is part of the key, because a program may be rebuilt and run again while we watch.
    std::map<std::pair<std::string, std::string>, Known> open;
};

Symboliser::Symboliser(const SymbolOptions& options) : modules_(std::make_unique<Modules>(options)) {}
Symboliser::~Symboliser() = default;

void Symboliser::while_waiting(const std::function<void()>& work) { modules_->formats.while_waiting(work); }

void Symboliser::symbolise(Violation& violation) {
    modules_->symbolise(violation.place.stack);
    for (Related& related : violation.related) modules_->symbolise(related.place.stack);
}

std::string Symboliser::advice_for(const std::vector<const Violation*>& findings) const {
    std::string lines;
    std::set<std::string> advised;
    for (const Violation* finding : findings) {
        const Frame* frame = finding->place.call_no ? nullptr : blamed_frame(*finding);
        if (!frame || !frame->language.empty() || !frame->file.empty() || frame->module_path.empty()) continue;
        if (!advised.insert(frame->module_path).second) continue;
        const std::string advice = symbol_advice(*frame, modules_->lack_of(*frame), modules_->formats.server_trouble());
        lines += "sharecheck: " + printable(advice) + '\n';
    }
    return lines;
}

}  // namespace sharecheck
