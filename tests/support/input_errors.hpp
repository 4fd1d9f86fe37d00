#pragma once

#include <string>

#include "skerry/error.hpp"

namespace skerry::testing {

/// The text of the InputError that `action` throws.
template <class Action>
std::string input_error_of(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no InputError was thrown";
}

}  // namespace skerry::testing
