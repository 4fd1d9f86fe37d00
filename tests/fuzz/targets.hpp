#pragma once

#include <map>
#include <string>

namespace skerry::fuzz {

/// Reads `bytes` as a user's file. It may throw InputError; anything else is a fault.
using Target = void (*)(const std::string& bytes);

/// By name, which is also that of the target's folder of seeds.
const std::map<std::string, Target>& targets();

}  // namespace skerry::fuzz
