#include "archipelago/launch.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <utility>

#include "input/text.hpp"
#include "job/memory.hpp"
#include "job/review.hpp"
#include "storage/run_folder.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

/// An external program may need longer, or another disk, where the run goes on.
bool is_about_the_machine(const Override& change) {
  const std::string key = plain_word(split(change.assignment, '=').front());
  return key == "problem.timeout" || key == "problem.scratch";
}

void require_an_end(const Launch& launch, const Origin& origin) {
  if (launch.job.stop.any() || launch.seconds) return;
  throw InputError(origin,
                   "nothing would stop the run; give --time or --evaluations, or put "
                   "evaluations, time or target under [stop] in the job");
}

/// The stored job, with the stop rule and checkpoint interval of the user's, which must otherwise
/// be the same job.
void continue_job(JobDocument& document, const JobDocument& users, const Job& stored,
                  const Registry& registry, const fs::path& folder) {
  // Given as many ranks as it has islands, a job with no island count resolves to that count.
  const auto change_in = [&](const JobDocument& job) {
    return difference(stored, load_job(job, registry, stored.islands.size()));
  };
  // A job that lacks a newer key, as the run's own job.toml may, can also mean its former value.
  JobDocument as_stored = users;
  as_stored.is_stored = true;
  const std::string changed = change_in(users);
  if (!changed.empty() && !change_in(as_stored).empty()) {
    throw InputError({users.top.origin.source},
                     fmt::format("this is not the job that {0} ran: {1}. Continue that run as it "
                                 "was with `{2} resume {0}`, or choose another --out",
                                 folder.string(), changed, program_invocation_short_name));
  }
  document.stop = users.stop;
  document.checkpoint = users.checkpoint;
}

void resume(Launch& launch, const LaunchRequest& request, const std::optional<JobDocument>& users,
            const Registry& registry) {
  if (holds_checkpoint(launch.folder)) launch.lock = std::make_unique<FolderLock>(launch.folder);
  launch.start = load_for_resuming(launch.folder);
  const JobSource& source = launch.start.checkpoint.job;
  const Summary& summary = launch.start.checkpoint.summary;
  const Job stored = load_job(source, registry);

  JobDocument document = stored_document(source);
  if (users) {
    continue_job(document, *users, stored, registry, launch.folder);
  } else {
    // Asking a run whose time is spent for more time can mean only one thing.
    if (launch.seconds && summary.run_state == "finished" && summary.reason == "time") {
      const double total = summary.seconds + *std::exchange(launch.seconds, std::nullopt);
      document.set({fmt::format("stop.time={:.3f}s", total), "--time"});
    }
    for (const Override& change : request.resume_overrides) {
      is_about_the_machine(change) ? document.set(change) : change_stop_rule(document, {change});
    }
  }
  launch.job = load_job(document, registry, source);
  launch.nothing_to_do = summary.run_state == "finished" && launch.job.stop == stored.stop &&
                         !launch.start.is_previous;
  require_an_end(launch, {launch.folder.string()});
  const std::size_t made = launch.start.checkpoint.evaluations_made;
  if (launch.job.stop.evaluations && *launch.job.stop.evaluations < made) {
    throw InputError(
        document.stop.keys.at("evaluations").origin,
        fmt::format("the budget is a total, and {} has already made {}; give at least {}",
                    launch.folder.string(), counted(made, "evaluation"), made));
  }
}

}  // namespace

std::unique_ptr<Launch> prepare_launch(const LaunchRequest& request, const Registry& registry,
                                       std::size_t ranks) {
  auto launch = std::make_unique<Launch>();
  launch->folder = request.folder;
  if (request.time) launch->seconds = required_duration(*request.time, {"--time"});
  std::optional<JobDocument> users;
  if (request.job) users = read_document(*request.job);
  if (!users || (request.resume && holds_checkpoint(request.folder))) {
    resume(*launch, request, users, registry);
    if (!launch->nothing_to_do) require_memory(launch->job, ranks, {request.folder.string()});
    return launch;
  }

  launch->job = load_job(*users, registry, ranks);
  require_an_end(*launch, users->stop.origin);
  require_memory(launch->job, ranks, {request.job->path});
  require_unused_folder(request.folder);
  std::error_code error;
  fs::create_directories(request.folder, error);
  if (error) {
    throw InputError({request.folder.string()}, "cannot make this folder: " + error.message());
  }
  launch->lock = std::make_unique<FolderLock>(request.folder);
  require_unused_folder(request.folder);  // Another launch may have got there first.
  return launch;
}

}  // namespace skerry
