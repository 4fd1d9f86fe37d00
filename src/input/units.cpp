#include "input/units.hpp"

#include <map>

#include "input/text.hpp"

namespace skerry {
namespace {

/// Units are parted by commas, and the first spelling of each is its plain one.
constexpr std::string_view kSpellings =
    "m metre metres meter meters,km,cm,mm,ft foot feet,in inch inches,mft millifeet,mi mile miles,"
    "nmi nm,deg ° º degree degrees,rad radian radians,s sec secs second seconds,min minutes,"
    "h hr hrs hour hours,d day days,hz,% percent pct,w,kw,mw,gw,hp,n,kn,ns,kns,"
    "m/s ms mps m_s ms-1 ms^-1 ms⁻¹,km/h kph kmh,mph,kt kts knot knots,pa,kpa,bar,psi,"
    "l,ml,m3 m³ m^3,l/s lps,l/min lpm,ml/d mld,m3/s cms,m3/h cmh,m3/d cmd,gpm,cfs,mgd,imgd,afd,"
    "$ € £ ¥ usd eur gbp aud cad nzd chf cny jpy inr";

std::optional<std::string> listed_unit(std::string_view word) {
  static const std::map<std::string_view, std::string_view> plain = [] {
    std::map<std::string_view, std::string_view> units;
    for (const std::string_view unit : split(kSpellings, ',')) {
      const std::vector<std::string_view> spellings = split(unit, ' ');
      for (const std::string_view spelling : spellings) units[spelling] = spellings.front();
    }
    return units;
  }();
  const auto found = plain.find(word);
  return found == plain.end() ? std::nullopt : std::optional<std::string>(found->second);
}

}  // namespace

std::optional<std::string> plain_unit(std::string_view text) {
  constexpr std::size_t kLongest = 24;
  if (text.size() > kLongest) return std::nullopt;
  std::string word = lower_case(text);
  std::erase_if(word, [](char letter) {
    return std::string_view(" ()[]").find(letter) != std::string_view::npos;
  });
  for (const char* none : {"", "-", "\u2013", "\u2014", "fraction", "dimensionless"}) {
    if (word == none) return "";
  }
  const std::size_t slash = word.find('/');
  if (slash == std::string::npos) return listed_unit(word);
  const std::optional<std::string> above = listed_unit(word.substr(0, slash));
  const std::optional<std::string> below = listed_unit(word.substr(slash + 1));
  return above && below ? std::optional(*above + "/" + *below) : std::nullopt;
}

std::optional<Quantity> quantity_in(std::string_view cell) {
  const std::size_t start = cell.find_first_of("0123456789+-.,");
  if (start == std::string_view::npos) return std::nullopt;
  const std::size_t end = start > 0 ? cell.size() : cell.find_first_not_of("0123456789+-.,' ");
  if (end == std::string_view::npos) return std::nullopt;
  const std::string unit =
      plain_unit(trim(start > 0 ? cell.substr(0, start) : cell.substr(end))).value_or("");
  if (unit.empty() || (start > 0 && unit != "$")) return std::nullopt;
  return Quantity{trim(cell.substr(start, end - start)), unit};
}

}  // namespace skerry
