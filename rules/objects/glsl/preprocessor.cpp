#include "rules/objects/glsl/preprocessor.hpp"

#include <algorithm>
#include <utility>

#include "rules/objects/glsl/condition.hpp"

namespace sharecheck::glsl {
namespace {

using Line = std::span<const Token>;

enum class Truth : std::uint8_t { no, maybe, yes };
Truth opposite(Truth truth) { return static_cast<Truth>(2 - static_cast<int>(truth)); }

// The arguments of the call whose opening bracket starts `text`, and how many tokens they take. 0 if there is none.
std::size_t read_arguments(Line text, std::vector<Line>& arguments) {
    if (text.empty() || text[0] != "(") return 0;
    for (std::size_t index = 1, start = 1, depth = 1; index < text.size(); ++index) {
        depth = depth + (text[index] == "(") - (text[index] == ")");
        if (depth > 1 || (depth == 1 && text[index] != ",")) continue;
        arguments.push_back(text.subspan(start, index - start));
        start = index + 1;
        if (depth == 0) return start;
    }
    return 0;
}

class Preprocessor {
public:
    Preprocessed run(std::string_view text) && {
        budget_ += 8 * text.size();
        std::vector<Token> tokens;
        for (Token token = take_token(text); !token.empty(); token = take_token(text)) {
            if (token == "#") {
                emit(std::exchange(tokens, {}));
                for (Token each = take_token(text); !each.empty() && each != "\n"; each = take_token(text))
                    tokens.push_back(each);
                obey(std::exchange(tokens, {}));
            } else if (token != "\n") {
                tokens.push_back(token);
            }
        }
        emit(tokens);
        return std::move(result_);
    }

private:
    struct Branch {
        Truth active, taken;  // The former counts the outer conditions too; the latter is of this #if's arms so far.
    };

    Truth active() const { return branches_.empty() ? Truth::yes : branches_.back().active; }

    void emit(Line tokens) {
        if (active() == Truth::no) return;
        const std::size_t start = result_.tokens.size();
        expand(tokens, result_.tokens);
        result_.conditional.resize(result_.tokens.size(), active() == Truth::maybe);
        for (std::vector<Token> waiting(result_.tokens.begin() + static_cast<std::ptrdiff_t>(start),
                                        result_.tokens.end());
             !waiting.empty();) {
            const auto left = defined_.find(waiting.back());
            waiting.pop_back();
            if (left != defined_.end() && result_.macros.insert(*left).second)
                waiting.insert(waiting.end(), left->second.body.begin(), left->second.body.end());
        }
    }

    void obey(Line line) {
        if (line.empty()) return;
        const Token directive = line[0];
        const Line rest = line.subspan(1);
        if (directive.starts_with("if")) branches_.push_back({Truth::no, Truth::no});
        if (directive == "if" || directive == "elif") return enter_arm(truth_of(rest));
        if (directive == "ifdef") return enter_arm(is_defined(rest.empty() ? Token{} : rest[0]));
        if (directive == "ifndef") return enter_arm(opposite(is_defined(rest.empty() ? Token{} : rest[0])));
        if (directive == "else") return enter_arm(Truth::yes);
        if (directive == "endif" && !branches_.empty()) branches_.pop_back();
        if (active() == Truth::no || rest.empty()) return;
        if (directive == "define") define(rest[0], rest.subspan(1));
        if (directive == "undef" && active() == Truth::yes) defined_.erase(rest[0]);
        if (directive == "undef" && active() == Truth::maybe) defined_[rest[0]].uncertain = true;
        if (directive == "include") has_includes_ = true;
        if (directive != "version") return;
        defined_["__VERSION__"] = {.body = {rest[0]}};
        knows_language_ = true;
        if (rest[0] == "100" || rest.back() == "es") defined_["GL_ES"] = {.body = {"1"}};
    }

    void enter_arm(Truth condition) {
        if (branches_.empty()) return;
        Branch& branch = branches_.back();
        const Truth outer = branches_.size() > 1 ? branches_[branches_.size() - 2].active : Truth::yes;
        branch.active = std::min({outer, opposite(branch.taken), condition});
        branch.taken = std::max(branch.taken, condition);
    }

    void define(Token name, Line rest) {
        Macro& macro = defined_[name];
        if (active() == Truth::yes) macro = {};
        macro.uncertain = active() == Truth::maybe;
        // A space before the bracket makes it a part of the body.
        std::vector<Line> parameters;
        if (!rest.empty() && rest[0].data() == name.data() + name.size())
            rest = rest.subspan(read_arguments(rest, parameters));
        if (!parameters.empty()) macro.parameters.emplace();
        for (const Line parameter : parameters) macro.parameters->push_back(parameter.empty() ? Token{} : parameter[0]);
        macro.body.insert(macro.body.end(), rest.begin(), rest.end());
    }

