#pragma once

#include <string>
#include <vector>

#include "skerry/site_keys.hpp"
#include "wind/model/plant.hpp"

namespace skerry::wind {

// The YAML files of IEA Wind Task 37's case studies, in the forms of cases 1 and of 3 and 4.

struct IeaCase {
  std::vector<Point> places;
  // Relative to the case file.
  std::string turbine_file;
  std::string rose_file;
};

/// Whether it has a key that only those files have, at the start of a line.
bool is_iea_file(const InputFile& file);

IeaCase read_iea_case(const InputFile& file);
Turbine read_iea_turbine(const InputFile& file);
Rose read_iea_rose(const InputFile& file);
std::vector<DrawnPolygon> read_iea_boundaries(const InputFile& file);

}  // namespace skerry::wind
