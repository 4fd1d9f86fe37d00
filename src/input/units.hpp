#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace skerry {

/// One spelling for "Metres", "(m)" and "[m]". It is empty for "-", and there is none for a word
/// that is no known unit. Every currency is "$".
std::optional<std::string> plain_unit(std::string_view text);

struct Quantity {
  std::string_view amount;
  std::string unit;  ///< Plain, and never empty.
};

/// The parts of a cell such as "1.5 m" or "$10".
std::optional<Quantity> quantity_in(std::string_view cell);

}  // namespace skerry
