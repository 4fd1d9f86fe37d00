#include "storage/packed_state.hpp"

#include <array>
#include <sstream>
#include <stdexcept>

namespace skerry {
namespace {

constexpr const char* kIndex = "packed/index";
/// In the order of a field's alternatives.
const std::array<std::string, 3> kKinds{"reals", "integers", "texts"};

}  // namespace

State packed(const State& state) {
  State result;
  std::string index;
  for (const auto& [name, field] : state) {
    const std::string& kind = kKinds[field.index()];
    const auto append = [&]<class Values>(const Values& values) {
      auto& all = std::get<Values>(result.try_emplace("packed/" + kind, Values()).first->second);
      all.insert(all.end(), values.begin(), values.end());
      return values.size();
    };
    index.append(kind)
        .append(" ")
        .append(std::to_string(std::visit(append, field)))
        .append(" ")
        .append(name)
        .append("\n");
  }
  result[kIndex] = index;
  return result;
}

State unpacked(State state) {
  if (!state.contains(kIndex)) return state;
  State result;
  std::map<std::string, std::size_t> used;
  std::istringstream index(std::get<std::string>(state.at(kIndex)));
  std::string kind;
  std::string name;
  for (std::size_t size = 0; index >> kind >> size >> std::ws && std::getline(index, name);) {
    const std::size_t first = std::exchange(used[kind], used[kind] + size);
    const auto slice = [&]<class Values>(const Values& all) -> Field {
      if (first + size > all.size()) throw std::runtime_error("a packed state is malformed");
      return Values(all.data() + first, all.data() + first + size);
    };
    result[name] = std::visit(slice, state.at("packed/" + kind));
  }
  return result;
}

}  // namespace skerry
