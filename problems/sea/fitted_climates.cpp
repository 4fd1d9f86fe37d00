// The weights were fitted to the buoys' powers in two data sets by M. Neshat, B. Alexander,
// N. Sergiienko and M. Wagner: "Wave Energy Converters" and "Large-scale Wave Energy Farm"
// (doi:10.24432/C5GG7Q), UCI Machine Learning Repository, CC BY 4.0. Their sea states come from
// the Australian Wave Energy Atlas.

#include "sea/fitted_climates.hpp"

#include <utility>

namespace skerry::sea {
namespace {

/// Power is linear in the square of the height, so one nominal height serves all the seas.
struct FittedSite {
  std::string name;
  double height = 0;         ///< m
  double first_period = 0;   ///< s
  double first_heading = 0;  ///< degrees
  /// A row for each second of period, and a column for each 15 degrees of heading.
  std::vector<std::vector<double>> probabilities;
};

std::vector<FittedSite> fitted_sites() {
  return {
      {"perth-fitted",
       2.95145899,
       10.5,
       217.5,
       {{0.0096345694, 0.0054657846, 0.0039588006, 0.0058565581},
        {0.0268471210, 0.0358036746, 0.0151210145, 0.0050702181},
        {0.0437479711, 0.0749725857, 0.0306094153, 0.0108862566},
        {0.0500634181, 0.1055180408, 0.0445546610, 0.0174280415},
        {0.0411724346, 0.1130921538, 0.0505968141, 0.0177944426},
        {0.0217726163, 0.0983558427, 0.0478832997, 0.0107672380},
        {0, 0.0725467843, 0.0404802429, 0}}},
      {"sydney-fitted",
       2.00296154,
       5.5,
       22.5,
       {{0.0036769320, 0.0081473365, 0.0067759316, 0.0024834604, 0.0010716810, 0.0007301759,
         0.0005796928, 0.0007694068, 0.0010065480, 0.0013310924, 0.0010541754, 0.0011492418,
         0.0010215082},
        {0.0107755138, 0.0270761575, 0.0133238566, 0.0048463000, 0.0032763344, 0.0027897730,
         0.0033783546, 0.0038157352, 0.0054697064, 0.0071067551, 0.0077527294, 0.0032176210,
         0.0028294772},
        {0.0111012357, 0.0285540713, 0.0135167751, 0.0076660977, 0.0055300494, 0.0051722699,
         0.0065663005, 0.0079014896, 0.0099295389, 0.0132295628, 0.0169755576, 0.0131910694,
         0.0043238981},
        {0.0065178260, 0.0171019612, 0.0118118910, 0.0117248715, 0.0103857195, 0.0100005073,
         0.0101288515, 0.0123576094, 0.0165229531, 0.0233278195, 0.0334653982, 0.0332272307,
         0.0081944711},
        {0.0021432213, 0.0046433434, 0.0090017057, 0.0141320197, 0.0152365814, 0.0150881647,
         0.0131081125, 0.0149532350, 0.0200732100, 0.0287849917, 0.0432625876, 0.0458817276,
         0.0108254160},
        {0, 0.0001345941, 0.0059607792, 0.0092055897, 0.0091775904, 0.0102451515, 0.0097900342,
         0.0114969808, 0.0127153452, 0.0162349253, 0.0281968772, 0.0349755843, 0.0081517739},
        {0, 0, 0.0035591734, 0.0061039570, 0.0055416144, 0.0057350525, 0.0042364239, 0.0053721657,
         0.0057689858, 0.0078020213, 0.0143104617, 0.0194079554, 0.0040423193},
        {0.0004287841, 0.0014719460, 0, 0.0024821861, 0.0045246834, 0.0054866775, 0.0023195114,
         0.0020527754, 0.0031552477, 0.0071443042, 0.0088032115, 0.0094315352, 0.0035189417}}},
      {"adelaide-fitted",
       3.07553047,
       10.5,
       202.5,
       {{0, 0, 0, 0.0000585781},
        {0.0096198378, 0.0241104879, 0.0185166860, 0.0086223567},
        {0.0187104280, 0.0562842635, 0.0527114773, 0.0225016311},
        {0.0216110810, 0.0767627501, 0.0799094597, 0.0344285250},
        {0.0183504953, 0.0777386637, 0.0911281146, 0.0381042572},
        {0.0113838231, 0.0635260227, 0.0895554290, 0.0334013783},
        {0.0030830011, 0.0428483836, 0.0825269364, 0.0245059330}}},
      {"tasmania-fitted",
       3.60156660,
       8.5,
       217.5,
       {{0.0032438130, 0.0033427819, 0.0089567455, 0.0069945728, 0.0091044698},
        {0.0154585743, 0.0325800063, 0.0360529139, 0.0394346421, 0.0210592775},
        {0.0323335147, 0.0706307777, 0.0817172483, 0.0494467909, 0.0353055708},
        {0.0349133533, 0.0866479006, 0.0899500372, 0.0431192577, 0.0184137264},
        {0.0234538096, 0.0729010310, 0.0610885397, 0.0287338158, 0},
        {0.0095053330, 0.0414862003, 0.0254542612, 0.0134772340, 0},
        {0, 0.0051743336, 0, 0.0000194671, 0}}},
  };
}

}  // namespace

std::vector<std::string> fitted_climate_names() {
  std::vector<std::string> names;
  for (const FittedSite& site : fitted_sites()) names.push_back(site.name);
  return names;
}

std::optional<Climate> fitted_climate(std::string_view name, const FrequencyGrid& grid) {
  for (const FittedSite& site : fitted_sites()) {
    if (site.name != name) continue;
    std::vector<SeaState> seas;
    for (std::size_t row = 0; row < site.probabilities.size(); ++row) {
      for (std::size_t column = 0; column < site.probabilities[row].size(); ++column) {
        const double probability = site.probabilities[row][column];
        if (probability == 0) continue;
        seas.push_back({site.first_heading + 15 * static_cast<double>(column),
                        site.first_period + static_cast<double>(row), site.height, probability});
      }
    }
    return make_climate(std::move(seas), grid);
  }
  return std::nullopt;
}

}  // namespace skerry::sea
