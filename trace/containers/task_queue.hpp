// Runs one thread's tasks in their order, on spare cores and on that thread itself while it waits for one.
#pragma once

#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>
#include <thread>
#include <vector>

namespace sharecheck::trace {

class TaskQueue {
public:
    // Waits for the tasks that have begun, and drops the rest.
    ~TaskQueue();

    // No thread is started until a task is `worth_a_thread`.
    std::future<void> add(std::packaged_task<void()> task, bool worth_a_thread);
    // Throws what the task threw.
    void await(std::future<void>& result);

private:
    void help();
    void run_next(std::unique_lock<std::mutex>& guard);

    std::mutex lock_;
    std::condition_variable changed_;
    std::deque<std::packaged_task<void()>> waiting_;
    bool ending_ = false;
    std::vector<std::thread> helpers_;
};

}  // namespace sharecheck::trace
