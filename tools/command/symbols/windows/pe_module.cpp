#include "tools/command/symbols/windows/pe_module.hpp"

#include "report/site.hpp"
#include "tools/command/diagnostics.hpp"
#include "tools/command/symbols/demangle.hpp"
#include "tools/command/symbols/dwarf/debug_info.hpp"
#include "tools/command/symbols/windows/coff_symbols.hpp"
#include "tools/command/symbols/windows/pdb.hpp"
#include "tools/command/symbols/windows/wine_paths.hpp"

namespace sharecheck {
namespace {

dwarf::Sections dwarf_sections_of(PeFile& file, std::uint64_t image_base) {
    return {.info = file.debug_section("info"),
            .abbrev = file.debug_section("abbrev"),
            .line = file.debug_section("line"),
            .str = file.debug_section("str"),
            .line_str = file.debug_section("line_str"),
            .str_offsets = file.debug_section("str_offsets"),
            .addr = file.debug_section("addr"),
            .ranges = file.debug_section("ranges"),
            .rnglists = file.debug_section("rnglists"),
            // The headers lie at the base, so no code does.
            .lowest_address = image_base + 1};
}

// Release 0.1.0 had its names from Wine's dbghelp, which gives a copy of a function no class and no namespace.
void keep_name_without_scopes(Frame& frame) {
    const std::string name = stable_function(frame.function);
    if (const auto scopes = name.rfind("::"); scopes != std::string::npos) frame.symbol = name.substr(scopes + 2);
}

class PeModule : public Module {
public:
    PeModule(const Frame& frame, const DebugFolders& search) {
        std::optional<PeFile> file = find_file(frame, search);
        if (!file) return;
        lack_ = {};
        image_base_ = file->image_base();
        std::optional<PeFile> separate = file->has_dwarf() ? std::nullopt : find_debug_file(*file, search);
        PeFile& described = separate ? *separate : *file;
        diagnose("reading the symbols of " + described.path());
        dwarf_.emplace(dwarf_sections_of(described, image_base_));
        symbols_.emplace(*file, described);
        if (const std::string pdb = file->pdb_path(); !pdb.empty()) {
            pdb_ = open_pdb(*file, search.debug_dirs());
            lack_ = {Lack::Kind::pdb, std::string(file_name_of(pdb))};
        }
    }

    Stack resolve(const Frame& raw, std::uint64_t offset) override {
        if (!dwarf_ || !symbols_) return {raw};
        const std::vector<dwarf::Location> locations = dwarf_->locate(image_base_ + offset);
        if (locations.empty() && pdb_) {
            // Wine's dbghelp claims to have loaded a PDB that it did not find, so only a name shows that it has.
            Stack described = pdb_->resolve(raw, offset);
            if (!described.back().function.empty()) {
                lack_ = {};
                return described;
            }
        }
        Stack frames;
        for (const dwarf::Location& location : locations) {
            Frame& frame = frames.emplace_back(raw);
            set_function(frame, location.function);
            frame.file = location.file;
            frame.line = location.line;
        }
        if (frames.empty()) frames.push_back(raw);
        // As on Linux, the symbol of a C++ function wins, since it always has the parameters.
        const CoffSymbols::Function* function = symbols_->find(offset);
        if (function &&
            (frames.back().function.empty() ||
             (function->symbol.starts_with("_Z") && image_base_ + function->start == locations.back().code_start)))
            set_function(frames.back(), function->symbol);
        for (std::size_t index = 0; index < locations.size(); ++index)
            if (locations[index].is_copy) keep_name_without_scopes(frames[index]);
        return frames;
    }

private:
    std::optional<PeFile> find_file(const Frame& frame, const DebugFolders& search) {
        std::vector<std::string> paths = local_paths_of(frame.module_path);
        // Away from its own path, only the build id shows that a file is the right one.
        if (!frame.build_id.empty())
            for (const std::string& folder : search.module_dirs())
                paths.push_back(in_any_case(folder, std::string(file_name_of(frame.module_path))));
        lack_ = {Lack::Kind::module};
        for (const std::string& path : paths) {
            std::optional<PeFile> file = PeFile::open(path);
            if (!file) continue;
            if (frame.build_id.empty() || frame.build_id == file->build_id()) return file;
            lack_ = {Lack::Kind::same_build};
        }
        return std::nullopt;
    }

    std::optional<PeFile> find_debug_file(PeFile& file, const DebugFolders& search) {
        const std::optional<DebugLink> link = file.debug_link();
        if (!link) return std::nullopt;
        for (const std::string& path : search.named(link->name, file.path()))
            if (link->matches(path)) return PeFile::open(path);
        lack_ = {Lack::Kind::debug_file, link->name};
        return std::nullopt;
    }

    std::uint64_t image_base_ = 0;
    std::optional<dwarf::DebugInfo> dwarf_;
    std::optional<CoffSymbols> symbols_;
    std::unique_ptr<Module> pdb_;
};

}  // namespace

bool is_of_windows(const Frame& frame) {
    const std::string path = folded_path(frame.module_path.empty() ? frame.module : frame.module_path);
    return path.find(":/") == 1 || frame.module_path.starts_with("\\") || path.ends_with(".exe") ||
           path.ends_with(".dll");
}

std::unique_ptr<Module> open_pe_module(const Frame& frame, const DebugFolders& search) {
    return std::make_unique<PeModule>(frame, search);
}

}  // namespace sharecheck
