#include "buoy/cylinder.hpp"

#include <fmt/core.h>

#include <numbers>

namespace skerry::buoy {

double Cylinder::volume() const { return std::numbers::pi * radius * radius * height; }

std::string coefficients_csv(std::span<const Coefficients> rows) {
  std::string text = "frequency";
  for (const char* kind : {"added_mass", "damping"}) {
    text += fmt::format(",{0}_surge,{0}_heave,{0}_pitch,{0}_surge_pitch", kind);
  }
  for (const char* motion : {"surge", "heave", "pitch"}) {
    text += fmt::format(",excitation_{0}_real,excitation_{0}_imag", motion);
  }
  for (const Coefficients& row : rows) {
    text += fmt::format("\n{}", row.frequency);
    for (const MotionMatrix& matrix : {row.added_mass, row.damping}) {
      text +=
          fmt::format(",{},{},{},{}", matrix.surge, matrix.heave, matrix.pitch, matrix.surge_pitch);
    }
    for (const Complex force : {row.excitation.surge, row.excitation.heave, row.excitation.pitch}) {
      text += fmt::format(",{},{}", force.real(), force.imag());
    }
  }
  return text + "\n";
}

}  // namespace skerry::buoy
