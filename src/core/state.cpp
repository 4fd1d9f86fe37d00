#include "skerry/state.hpp"

#include <stdexcept>

namespace skerry {

std::string Archive::path(std::string_view name) const { return prefix_ + std::string(name); }

Archive Archive::group(std::string_view name) const { return {target_, source_, path(name) + "/"}; }

bool Archive::holds(std::string_view name) const {
  if (!restoring() || source_->contains(path(name))) return true;
  const std::string start = path(name) + "/";
  const auto first = source_->lower_bound(start);
  return first != source_->end() && first->first.starts_with(start);
}

void Archive::require(bool well_formed, std::string_view name) const {
  if (!well_formed) {
    throw std::runtime_error("the saved field '" + path(name) + "' is missing or malformed");
  }
}

template <class T>
void Archive::exchange_as(std::string_view name, T& value) {
  if (restoring()) {
    const auto found = source_->find(path(name));
    require(found != source_->end() && std::holds_alternative<T>(found->second), name);
    value = std::get<T>(found->second);
  } else if (!target_->emplace(path(name), value).second) {
    throw std::logic_error("the field '" + path(name) + "' is declared twice");
  }
}

void Archive::exchange(std::string_view name, std::vector<double>& values) {
  exchange_as(name, values);
}

void Archive::exchange(std::string_view name, std::vector<std::int64_t>& values) {
  exchange_as(name, values);
}

void Archive::exchange(std::string_view name, std::string& text) { exchange_as(name, text); }

void Archive::field(std::string_view name, std::vector<std::string>& texts) {
  std::vector<std::size_t> lengths;
  std::string joined;
  for (const std::string& text : texts) {
    lengths.push_back(text.size());
    joined += text;
  }
  Archive inner = group(name);
  inner.field("lengths", lengths);
  inner.field("values", joined);
  if (!restoring()) return;
  texts.clear();
  std::size_t start = 0;
  for (const std::size_t length : lengths) {
    require(length <= joined.size() - start, name);
    texts.push_back(joined.substr(start, length));
    start += length;
  }
}

void Archive::field(std::string_view name, State& nested) {
  const std::string start = path(name) + "/";
  if (!restoring()) {
    for (const auto& [key, value] : nested) target_->emplace(start + key, value);
    return;
  }
  nested.clear();
  for (auto entry = source_->lower_bound(start);
       entry != source_->end() && entry->first.starts_with(start); ++entry) {
    nested.emplace(entry->first.substr(start.size()), entry->second);
  }
}

}  // namespace skerry