    // Only the driver defines names that start with GL_ or two underscores.
    Truth is_defined(Token name) const {
        if (const auto macro = defined_.find(name); macro != defined_.end())
            return macro->second.uncertain ? Truth::maybe : Truth::yes;
        if (name == "GL_ES" && knows_language_) return Truth::no;
        return has_includes_ || name.starts_with("GL_") || name.starts_with("__") ? Truth::maybe : Truth::no;
    }

    Truth truth_of(Line condition) {
        constexpr Token spellings[] = {"0", "__unknown", "1"};
        std::vector<Token> asked, expanded;
        for (std::size_t index = 0; index < condition.size(); ++index) {
            const bool bracketed = index + 3 < condition.size() && condition[index + 1] == "(";
            if (condition[index] == "defined" && index + 1 < condition.size()) {
                asked.push_back(spellings[static_cast<int>(is_defined(condition[index + 1 + bracketed]))]);
                index += bracketed ? 3 : 1;
            } else {
                asked.push_back(condition[index]);
            }
        }
        expand(asked, expanded);
        if (std::ranges::count(expanded, "defined") > 0) return Truth::maybe;
        for (Token& token : expanded)
            if (is_word(token) && token[0] > '9' && is_defined(token) == Truth::no) token = "0";
        const std::optional<bool> value = evaluate(expanded);
        return !value ? Truth::maybe : *value ? Truth::yes : Truth::no;
    }

    void expand(Line text, std::vector<Token>& out) {
        constexpr std::size_t deepest = 32;
        for (std::size_t index = 0; index < text.size(); ++index) {
            const Token token = text[index];
            const auto found =
                is_word(token) && budget_ > 0 && depth_ < deepest ? defined_.find(token) : defined_.end();
            const bool expands =
                found != defined_.end() && !found->second.uncertain && !std::ranges::count(expanding_, token);
            const Line after = text.subspan(index + 1);
            std::vector<Line> arguments;
            if (expands && !found->second.parameters) {
                replace(token, found->second, arguments, out);
            } else if (const std::size_t taken = expands ? read_arguments(after, arguments) : 0) {
                spend(taken);
                replace(token, found->second, arguments, out);
                index += taken;
            } else {
                if (expands && !after.empty() && after[0] == "(") spend(after.size());
                out.push_back(token);
            }
        }
    }

    void replace(Token name, const Macro& macro, const std::vector<Line>& arguments, std::vector<Token>& out) {
        const std::vector<Token> none, &parameters = macro.parameters ? *macro.parameters : none, &body = macro.body;
        std::vector<Token> replaced;
        ++depth_;
        for (std::size_t index = 0; index < body.size() && budget_ > 0; ++index) {
            if (body[index] == "##") continue;
            const bool follows_paste = index > 0 && body[index - 1] == "##";
            const auto position =
                static_cast<std::size_t>(std::ranges::find(parameters, body[index]) - parameters.begin());
            const std::size_t start = replaced.size();
            if (position >= std::min(parameters.size(), arguments.size()))
                replaced.push_back(body[index]);
            else if (follows_paste || (index + 1 < body.size() && body[index + 1] == "##"))
                replaced.insert(replaced.end(), arguments[position].begin(), arguments[position].end());
            else
                expand(arguments[position], replaced);
            spend(1 + parameters.size() + replaced.size() - start);
            if (follows_paste && start > 0 && start < replaced.size()) paste(replaced, start);
        }
        expanding_.push_back(name);
        expand(replaced, out);
        expanding_.pop_back();
        --depth_;
    }

    void paste(std::vector<Token>& tokens, std::size_t second) {
        tokens[second - 1] = result_.pastings.emplace_back(std::string(tokens[second - 1]).append(tokens[second]));
        spend(tokens[second - 1].size());
        tokens.erase(tokens.begin() + static_cast<std::ptrdiff_t>(second));
    }

    void spend(std::size_t work) {
        budget_ -= std::min(budget_, work);
        result_.is_whole = budget_ > 0;
    }

    Preprocessed result_;
    std::map<Token, Macro> defined_;
    std::vector<Branch> branches_;
    std::vector<Token> expanding_;
    std::size_t depth_ = 0;
    std::size_t budget_ = 1 << 16;  // A few lines of macros can stand for any number of tokens.
    bool knows_language_ = false, has_includes_ = false;
};

}  // namespace

Preprocessed preprocess(std::string_view text) { return Preprocessor().run(text); }

}  // namespace sharecheck::glsl
