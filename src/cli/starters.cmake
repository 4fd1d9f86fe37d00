# Builds the files that `skerry init` writes into the program.

# The starter of `type` is the example `job`, written as TYPE.toml, and the files that match the
# other arguments. All are named from jobs/.
function(skerry_starter type job)
  set(jobs ${PROJECT_SOURCE_DIR}/jobs)
  list(TRANSFORM ARGN PREPEND ${jobs}/ OUTPUT_VARIABLE patterns)
  file(GLOB inputs LIST_DIRECTORIES false CONFIGURE_DEPENDS RELATIVE ${jobs} ${patterns})
  set(sources ${job} ${inputs})
  set(names ${type}.toml ${inputs})
  foreach(source name IN ZIP_LISTS sources names)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${jobs}/${source})
    file(READ ${jobs}/${source} bytes HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
    string(APPEND starter_rows "      {\"${type}\", \"${name}\", \"${bytes}\"sv},\n")
  endforeach()
  set(starter_rows "${starter_rows}" PARENT_SCOPE)
endfunction()

set(starter_rows "")
skerry_starter(wave wave-bay.toml bay/*)
skerry_starter(wind wind-headland.toml headland/*)
skerry_starter(water water-village.toml village/*)
skerry_starter(buoy buoy-swell.toml swell/*)
skerry_starter(external external-beam.toml beam/*)
skerry_starter(forecast forecast-turbine.toml turbine/*.csv)

file(CONFIGURE OUTPUT starter_files.cpp @ONLY CONTENT [[
#include "cli/starter.hpp"

std::vector<skerry::StarterFile> skerry::starter_files() {
  using namespace std::string_view_literals;
  return {
@starter_rows@  };
}
]])
target_sources(skerry_engine PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/starter_files.cpp)
