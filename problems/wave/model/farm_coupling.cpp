#include "wave/model/farm_coupling.hpp"

#include <algorithm>
#include <cmath>

#include "wave/model/chebyshev.hpp"
#include "wave/model/farm.hpp"

namespace skerry::wave {
namespace {

constexpr double kTouching = 2 * kRadius;

/// The near field between two distances. It is so smooth in ln L that a few dozen quadratures
/// give it for every pair to rounding error.
class NearFieldSeries {
 public:
  NearFieldSeries(double wavenumber, double shortest, double longest)
      : middle_(std::log(shortest * longest) / 2),
        half_width_(std::log(longest / shortest) / 2 + 0.01),
        series_(chebyshev_series(10 + static_cast<std::size_t>(20 * half_width_), [&](double x) {
          return near_field(wavenumber, std::exp(middle_ + half_width_ * x));
        })) {}

  std::array<double, kCouplings> operator()(double distance) const {
    const double x = (std::log(distance) - middle_) / half_width_;
    std::array<double, kCouplings> field{};
    double polynomial = 1;
    double previous = x;
    for (const auto& term : series_) {
      for (std::size_t i = 0; i < kCouplings; ++i) field[i] += polynomial * term[i];
      const double next = 2 * x * polynomial - previous;
      previous = polynomial;
      polynomial = next;
    }
    return field;
  }

 private:
  double middle_;
  double half_width_;
  std::vector<std::array<double, kCouplings>> series_;
};

double parity(int n) { return n % 2 == 0 ? 1 : -1; }

}  // namespace

std::vector<FarmCoupling::Family> FarmCoupling::make_families() {
  std::vector<Mode> modes;
  for (int degree = 1; degree <= kMaxDegree; ++degree) {
    for (int order = -degree; order <= degree; ++order) modes.push_back({degree, order});
  }
  std::vector<Family> families;
  for (const Mode receiver : modes) {
    for (const Mode source : modes) {
      const int p = receiver.degree + source.degree;
      const int q = source.order - receiver.order;
      const double direct = parity(receiver.degree + receiver.order) * direct_field(p, std::abs(q));
      auto family = std::find_if(families.begin(), families.end(), [&](const Family& known) {
        return known.degree_sum == p && known.order_difference == q && known.direct == direct;
      });
      if (family == families.end()) family = families.insert(family, {p, q, direct, {}});
      const double norms = multipole_norm(receiver.degree, receiver.order) *
                           multipole_norm(source.degree, source.order);
      family->links.push_back({receiver, source, (q < 0 ? parity(q) : 1) / norms});
    }
  }
  return families;
}

FarmCoupling::FarmCoupling(std::span<const double> design, std::size_t buoys) : buoys_(buoys) {
  for (std::size_t j = 0; j < buoys; ++j) {
    const Point source = buoy_position(design, j);
    for (std::size_t i = j + 1; i < buoys; ++i) {
      const Point receiver = buoy_position(design, i);
      const Complex offset(receiver.x - source.x, receiver.y - source.y);
      const double distance = std::max(std::abs(offset), kTouching);
      distances_.push_back(distance);
      double decay = 1;
      Complex bearing = 1;
      for (int n = 0; n <= kMaxDegreeSum; ++n) {
        decay *= kRadius / distance;
        decays_[n].push_back(decay);
        bearings_[n].push_back(bearing);
        bearing *= offset / distance;
      }
    }
  }
  for (std::vector<Complex>& replies : surface_replies_) replies.resize(distances_.size());
}

void FarmCoupling::set_wavenumber(double wavenumber) {
  if (distances_.empty()) return;
  const auto [shortest, longest] = std::minmax_element(distances_.begin(), distances_.end());
  const NearFieldSeries near_field_at(wavenumber, *shortest, *longest);
  std::array<double, kMaxDegreeSum + 1> travelling{};  // Purely imaginary.
  for (int p = 2; p <= kMaxDegreeSum; ++p) travelling[p] = travelling_factor(p, wavenumber).imag();

  for (std::size_t pair = 0; pair < distances_.size(); ++pair) {
    const auto hankel = hankel_functions(wavenumber * distances_[pair]);
    const auto near = near_field_at(distances_[pair]);
    for (int p = 2; p <= kMaxDegreeSum; ++p) {
      for (int q = 0; q <= p; ++q) {
        const std::size_t index = coupling_index(p, q);
        surface_replies_[index][pair] = {
            near[index] * decays_[p][pair] - travelling[p] * hankel[q].imag(),
            travelling[p] * hankel[q].real()};
      }
    }
  }
}

void FarmCoupling::fill_block(const Family& family, Matrix& block) const {
  const int q = std::abs(family.order_difference);
  const Complex* reply = surface_replies_[coupling_index(family.degree_sum, q)].data();
  const Complex* bearing = bearings_[q].data();
  const double* decay = decays_[family.degree_sum].data();
  const double direct = family.direct;
  const double turn = family.order_difference < 0 ? -1 : 1;
  const double mirror = parity(q);
  for (std::size_t j = 0; j < buoys_; ++j) {
    for (std::size_t i = j + 1; i < buoys_; ++i, ++reply, ++bearing, ++decay) {
      // Written out, since std::complex tests each product for NaN.
      const double real = reply->real() + direct * *decay;
      const double sine = turn * bearing->imag();
      const Complex entry(real * bearing->real() - reply->imag() * sine,
                          real * sine + reply->imag() * bearing->real());
      block(i, j) = entry;
      block(j, i) = mirror * entry;
    }
  }
}

Matrix FarmCoupling::apply(const Matrix& emitted) const {
  const std::size_t headings = emitted.columns();
  Matrix arriving(emitted.rows(), headings);
  Matrix block(buoys_, buoys_);
  for (const Family& family : families_) {
    const auto for_each_entry = [&](auto action) {
      std::size_t column = 0;
      for (const Link& link : family.links) {
        for (std::size_t h = 0; h < headings; ++h, ++column) {
          for (std::size_t i = 0; i < buoys_; ++i) action(link, i, h, column);
        }
      }
    };
    // Side by side, a family's sources make one product that is wide enough to run fast.
    Matrix sources(buoys_, headings * family.links.size());
    for_each_entry([&](const Link& link, std::size_t i, std::size_t h, std::size_t column) {
      sources(i, column) = emitted(link.source.index() * buoys_ + i, h);
    });
    fill_block(family, block);
    const Matrix received = block * sources;
    for_each_entry([&](const Link& link, std::size_t i, std::size_t h, std::size_t column) {
      arriving(link.receiver.index() * buoys_ + i, h) += link.scale * received(i, column);
    });
  }
  return arriving;
}

Matrix FarmCoupling::dense(std::size_t modes) const {
  Matrix matrix(modes * buoys_, modes * buoys_);
  Matrix block(buoys_, buoys_);
  for (const Family& family : families_) {
    for (const Link& link : family.links) {
      if (link.receiver.index() >= modes || link.source.index() >= modes) continue;
      fill_block(family, block);
      for (std::size_t j = 0; j < buoys_; ++j) {
        for (std::size_t i = 0; i < buoys_; ++i) {
          matrix(link.receiver.index() * buoys_ + i, link.source.index() * buoys_ + j) =
              link.scale * block(i, j);
        }
      }
    }
  }
  return matrix;
}

}  // namespace skerry::wave
