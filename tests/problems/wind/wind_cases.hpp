#pragma once

#include <fmt/core.h>

#include <map>
#include <memory>
#include <string>

#include "wind/wind_problem.hpp"

namespace skerry::wind {

using Keys = std::map<std::string, Value>;

/// Small made-up inputs, so that every model is tested without outside data.
inline std::string made_up_file(const std::string& name) {
  std::string text;
  if (name == "site.xml") {
    text = "<WindField><Angles>";
    for (int i = 0; i < 24; ++i) {
      text += fmt::format(R"(<angle c="{}" k="{}" omega="{}"/>)", 6 + i % 5, 1.5 + 0.1 * i,
                          0.01 + 0.003 * i);
    }
    return text +
           R"(</Angles><Obstacles><obstacle xmin="900" ymin="0" xmax="1500" ymax="700"/></Obstacles>
           <Parameters><Width>3000</Width><Height>2500</Height></Parameters></WindField>)";
  }
  if (name == "cubic.yaml") {
    return "definitions:\n  rotor: {diameter: {default: 100}}\n"
           "  wind_turbine: {rated_power: {maximum: 3000000}}\n"
           "  operating_mode: {cut_in_wind_speed: {default: 4}, rated_wind_speed: {default: 11},\n"
           "    cut_out_wind_speed: {default: 25}}\n";
  }
  if (name == "table.csv") {
    return "speed,power_kw,ct\n3,0,0.9\n6,450,0.82\n9,1600,0.76\n12,3000,0.5\n25,3000,0.06\n";
  }
  if (name == "weibull.csv") {
    text = "direction,frequency,weibull_a,weibull_k\n";
    for (int i = 0; i < 12; ++i) text += fmt::format("{},{},{},2.1\n", 30 * i, 3 + i, 8 + i % 3);
    return text;
  }
  // An odd number of directions, so that none has its opposite.
  text = "direction,speed,frequency\n";
  for (int i = 0; i < 21 * 4; ++i) {
    const int sector = i / 4;
    text += fmt::format("{},{},{}\n", sector * 360.0 / 21, 5 + 4 * (i % 4), 1 + i % 7);
  }
  return text;
}

/// `loader` reads the files that the keys name.
inline std::unique_ptr<Problem> wind_problem(const Keys& keys, Options::FileLoader loader = {}) {
  std::map<std::string, Options::Given> given;
  for (const auto& [key, value] : keys) given[key] = {value, {"job"}};
  Options options("[problem]", {"job"}, given, std::move(loader));
  return wind_entry().make(options);
}

inline std::unique_ptr<Problem> made_up_problem(const Keys& keys) {
  return wind_problem(keys, [](const std::string& path, const Origin& /*origin*/) {
    return Options::LoadedFile{{path, made_up_file(path)}, path};
  });
}

}  // namespace skerry::wind
