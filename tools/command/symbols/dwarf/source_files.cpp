#include "tools/command/symbols/dwarf/source_files.hpp"

#include <algorithm>

namespace sharecheck::dwarf {
namespace {

bool is_rooted(std::string_view path) {
    return path.starts_with('/') || path.starts_with('\\') || (path.size() > 1 && path[1] == ':');
}

std::string joined(std::string_view folder, std::string_view path) {
    return folder.empty() || is_rooted(path) ? std::string(path) : std::string(folder) + '/' + std::string(path);
}

// std::filesystem knows only its own system's paths, and on Windows it refuses bytes that are not UTF-8.
std::string without_dots(std::string path) {
    std::ranges::replace(path, '\\', '/');
    const std::size_t root = std::min(path.find_first_not_of('/'), path.size());
    std::vector<std::string_view> parts;
    for (std::string_view rest = std::string_view(path).substr(root); !rest.empty();) {
        const std::string_view part = rest.substr(0, rest.find('/'));
        rest.remove_prefix(std::min(part.size() + 1, rest.size()));
        if (part == ".." && !parts.empty() && parts.back() != ".." && !parts.back().ends_with(':'))
            parts.pop_back();
        else if (!part.empty() && part != ".")
            parts.push_back(part);
    }
    std::string plain = path.substr(0, root);
    for (const std::string_view part : parts) plain.append(plain.size() > root ? "/" : "").append(part);
    return plain;
}

}  // namespace

SourceFiles::SourceFiles(const Unit& unit, ByteReader& header, const Encoding& encoding) {
    if (encoding.version >= 5) {
        folders_ = read_described_list(unit, header, encoding);
        files_ = read_described_list(unit, header, encoding);
        return;
    }
    // These lists count from 1.
    folders_.push_back({unit.text(unit.root().comp_dir)});
    for (std::string_view name; !(name = header.text()).empty();) folders_.push_back({name});
    files_.emplace_back();
    for (std::string_view name; !(name = header.text()).empty();) {
        files_.push_back({name, header.uleb()});
        header.uleb();  // Its time,
        header.uleb();  // and its size.
    }
}

std::vector<SourceFiles::Item> SourceFiles::read_described_list(const Unit& unit, ByteReader& header,
                                                                const Encoding& encoding) {
    constexpr std::uint64_t path_content = 1, folder_content = 2;
    struct Column {
        std::uint64_t content = 0, form = 0;
    };
    std::vector<Column> columns(header.u8());
    for (Column& column : columns) column = {header.uleb(), header.uleb()};
    const std::uint64_t count = header.uleb();
    if (count > header.left()) throw Malformed("a list of files is cut short");
    std::vector<Item> items(count);
    for (Item& item : items)
        for (const Column& column : columns) {
            const Value value = read_value(header, column.form, encoding);
            if (column.content == path_content) item.name = unit.text(value);
            if (column.content == folder_content) item.folder = value.number;
        }
    return items;
}

std::string SourceFiles::path(std::uint64_t index) const {
    if (index >= files_.size()) return {};
    const Item& file = files_[index];
    if (file.name.empty() || file.folder >= folders_.size()) return std::string(file.name);
    const std::string path = joined(folders_[file.folder].name, file.name);
    return without_dots(file.folder == 0 ? path : joined(folders_.front().name, path));
}

}  // namespace sharecheck::dwarf
