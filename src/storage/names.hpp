#pragma once

namespace skerry {

// What a run folder holds.
constexpr const char* kJobName = "job.toml";
constexpr const char* kInputsName = "inputs";
constexpr const char* kCheckpointName = "checkpoint.h5";
constexpr const char* kPreviousCheckpointName = "checkpoint.prev.h5";
constexpr const char* kHistoryName = "history.h5";
constexpr const char* kSegmentsName = "segments";
constexpr const char* kJournalName = "journal.bin";
constexpr const char* kBestName = "best.csv";
constexpr const char* kFrontName = "front.csv";
constexpr const char* kModelName = "model.h5";

}  // namespace skerry
