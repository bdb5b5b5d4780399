#include "trace/containers/task_queue.hpp"

#include <algorithm>

namespace sharecheck::trace {

TaskQueue::~TaskQueue() {
    std::unique_lock guard(lock_);
    ending_ = true;
    guard.unlock();
    changed_.notify_all();
    for (std::thread& helper : helpers_) helper.join();
}

std::future<void> TaskQueue::add(std::packaged_task<void()> task, bool worth_a_thread) {
    static const unsigned spare_cores = std::clamp(std::thread::hardware_concurrency(), 1U, 4U) - 1;
    if (worth_a_thread && helpers_.size() < spare_cores) helpers_.emplace_back(&TaskQueue::help, this);
    std::future<void> result = task.get_future();
    const std::lock_guard guard(lock_);
    waiting_.push_back(std::move(task));
    changed_.notify_one();
    return result;
}

void TaskQueue::await(std::future<void>& result) {
    std::unique_lock guard(lock_);
    while (!waiting_.empty() && result.wait_for(std::chrono::seconds(0)) != std::future_status::ready) run_next(guard);
    guard.unlock();
    result.get();
}

void TaskQueue::help() {
    std::unique_lock guard(lock_);
    while (changed_.wait(guard, [this] { return ending_ || !waiting_.empty(); }), !ending_) run_next(guard);
}

void TaskQueue::run_next(std::unique_lock<std::mutex>& guard) {
    std::packaged_task<void()> task = std::move(waiting_.front());
    waiting_.pop_front();
    guard.unlock();
    task();
    guard.lock();
}

}  // namespace sharecheck::trace
