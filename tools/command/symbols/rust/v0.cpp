#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "tools/command/symbols/byte_reader.hpp"
#include "tools/command/symbols/rust/names.hpp"
#include "tools/command/symbols/rust/punycode.hpp"

namespace sharecheck {
namespace {

const char* basic_rust_type(char tag) {
    constexpr const char* from_a[26] = {"i8",    "bool",  "char", "f64", "str",   "f32",  nullptr, "u8",    "isize",
                                        "usize", nullptr, "i32",  "u32", "i128",  "u128", "_",     nullptr, nullptr,
                                        "i16",   "u16",   "()",   "...", nullptr, "i64",  "u64",   "!"};
    return tag >= 'a' && tag <= 'z' ? from_a[tag - 'a'] : nullptr;
}

// Each function reads one production of the grammar, returns its text, and throws Malformed. Lifetimes say nothing of
// which function it is, so those that can be are left out.
class V0Parser {
public:
    // The symbol without its "_R".
    explicit V0Parser(std::string_view symbol) : symbol_(symbol) {}

    bool is_done() const { return position_ == symbol_.size(); }

    // In a value's path, generic arguments follow "::".
    std::string path(bool of_value = false) {
        const Step step(*this);
        switch (next()) {
            case 'C': disambiguator(); return identifier();
            case 'N': return nested_path(of_value);
            case 'M': impl_path(); return '<' + type() + '>';
            case 'X': impl_path(); return type_as_trait();
            case 'Y': return type_as_trait();
            case 'I': {
                const std::string generic = path(of_value) + (of_value ? "::<" : "<");
                return generic + list(&V0Parser::generic_argument) + '>';
            }
            case 'B': return earlier([&] { return path(of_value); });
            default: throw Malformed("unknown path");
        }
    }

private:
    // Back references let a short symbol stand for an endless or a huge name.
    class Step {
    public:
        explicit Step(V0Parser& parser) : depth_(++parser.depth_) {
            if (depth_ > 200) throw Malformed("too deep");
            parser.spend(1);
        }
        Step(const Step&) = delete;
        ~Step() { --depth_; }

    private:
        unsigned& depth_;
    };

