#include <cstdint>
#include <cstdlib>
#include <iostream>

#include "skerry/error.hpp"
#include "targets.hpp"

namespace {

skerry::fuzz::Target chosen_target() {
  const char* name = std::getenv("SKERRY_FUZZ_TARGET");
  const auto& targets = skerry::fuzz::targets();
  if (name != nullptr && targets.contains(name)) return targets.at(name);
  std::cerr << "Set SKERRY_FUZZ_TARGET to the name of a folder in tests/fuzz/corpus.\n";
  std::exit(2);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const skerry::fuzz::Target target = chosen_target();
  try {
    target({data, data + size});
  } catch (const skerry::InputError&) {
    // The right answer to most inputs.
  }
  return 0;
}
