#pragma once

#include <memory>

#include "skerry/layout_editor.hpp"
#include "wave/farm_rules.hpp"
#include "wave/fast/edit_model.hpp"

namespace skerry::wave {

/// Scores edits of one buoy. Its shares are the buoys' powers in watts.
std::unique_ptr<MoveModel> make_buoy_moves(const FarmRules& rules, EditModel& model);

}  // namespace skerry::wave
