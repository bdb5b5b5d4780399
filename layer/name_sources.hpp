// For --distinct-names: the driver's generating functions, called on the program's behalf.
// For the thread that has the context current.
#pragma once

#include <functional>

#include "layer/arguments.hpp"
#include "layer/platform.hpp"

namespace sharecheck {

// A function that fills an array, as glGenTextures and glCreateTextures do.
void forward_distinct(const GlCall& call, Kind kind, void(SHARECHECK_CALL* generate)(std::int32_t, const void*),
                      std::int32_t count, const void* names);
void forward_distinct(const GlCall& call, Kind kind,
                      void(SHARECHECK_CALL* generate)(std::uint32_t, std::int32_t, const void*), std::uint32_t target,
                      std::int32_t count, const void* names);

// `generate` calls `function` with `arguments`.
Word distinct_result(const GlCall& call, Kind kind, void* function, std::span<const Word> arguments,
                     const std::function<Word()>& generate);

// A function that returns its name.
template <class Result, class... Parameters>
requires(!std::is_void_v<Result>) Result
    forward_distinct(const GlCall& call, Kind kind, Result(SHARECHECK_CALL* generate)(Parameters...),
                     Parameters... values) {
    const std::array<Word, sizeof...(Parameters)> arguments{to_word(values)...};
    const auto again = [&] { return to_word(generate(values...)); };
    const Word name = distinct_result(call, kind, reinterpret_cast<void*>(generate), arguments, std::ref(again));
    if constexpr (std::is_pointer_v<Result>)
        return reinterpret_cast<Result>(static_cast<std::uintptr_t>(name));
    else
        return static_cast<Result>(name);
}

}  // namespace sharecheck
