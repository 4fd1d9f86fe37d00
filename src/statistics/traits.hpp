#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>

#include "job/job.hpp"

namespace skerry {

/// A job's keys and input files, less those that do not change what it finds.
using Traits = std::map<std::string, std::string>;

/// How the keys of the problem begin.
constexpr std::string_view kProblemPrefix = "problem.";

/// A file is known by its contents, whatever its path.
Traits traits_of(const Job& job);
Traits part_of(Traits traits, std::string_view prefix);
/// "not set" if there is no such key.
std::string value_of(const Traits& traits, const std::string& key);
std::set<std::string> differing_keys(const Traits& one, const Traits& other);

}  // namespace skerry