    void spend(std::uint64_t effort) {
        if ((effort_ += effort) > 100'000) throw Malformed("too long");
    }

    char peek() const { return position_ < symbol_.size() ? symbol_[position_] : '\0'; }
    std::string_view take(std::uint64_t count) {
        const std::string_view taken = ByteReader(symbol_, position_).take(count);
        position_ += taken.size();
        spend(taken.size());
        return taken;
    }
    char next() { return take(1).front(); }
    bool accept(char letter) { return peek() == letter && next(); }

    std::uint64_t base62() {
        constexpr std::string_view digits = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
        if (accept('_')) return 0;
        std::uint64_t number = 0;
        while (!accept('_')) {
            const std::size_t digit = digits.find(next());
            if (digit == digits.npos) throw Malformed("not a number");
            number = number * digits.size() + digit;
        }
        return number + 1;
    }
    std::uint64_t optional_number(char tag) { return accept(tag) ? base62() + 1 : 0; }
    std::uint64_t disambiguator() { return optional_number('s'); }

    std::string identifier() {
        const bool is_punycode = accept('u');
        std::size_t length = 0;
        if (!accept('0')) {
            const char* start = symbol_.data() + position_;
            const auto [end, error] = std::from_chars(start, symbol_.data() + symbol_.size(), length);
            if (error != std::errc()) throw Malformed("no length");
            take(end - start);
        }
        accept('_');
        return is_punycode ? from_punycode(take(length)) : std::string(take(length));
    }

    template <class Read>
    std::string earlier(Read read) {
        const std::uint64_t here = position_ - 1, target = base62();
        if (target >= here) throw Malformed("a back reference leads forward");
        const std::size_t after = std::exchange(position_, target);
        std::string text = read();
        position_ = after;
        return text;
    }

    std::string list(std::string (V0Parser::*item)(), const char* separator = ", ") {
        std::string text;
        while (!accept('E')) text.append(text.empty() ? "" : separator).append((this->*item)());
        return text;
    }

    std::string tuple(std::string (V0Parser::*item)()) {
        if (accept('E')) return "()";
        const std::string first = (this->*item)();
        return accept('E') ? fmt::format("({},)", first) : fmt::format("({}, {})", first, list(item));
    }

    std::string nested_path(bool of_value) {
        const char space = next();
        const std::string outer = path(of_value);
        const std::uint64_t number = disambiguator();
        const std::string name = identifier();
        if (space >= 'a' && space <= 'z') return name.empty() ? outer : outer + "::" + name;
        if (space < 'A' || space > 'Z') throw Malformed("unknown namespace");
        const std::string kind = space == 'C' ? "closure" : space == 'S' ? "shim" : std::string{space};
        return fmt::format("{}::{{{}{}{}#{}}}", outer, kind, name.empty() ? "" : ":", name, number);
    }

    // Where an impl block stands is no part of the name.
    void impl_path() {
        disambiguator();
        path();
    }

    std::string type_as_trait() {
        const std::string self = type();
        return fmt::format("<{} as {}>", self, path());
    }

    std::string generic_argument() {
        if (optional_number('L')) return "'_";
        return accept('K') ? constant() : type();
    }

    std::string type() {
        const Step step(*this);
        const char tag = next();
        if (const char* basic = basic_rust_type(tag)) return basic;
        switch (tag) {
            case 'A': {
                const std::string element = type();
                return fmt::format("[{}; {}]", element, constant());
            }
            case 'S': return fmt::format("[{}]", type());
            case 'T': return tuple(&V0Parser::type);
            case 'R': optional_number('L'); return fmt::format("&{}", type());
            case 'Q': optional_number('L'); return fmt::format("&mut {}", type());
            case 'P': return fmt::format("*const {}", type());
            case 'O': return fmt::format("*mut {}", type());
            case 'F': return function_type();
            case 'D': {
                optional_number('G');
                const std::string traits = list(&V0Parser::dyn_trait, " + ");
                optional_number('L');
                return "dyn " + traits;
            }
            case 'B': return earlier([&] { return type(); });
            default: --position_; return path();
        }
    }

    std::string function_type() {
        optional_number('G');
        std::string text = accept('U') ? "unsafe " : "";
        if (accept('K')) {
            std::string abi = accept('C') ? "C" : identifier();
            std::ranges::replace(abi, '_', '-');
            text += fmt::format("extern \"{}\" ", abi);
        }
        text += fmt::format("fn({})", list(&V0Parser::type));
        return accept('u') ? text : text + " -> " + type();
    }

    // Its associated types join its generic arguments.
    std::string dyn_trait() {
        std::string text = path();
        while (accept('p')) {
            const bool has_arguments = text.ends_with('>');
            if (has_arguments) text.pop_back();
            const std::string name = identifier();
            text += fmt::format("{}{} = {}>", has_arguments ? ", " : "<", name, type());
        }
        return text;
    }

    // The constants that stable Rust allows as generic arguments.
    std::string constant() {
        const Step step(*this);
        const char tag = next();
        if (tag == 'p') return "_";
        if (tag == 'B') return earlier([&] { return constant(); });
        if (std::string_view("abchijlmnostxy").find(tag) == std::string_view::npos) throw Malformed("unknown constant");
        const char* sign = accept('n') ? "-" : "";
        const std::string_view digits = take(symbol_.substr(position_).find('_'));
        next();
        if (digits.size() > 16) return fmt::format("{}0x{}", sign, digits);
        std::uint64_t number = 0;
        std::from_chars(digits.data(), digits.data() + digits.size(), number, 16);
        if (tag == 'b') return number ? "true" : "false";
        return tag == 'c' ? fmt::format("'{}'", utf8_of(number)) : fmt::format("{}{}", sign, number);
    }

    std::string_view symbol_;
    std::size_t position_ = 0;
    unsigned depth_ = 0;
    std::uint64_t effort_ = 0;
};

}  // namespace

std::optional<std::string> v0_rust_name(std::string_view symbol) try {
    if (!symbol.starts_with("_R")) return std::nullopt;
    V0Parser parser(symbol.substr(2, symbol.find_first_of(".$@") - 2));
    std::string name = parser.path(true);
    // The crate that made this instance of a generic function.
    if (!parser.is_done()) parser.path();
    return parser.is_done() && !name.empty() ? std::optional(name) : std::nullopt;
} catch (const Malformed&) {
    return std::nullopt;
}

}  // namespace sharecheck
