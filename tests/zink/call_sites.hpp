// Makes each GL call from an address of its own. The layer describes only the first finding of a rule at a call site
// and counts the rest, so one seed would otherwise hide the findings of the next. One thread at a time may call this.
#pragma once

#include <array>
#include <stdexcept>
#include <type_traits>
#include <utility>

namespace zink {

template <typename... Arguments>
class CallSites {
public:
    using Function = void (*)(Arguments...);

    static void call_from_next(Function function, Arguments... arguments) {
        static constexpr auto sites = make_sites(std::make_index_sequence<site_count>());
        if (used_ == site_count) throw std::runtime_error("the call sites are used up; give each process fewer seeds");
        sites[used_++](function, arguments...);
    }

private:
    static constexpr std::size_t site_count = 256;

    // It must be compiled without optimisation, which would turn the call into a jump, and merge the copies.
    template <std::size_t Site>
    static void call_from(Function function, Arguments... arguments) {
        function(arguments...);
    }

    template <std::size_t... Sites>
    static constexpr auto make_sites(std::index_sequence<Sites...>) {
        return std::array{&call_from<Sites>...};
    }

    static inline std::size_t used_ = 0;
};

template <typename... Arguments>
void call_from_new_site(void (*function)(Arguments...), std::type_identity_t<Arguments>... arguments) {
    CallSites<Arguments...>::call_from_next(function, arguments...);
}

}  // namespace zink
