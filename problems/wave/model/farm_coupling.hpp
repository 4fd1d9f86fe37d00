#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "wave/model/dense.hpp"
#include "wave/model/free_surface.hpp"

namespace skerry::wave {

/// A multipole's degree n and order m.
struct Mode {
  int degree = 1;
  int order = 0;

  /// Among a buoy's modes, which run by degree and then order.
  [[nodiscard]] constexpr std::size_t index() const { return degree * (degree + 1) + order - 1; }
};

inline constexpr std::size_t kModes = Mode{kMaxDegree, kMaxDegree}.index() + 1;

/// The matrix G that takes the multipoles each buoy emits to those that reach the others. Its rows
/// and columns run by mode, then buoy. It is kept as 25 functions of each pair, an eighteenth of
/// its size.
class FarmCoupling {
 public:
  /// Buoys that overlap couple as if they touched, and their bearing fades out as they coincide.
  FarmCoupling(std::span<const double> design, std::size_t buoys);

  /// Must come before the members below.
  void set_wavenumber(double wavenumber);

  /// G times `emitted`.
  [[nodiscard]] Matrix apply(const Matrix& emitted) const;
  /// The rows and columns of G for the first `modes` modes.
  [[nodiscard]] Matrix dense(std::size_t modes) const;

 private:
  struct Link {
    Mode receiver;
    Mode source;
    double scale = 0;
  };

  /// Links whose blocks of G differ only by their scale.
  struct Family {
    int degree_sum = 0;
    int order_difference = 0;
    double direct = 0;
    std::vector<Link> links;
  };

  static std::vector<Family> make_families();
  void fill_block(const Family& family, Matrix& block) const;

  std::size_t buoys_;
  std::vector<Family> families_ = make_families();
  // Each of these runs over the pairs (i, j) with i > j, by j and then i.
  std::vector<double> distances_;
  std::array<std::vector<double>, kMaxDegreeSum + 1> decays_;     // (a/L)^(p+1), by p
  std::array<std::vector<Complex>, kMaxDegreeSum + 1> bearings_;  // exp(iqβ), by q
  std::array<std::vector<Complex>, kCouplings> surface_replies_;
};

}  // namespace skerry::wave
