// The files that a check writes. From the moment that the command has accepted their paths, none of them holds an
// earlier check's result that could pass for this one's, however the command ends. One thread.
#pragma once

#include <functional>

#include "report/content.hpp"
#include "tools/command/review.hpp"
#include "tools/command/writers/source_root.hpp"

namespace sharecheck {

class Outputs {
public:
    Outputs(const ReviewOptions& options, const SourceRoot& root);

    bool use_stdout() const;

    // Writes the files of a check that has not come to its end, with this reason. Streams get nothing. The JSON report
    // may take the place of one that it is made from, and then keeps that one's findings.
    enum class Which : std::uint8_t { earlier_reports, all };
    void mark_unfinished(const std::string& reason, Which which);
    // For a check that never began. A report that is an input gets its old content back.
    void abandon(const std::string& reason);
    // One file's failure does not cost the others. Returns false if there was any.
    bool write(const Report& report) const;

private:
    struct File {
        std::string path;
        std::function<Content(const Report&)> render;  // The report must outlive the result.
        bool is_input = false;
    };

    static bool save(const File& file, const Content& content);

    std::vector<File> files_;
    std::optional<std::string> input_content_;
};

}  // namespace sharecheck
