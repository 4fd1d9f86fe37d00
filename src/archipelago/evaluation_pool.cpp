#include "archipelago/evaluation_pool.hpp"

#include <algorithm>
#include <utility>

namespace skerry {
namespace {

/// Designs for each rank that may be evaluated before the island asks for them.
constexpr std::size_t kLookAhead = 8;

}  // namespace

EvaluationPool::EvaluationPool(std::size_t island, const std::vector<std::size_t>& helpers,
                               LocalEvaluator& local, Messenger& messenger,
                               std::function<void()> attend)
    : island_(island), local_(local), messenger_(messenger), attend_(std::move(attend)) {
  for (const std::size_t rank : helpers) helpers_.push_back({rank, 0});
}

void EvaluationPool::evaluate(std::span<Solution> batch, std::span<const Solution> later,
                              std::size_t serial) {
  tasks_.erase(tasks_.begin(), tasks_.lower_bound(serial));
  for (std::size_t i = 0; i < batch.size(); ++i) expect(batch[i], serial + i);
  for (std::size_t i = 0; i < std::min(later.size(), kLookAhead * helpers_.size()); ++i) {
    expect(later[i], serial + batch.size() + i);
  }

  for (Solution& solution : batch) {
    const auto task = tasks_.find(serial++);
    for (Backoff backoff; task->second.stage != Task::Stage::done; attend_()) {
      const auto own = first_waiting();
      if (own == tasks_.end()) {
        backoff.sleep();
        continue;
      }
      own->second.stage = Task::Stage::running;
      hand_out();
      Trial trial{island_, own->first, own->second.solution};
      local_.evaluate(trial);
      own->second = {std::move(trial.solution), Task::Stage::done};
      backoff.reset();
    }
    solution.costs = std::move(task->second.solution.costs);
    solution.violation = task->second.solution.violation;
    tasks_.erase(task);
  }
  hand_out();
}

void EvaluationPool::expect(const Solution& solution, std::size_t serial) {
  Task& task = tasks_[serial];
  if (task.solution.design != solution.design) task = {{solution.design, {}}};
}

void EvaluationPool::remember(Trial trial) {
  tasks_[trial.serial] = {std::move(trial.solution), Task::Stage::done};
}

void EvaluationPool::handle(Reply reply) {
  for (Helper& helper : helpers_) helper.backlog -= helper.rank == reply.rank ? 1 : 0;
  // An island that changed its method may no longer want it.
  const auto task = tasks_.find(reply.trial.serial);
  if (task != tasks_.end() && task->second.solution.design == reply.trial.solution.design) {
    remember(std::move(reply.trial));
  }
  hand_out();
}

std::map<std::size_t, EvaluationPool::Task>::iterator EvaluationPool::first_waiting() {
  return std::find_if(tasks_.begin(), tasks_.end(),
                      [](const auto& task) { return task.second.stage == Task::Stage::waiting; });
}

void EvaluationPool::hand_out() {
  if (helpers_.empty()) return;
  std::vector<std::size_t> waiting;
  for (const auto& [serial, task] : tasks_) {
    if (task.stage == Task::Stage::waiting) waiting.push_back(serial);
  }
  auto next = waiting.begin();
  for (std::size_t backlog = 0; backlog < depth_; ++backlog) {
    // This rank will be free for the last design as soon as any helper that is busy now.
    const std::ptrdiff_t kept = backlog > 0 ? 1 : 0;
    for (Helper& helper : helpers_) {
      if (helper.backlog != backlog || waiting.end() - next <= kept) continue;
      Task& task = tasks_.at(*next);
      task.stage = Task::Stage::running;
      ++helper.backlog;
      messenger_.send(helper.rank, Assignment{{island_, *next++, task.solution}});
    }
  }
}

}  // namespace skerry
