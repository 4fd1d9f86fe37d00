#pragma once

#include "skerry/input.hpp"

namespace skerry {

enum class Syntax { json, toml };

/// Throws if brackets, or TOML's dotted keys, go deeper than `kDeepestNesting`. It runs before the
/// parser, and leaves every other fault to it.
void require_shallow(const InputFile& file, Syntax syntax);

}  // namespace skerry
