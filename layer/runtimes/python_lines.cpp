#include "layer/runtimes/python_lines.hpp"

namespace sharecheck::python {
namespace {

class LineDecoder {
public:
    LineDecoder(std::string_view table, int first_line) : table_(table), line_(first_line) {}

    // Pairs of a length and the change of line that follows it. The last line has no end.
    std::vector<LineRun> of_3_9() && {
        while (left() >= 2) {
            const unsigned length = byte();
            const auto change = static_cast<std::int8_t>(byte());
            add(length, line_);
            line_ += change;
        }
        add(UINT32_MAX - end_, line_);
        return std::move(runs_);
    }

    // Pairs of a length and the change of line that comes before it.
    std::vector<LineRun> of_3_10() && {
        constexpr std::int8_t no_line = -128;
        while (left() >= 2) {
            const unsigned length = byte();
            const auto change = static_cast<std::int8_t>(byte());
            add(length, change == no_line ? 0 : line_ += change);
        }
        return std::move(runs_);
    }

    // An entry opens with the only byte whose top bit is set, which has its form and its length in instructions.
    std::vector<LineRun> of_later_versions() && {
        constexpr unsigned same_line = 10, two_lines_on = 12, no_columns = 13, long_form = 14, no_line = 15;
        while (left() > 0) {
            const unsigned head = byte(), form = head >> 3 & 15;
            if (form == no_columns || form == long_form)
                line_ += signed_number();
            else if (form >= same_line && form <= two_lines_on)
                line_ += form - same_line;
            add(2 * ((head & 7) + 1), form == no_line ? 0 : line_);
            while (left() > 0 && !(table_[used_] & 0x80)) ++used_;
        }
        return std::move(runs_);
    }

private:
    std::size_t left() const { return table_.size() - used_; }
    unsigned byte() { return left() > 0 ? static_cast<std::uint8_t>(table_[used_++]) : 0; }

    // Six bits in each byte, lowest first. The number's own lowest bit is its sign.
    std::int64_t signed_number() {
        std::int64_t number = 0;
        for (unsigned shift = 0, part = 64; (part & 64) && shift < 36; shift += 6) {
            part = byte();
            number |= std::int64_t{part & 63} << shift;
        }
        return number & 1 ? -(number >> 1) : number >> 1;
    }

    void add(std::uint32_t length, std::int64_t line) {
        if (length == 0) return;
        const LineRun run{end_ += length, line > 0 ? static_cast<std::uint32_t>(line) : 0, used_};
        if (!runs_.empty() && runs_.back().line == run.line) runs_.pop_back();
        runs_.push_back(run);
    }

    std::string_view table_;
    std::uint32_t used_ = 0, end_ = 0;
    std::int64_t line_;
    std::vector<LineRun> runs_;
};

}  // namespace

std::vector<LineRun> decode_lines(unsigned minor, std::string_view table, int first_line) {
    if (minor == 9) return LineDecoder(table, first_line).of_3_9();
    if (minor == 10) return LineDecoder(table, first_line).of_3_10();
    return LineDecoder(table, first_line).of_later_versions();
}

}  // namespace sharecheck::python
