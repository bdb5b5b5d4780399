#include "tools/command/diagnostics.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include "report/escape.hpp"

namespace sharecheck {
namespace {

std::unique_ptr<spdlog::logger> logger;

}  // namespace

void enable_diagnostics() {
    logger = std::make_unique<spdlog::logger>("sharecheck", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    logger->set_pattern("%n: [%T.%e] %v");
    logger->set_level(spdlog::level::debug);
}

void diagnose(std::string_view message) {
    if (logger) logger->log(spdlog::level::debug, spdlog::string_view_t(without_log_marks(printable(message))));
}

}  // namespace sharecheck
