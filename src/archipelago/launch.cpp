#include "archipelago/launch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include "archipelago/ledger.hpp"
#include "input/text.hpp"
#include "job/memory.hpp"
#include "job/review.hpp"
#include "storage/run_folder.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

std::string key_changed_by(const Override& change) {
  return plain_word(split(change.assignment, '=').front());
}

/// An external program may need longer, or another disk, where the run goes on.
bool is_about_the_machine(const std::string& key) {
  return key == "problem.timeout" || key == "problem.scratch";
}

void require_an_end(const Launch& launch, const Origin& origin) {
  if (launch.job.stop.any() || launch.seconds) return;
  throw InputError(origin,
                   "nothing would stop the run; give --time or --evaluations, or put "
                   "evaluations, time or target under [stop] in the job");
}

/// How many islands the user wants the run to have, and where that was said.
struct WantedIslands {
  std::size_t count = 0;
  Origin origin;
  bool are_listed = false;  ///< The user's job has [[island]] tables, which more islands repeat.
};

WantedIslands wanted_by(const Override& change, JobDocument document) {
  document.set(change);
  const std::optional<std::size_t> count = islands_given(document);
  if (!count) throw InputError({change.flag}, "give the number of islands that the run is to have");
  return {*count, {change.flag}};
}

WantedIslands wanted_by(const JobDocument& users, const Job& asked, const Job& stored) {
  const auto key = users.top.keys.find("islands");
  const bool is_given = key != users.top.keys.end();
  // A job that the run has outgrown still continues it, so that one batch script serves.
  const bool stays =
      (!is_given && users.islands.empty()) || stored.source.growth.grew_from(asked.islands.size());
  return {(stays ? stored : asked).islands.size(), is_given ? key->second.origin : users.top.origin,
          !users.islands.empty()};
}

/// The first epoch of islands that join now. No island has begun it, so none has sent elites after
/// it along the routes of the smaller run.
std::size_t joining_epoch(const Job& stored, const Checkpoint& checkpoint) {
  Ledger ledger(stored);
  Archive::restore(ledger, checkpoint.ledger);
  if (stored.migration.is_asynchronous()) return ledger.epochs();
  std::size_t furthest =
      std::max(ledger.epochs(), stored.source.growth.first_epoch_of(stored.islands.size() - 1));
  for (const EpochRecord& record : checkpoint.pending)
    furthest = std::max(furthest, record.epoch + 1);
  return furthest + 1;
}

/// Loads the stored job's `document`, with any further islands.
void load_grown(Launch& launch, JobDocument& document, const Job& stored,
                const WantedIslands& wanted, const Registry& registry) {
  const std::size_t before = stored.islands.size();
  if (wanted.count < before) {
    throw InputError(wanted.origin,
                     fmt::format("{} has {}, and a run can only grow; give islands={} or more, "
                                 "which any number of ranks can run",
                                 launch.folder.string(), counted(before, "island"), before));
  }
  JobSource source = launch.start.checkpoint.job;
  launch.newcomers = wanted.count - before;
  if (launch.newcomers > 0) {
    source.growth.steps.push_back({before, joining_epoch(stored, launch.start.checkpoint)});
    raise_islands(document, stored, wanted.count, wanted.are_listed);
  }
  launch.job = load_job(document, registry, source);
}

/// Takes the stop rule, checkpoint interval and island count of the user's job, which must
/// otherwise be the stored one.
void continue_job(Launch& launch, JobDocument& document, const JobDocument& users,
                  const Job& stored, const Registry& registry) {
  // Given as many ranks as the run began with islands, a job with no count resolves to that count.
  const Job asked = load_job(users, registry, stored.founders());
  const auto require_same = [&](const Job& run) {
    const std::string changed = difference(run, asked, Count::free);
    if (changed.empty()) return;
    // A job that lacks a newer key, as the run's own job.toml may, can also mean its former value.
    JobDocument as_stored = users;
    as_stored.is_stored = true;
    if (difference(run, load_job(as_stored, registry, stored.founders()), Count::free).empty())
      return;
    throw InputError({users.top.origin.source},
                     fmt::format("this is not the job that {0} ran: {1}. Continue that run as it "
                                 "was with `{2} resume {0}`, or choose another --out",
                                 launch.folder.string(), changed, program_invocation_short_name));
  };
  require_same(stored);
  document.stop = users.stop;
  document.checkpoint = users.checkpoint;
  load_grown(launch, document, stored, wanted_by(users, asked, stored), registry);
  // New islands repeat the stored tables, so a table that the user has added must not pass unseen.
  if (launch.newcomers > 0) require_same(launch.job);
}

/// Applies what `resume` was given.
void change_job(Launch& launch, JobDocument& document, const std::vector<Override>& changes,
                const Job& stored, const Registry& registry) {
  const Summary& summary = launch.start.checkpoint.summary;
  // Asking a run whose time is spent for more time can mean only one thing.
  if (launch.seconds && summary.run_state == "finished" && summary.reason == "time") {
    const double total = summary.seconds + *std::exchange(launch.seconds, std::nullopt);
    document.set({fmt::format("stop.time={:.3f}s", total), "--time"});
  }
  WantedIslands wanted{stored.islands.size(), {}};
  for (const Override& change : changes) {
    const std::string key = key_changed_by(change);
    if (key == "islands") {
      wanted = wanted_by(change, document);
    } else {
      is_about_the_machine(key) ? document.set(change) : change_stop_rule(document, {change});
    }
  }
  load_grown(launch, document, stored, wanted, registry);
}

void resume(Launch& launch, const LaunchRequest& request, const std::optional<JobDocument>& users,
            const Registry& registry) {
  if (holds_checkpoint(launch.folder)) launch.lock = std::make_unique<FolderLock>(launch.folder);
  launch.start = load_for_resuming(launch.folder);
  const Summary& summary = launch.start.checkpoint.summary;
  const Job stored = load_job(launch.start.checkpoint.job, registry);

  JobDocument document = stored_document(launch.start.checkpoint.job);
  users ? continue_job(launch, document, *users, stored, registry)
        : change_job(launch, document, request.resume_overrides, stored, registry);
  launch.nothing_to_do = summary.run_state == "finished" && launch.job.stop == stored.stop &&
                         !launch.start.is_previous;
  if (launch.nothing_to_do && launch.newcomers > 0) {
    throw InputError({launch.folder.string()},
                     "the run has finished, so new islands would have nothing to do; raise its "
                     "stop rule too, as with --evaluations");
  }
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
