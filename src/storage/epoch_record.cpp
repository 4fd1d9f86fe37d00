#include "storage/epoch_record.hpp"

namespace skerry {
namespace {

template <class Visit>
void for_each_member(const Archive& archive, Visit visit) {
  visit("island", &EpochRecord::island);
  visit("epoch", &EpochRecord::epoch);
  if (archive.holds("method")) visit("method", &EpochRecord::method);
  visit("evaluations", &EpochRecord::evaluations);
  visit("gradients", &EpochRecord::gradients);
  visit("failures", &EpochRecord::failures);
  visit("rank", &EpochRecord::rank);
  visit("seconds", &EpochRecord::seconds);
  visit("objectives", &EpochRecord::objectives);
  visit("violations", &EpochRecord::violations);
  visit("designs", &EpochRecord::designs);
  visit("improved_at", &EpochRecord::improved_at);
  visit("improved_objectives", &EpochRecord::improved_objectives);
  visit("improved_violations", &EpochRecord::improved_violations);
  visit("improved_designs", &EpochRecord::improved_designs);
  visit("migrant_sources", &EpochRecord::migrant_sources);
  visit("migrant_objectives", &EpochRecord::migrant_objectives);
  visit("migrant_accepted", &EpochRecord::migrant_accepted);
  if (!archive.holds("legs")) return;
  visit("legs", &EpochRecord::legs);
  visit("best_line", &EpochRecord::best_line);
}

}  // namespace

void EpochRecord::state(Archive& archive) {
  for_each_member(archive,
                  [&](const char* name, auto member) { archive.field(name, this->*member); });
}

void EpochRecord::columns(Archive& archive, std::vector<EpochRecord>& records) {
  for_each_member(archive,
                  [&](const char* name, auto member) { archive.column(name, records, member); });
}

}  // namespace skerry
