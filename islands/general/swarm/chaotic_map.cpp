#include "general/swarm/chaotic_map.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace skerry {
namespace {

using std::numbers::pi;

struct Rule {
  const char* name;
  double least;  ///< The most is 1.
  double (*next)(double x, double term);
};

constexpr std::array<Rule, 10> kRules{{
    {"chebyshev", -1, [](double x, double term) { return std::cos(term * std::acos(x)); }},
    {"circle", 0,
     [](double x, double) { return std::fmod(x + 0.2 - std::sin(2 * pi * x) / (4 * pi), 1); }},
    // The table has 1 / mod(x, 1), which would leave its own range.
    {"gauss", 0, [](double x, double) { return std::fmod(1 / x, 1); }},
    {"iterative", -1, [](double x, double) { return std::sin(0.7 * pi / x); }},
    {"logistic", 0, [](double x, double) { return 4 * x * (1 - x); }},
    {"piecewise", 0,
     [](double x, double) {
       const double folded = std::min(x, 1 - x);
       return folded < 0.4 ? folded / 0.4 : (folded - 0.4) / 0.1;
     }},
    {"sine", 0, [](double x, double) { return std::sin(pi * x); }},
    {"singer", 0,
     [](double x, double) {
       return 1.07 * x * (7.86 + x * (x * (28.75 - 13.302875 * x) - 23.31));
     }},
    {"sinusoidal", 0, [](double x, double) { return 2.3 * x * x * std::sin(pi * x); }},
    {"tent", 0, [](double x, double) { return x < 0.7 ? x / 0.7 : (1 - x) / 0.3; }},
}};

}  // namespace

std::vector<std::string> ChaoticMap::names() {
  std::vector<std::string> all;
  all.reserve(kRules.size());
  for (const Rule& rule : kRules) all.emplace_back(rule.name);
  return all;
}

ChaoticMap::ChaoticMap(const std::string& name)
    : rule_(std::find_if(kRules.begin(), kRules.end(),
                         [&](const Rule& rule) { return rule.name == name; }) -
            kRules.begin()) {}

double ChaoticMap::next(Random& random) {
  constexpr double kMargin = 1e-9;
  const Rule& rule = kRules.at(rule_);
  const double last = value_;
  value_ = rule.next(last, static_cast<double>(++terms_));
  const bool lives = value_ > rule.least + kMargin && value_ < 1 - kMargin &&
                     std::abs(value_) > kMargin && std::abs(value_ - last) > kMargin;
  if (!lives) value_ = random.uniform(0.6, 0.8);
  return (value_ - rule.least) / (1 - rule.least);
}

void ChaoticMap::state(Archive& archive) {
  archive.field("value", value_);
  archive.field("terms", terms_);
}

}  // namespace skerry
