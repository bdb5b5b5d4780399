// Writes a process's journal; journal_format.hpp describes it.
#include <cstring>

#include "layer/output.hpp"
#include "layer/platform.hpp"
#include "report/json.hpp"

namespace sharecheck {
namespace {

using journal::Record;
using journal::RecordKind;
using journal::segment_size;

class Journal final : public Output {
public:
    Journal(const std::string& session, journal::Control& control) : control_(control) {
        // The counter makes the name unique; a process id survives exec, and recurs.
        path_ = session + "/" + std::to_string(control.changes++) + journal::suffix;
        segment_ = static_cast<char*>(platform::map_file(path_, platform::Mapping::create, 0, segment_size));
        if (!segment_) {
            lost();
            return;
        }
        header_ = reinterpret_cast<journal::Header*>(segment_);
        header_->counters.pid = platform::process_id();
        append(RecordKind::process_name, platform::process_name());
        publish();
    }

    journal::Tally* add(const Violation& violation, bool certain, bool answered) override {
        Record* record = append(RecordKind::finding, to_json(violation));
        if (!record) return nullptr;
        start_tally(record->tally, violation, certain, answered);
        publish();
        return &record->tally;
    }

    void changed(journal::Tally&) override { ++control_.changes; }

    void event(const Event& event) override {
        if (header_) header_->history.add(event);
    }

    void census(const Census& census) override {
        if (!header_) return;
        header_->counters.threads = census.threads;
        header_->counters.contexts = census.contexts;
        header_->counters.share_groups = census.share_groups;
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

    void lost() override { control_.lost = 1; }
    void process_ends() override {}

private:
    bool make_room(std::uint64_t size) {
        if (!header_ || size > segment_size) return false;
        if (end_ + size <= segment_start_ + segment_size) return true;
        // What is left of this segment is all zeros, which reads as padding.
        void* next = platform::map_file(path_, platform::Mapping::extend, segment_start_ + segment_size, segment_size);
        if (!next) return false;
        segment_ = static_cast<char*>(next);
        end_ = segment_start_ += segment_size;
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
        if (header_) header_->counters.end = end_;
        ++control_.changes;
    }

    journal::Control& control_;
    std::string path_;
    journal::Header* header_ = nullptr;
    char* segment_ = nullptr;
    std::uint64_t segment_start_ = 0, end_ = sizeof(journal::Header);
};

}  // namespace

std::unique_ptr<Output> make_journal(const std::string& session, journal::Control& control) {
    return std::make_unique<Journal>(session, control);
}

}  // namespace sharecheck
