// Chooses the events that an HTML page draws, so that the page of a thousand processes can still be opened. Pure.
#pragma once

#include "report/report.hpp"

namespace sharecheck {

// Sixteen full timelines, which are about 7 MB of a page.
inline constexpr std::size_t most_page_events = 16 * History::capacity;

// The report's processes, with at most `most_events` in all their timelines. What is left out counts as dropped.
// The processes that have findings are served first. Each keeps the events that made its contexts, and those nearest to
// its findings.
std::vector<Process> processes_for_page(const Report& report, std::size_t most_events = most_page_events);

}  // namespace sharecheck
