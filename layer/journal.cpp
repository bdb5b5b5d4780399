// Writes a process's journal for one session; session/journal.hpp describes it.
#include <cstring>

#include "layer/output.hpp"
#include "layer/platform.hpp"
#include "report/json.hpp"

namespace sharecheck {
namespace {

using journal::Record;
using journal::RecordKind;
using session::segment_size;

class Journal final : public Output {
public:
    Journal(const Membership& session, const Settings& settings) : session_(session), control_(*session.control) {
        const platform::KeepErrors keep;
        const platform::Harmless harmless;
        session::File file = session.open();
        const std::uint32_t segment = add_segment(file);
        header_ = reinterpret_cast<journal::Header*>(segment_);
        if (header_) {
            header_->is_held = file.hold(segment);
            header_->provocations = settings.provocations;
        }
        if (!append(RecordKind::process_name, platform::process_name())) return;
        publish();
        if (!session.post({.news = session::News::journal, .pid = platform::process_id(), .segment = segment})) lost();
    }

    bool exists() const { return header_ != nullptr; }

    journal::Tally* add(const Violation& violation, Standing standing, bool answered) override {
        Record* record = append(RecordKind::finding, to_json(violation));
        if (!record) return nullptr;
        start_tally(record->tally, violation, standing, answered);
        publish();
        return &record->tally;
    }

    // Suppressions need symbols, which only the command has. If it is gone, the program goes on.
    session::Stop stop_for(journal::Tally& tally, Severity) override {
        constexpr int patience = 20'000;
        if (control_.stop == session::Stop::never) return session::Stop::never;
        tally.verdict = journal::Verdict::asked;
        ++control_.changes;
        for (int waited = 0; waited < patience && tally.verdict == journal::Verdict::asked; ++waited)
            platform::sleep_briefly();
        return tally.verdict == journal::Verdict::stop ? control_.stop : session::Stop::never;
    }

    void changed(journal::Tally&) override { ++control_.changes; }

    void event(const Event& event) override { header_->history.add(event); }

    void census(const Census& census) override {
        header_->threads = census.threads;
        header_->contexts = census.contexts;
        header_->share_groups = census.share_groups;
        header_->names_overlap = census.names_overlap;
    }

    void thread_named(const ThreadName& thread) override {
        Record* record = append(RecordKind::thread_name, thread.name);
        if (record) record->thread = thread.id;
        publish();
    }

    void unchecked(const std::string& reason) override {
        append(RecordKind::unchecked, reason);
        publish();
    }

    void lost() override { control_.findings_lost = 1; }
    void process_ends() override {}

private:
    // Makes it the one that is written, and returns its number, or 0.
    std::uint32_t add_segment(const session::File& file) {
        if (!file) return 0;
        std::uint32_t number = 0;
        for (std::atomic<std::uint32_t>& spare : control_.spare_segments)
            if (!number) number = spare.exchange(0);
        if (!number) number = ++control_.segments;
        void* mapping = file.map(number, true);
        if (!mapping) return 0;
        if (segment_) reinterpret_cast<journal::Link*>(segment_)->next_segment = number;
        segment_ = static_cast<char*>(mapping);
        return number;
    }

    bool make_room(std::uint64_t size) {
        if (!header_ || size > segment_size - sizeof(journal::Link)) return false;
        if (end_ + size <= segment_start_ + segment_size) return true;
        const platform::KeepErrors keep;
        const platform::Harmless harmless;
        // What is left of this segment is all zeros, which reads as padding.
        if (!add_segment(session_.open())) return false;
        segment_start_ += segment_size;
        end_ = segment_start_ + sizeof(journal::Link);
        return true;
    }

    Record* append(RecordKind kind, std::string_view text) {
        if (!make_room(journal::size_of(text.size()))) {
            lost();
            return nullptr;
        }
        auto* record = reinterpret_cast<Record*>(segment_ + (end_ - segment_start_));
        record->kind = kind;
        record->length = static_cast<std::uint32_t>(text.size());
        std::memcpy(reinterpret_cast<char*>(record + 1), text.data(), text.size());
        end_ += journal::size_of(text.size());
        return record;
    }

    void publish() {
        header_->end = end_;
        ++control_.changes;
    }

    const Membership& session_;
    session::Control& control_;
    journal::Header* header_ = nullptr;
    char* segment_ = nullptr;
    std::uint64_t segment_start_ = 0, end_ = sizeof(journal::Header);
};

}  // namespace

std::unique_ptr<Output> make_journal(const Membership& session, const Settings& settings) {
    auto journal = std::make_unique<Journal>(session, settings);
    return journal->exists() ? std::move(journal) : nullptr;
}

}  // namespace sharecheck
