#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "job/settings.hpp"
#include "job/source.hpp"
#include "storage/summary.hpp"

namespace skerry {

/// One variant in one case: a job that is run with each of the study's seeds.
struct Setup {
  std::string case_name;  ///< Empty if the study has no [[case]] table.
  std::string variant;
  std::string folder;  ///< Within the study's.
  JobSource job;

  /// "variant 'de' of case 'perth'".
  [[nodiscard]] std::string label() const;
  static void columns(Archive& archive, std::vector<Setup>& setups);
};

/// A study that has been checked whole. Its folder keeps it as study.h5.
struct Study {
  std::vector<std::int64_t> seeds;
  std::vector<Setup> setups;          ///< By case, then variant.
  std::string run_state = "running";  ///< Or stopped, or finished, as the last launch left it.
  std::string reason;                 ///< Why it stopped: time or signal.

  void state(Archive& archive);
};

/// One run of a study, as its folder shows it.
struct Member {
  std::size_t setup = 0;
  std::int64_t seed = 0;
  std::filesystem::path folder;
  /// As a run's, or waiting, or damaged. It is finished only under the study's present stop rule.
  std::string run_state = "waiting";
  Summary summary{};

  [[nodiscard]] bool is_finished() const { return run_state == "finished"; }
};

StopSettings stop_rule_of(const JobSource& job);

bool holds_study(const std::filesystem::path& folder);
/// Throws InputError if study.h5 is damaged.
Study load_study(const std::filesystem::path& folder);
void save_study(const std::filesystem::path& folder, Study& study);
/// Writes each setup's job.toml and input files, from which its members start.
void save_setups(const std::filesystem::path& folder, const Study& study);

std::filesystem::path member_folder(const std::filesystem::path& setup_folder, std::int64_t seed);

/// By seed, then setup. They are run in this order, so that a study cut short is still balanced.
std::vector<Member> read_members(const std::filesystem::path& folder, const Study& study);
/// Brings a member's state and summary up to date.
void read_member(Member& member, const Study& study);
std::size_t count_finished(const std::vector<Member>& members);

}  // namespace skerry
