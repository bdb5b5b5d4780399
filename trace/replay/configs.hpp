// What the recorded calls tell of pixel formats, configs and visuals. One thread uses it.
#pragma once

#include <map>
#include <tuple>

#include "trace/replay/arguments.hpp"

namespace sharecheck::trace {

class Configs {
public:
    // Takes a call that has returned. It may throw MissingValue.
    using Lesson = void (Configs::*)(const RecordedArguments&);
    // Null for a function that tells nothing.
    static Lesson lesson_of(std::string_view function);

    std::optional<Config> config(Api api, DisplayHandle display, Word handle) const;
    std::optional<Config> visual(DisplayHandle display, Visual visual) const;
    std::optional<DcFacts> device_context(SurfaceHandle dc) const;

private:
    enum class Table : std::uint8_t { egl_config, glx_config, visual, pixel_format };
    // The display or DC, and the handle, visual id or index.
    using Key = std::tuple<Table, Word, Word>;

    Config& entry(Table table, Word owner, Word id);
    std::optional<Config> find(Table table, Word owner, Word id) const;
    void remember_format(Word dc, Word format);

    void egl_attribute(const RecordedArguments& call);
    void egl_terminated(const RecordedArguments& call);
    void glx_listed(const RecordedArguments& call);
    void glx_attribute(const RecordedArguments& call);
    void glx_visual_of_config(const RecordedArguments& call);
    void visual_attribute(const RecordedArguments& call);
    void format_set(const RecordedArguments& call);
    void format_read(const RecordedArguments& call);
    void format_described(const RecordedArguments& call);
    void dc_obtained(const RecordedArguments& call);

    std::map<Key, Config> configs_;
    std::map<Word, Word> formats_;  // By DC.
};

}  // namespace sharecheck::trace
