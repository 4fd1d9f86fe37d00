#include "skerry/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <utility>

#include "input/decode.hpp"
#include "input/text.hpp"

namespace skerry {
namespace {

std::string describe(Range range, const char* noun) {
  const bool below = std::isfinite(range.lower);
  const bool above = std::isfinite(range.upper);
  if (below && above) return fmt::format("{} from {} to {}", noun, range.lower, range.upper);
  if (below) return fmt::format("{} of at least {}", noun, range.lower);
  if (above) return fmt::format("{} of at most {}", noun, range.upper);
  return noun;
}

std::optional<double> as_real(const Value& value) {
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return static_cast<double>(*whole);
  const auto* real = std::get_if<double>(&value);
  if (real != nullptr && std::isfinite(*real)) return *real;
  return std::nullopt;
}

bool within(std::optional<double> value, Range range) {
  return value && *value >= range.lower && *value <= range.upper;
}

template <class T>
std::optional<Value> as_value(const std::optional<T>& value) {
  return value ? std::optional<Value>(*value) : std::nullopt;
}

std::optional<Value> unless_empty(const std::string& text) {
  return text.empty() ? std::nullopt : std::optional<Value>(text);
}

}  // namespace

Options::Options(const std::map<std::string, Value>& values) {
  for (const auto& [key, value] : values) given_[key] = {value, origin_};
}

Options::Options(std::string table, Origin origin, std::map<std::string, Given> given,
                 FileLoader loader, Attacher attacher)
    : table_(std::move(table)),
      origin_(std::move(origin)),
      given_(std::move(given)),
      loader_(std::move(loader)),
      attacher_(std::move(attacher)) {}

void Options::formerly(std::string_view key, Value value) {
  if (is_stored_) prefer(key, std::move(value));
}

void Options::prefer(std::string_view key, Value value) {
  if (!given(key)) given_[std::string(key)] = {std::move(value), origin_};
}

void Options::declare_number(std::string_view key, std::optional<std::int64_t>& value, Range range,
                             const Help& help) {
  const std::string allowed = describe(range, "a whole number");
  if (const Value* given = find(key)) {
    const std::optional<double> real = as_real(*given);
    if (!within(real, range)) reject(key, allowed);
    if (const auto* whole = std::get_if<std::int64_t>(given)) {
      value = *whole;
    } else {  // People write budgets as 1e6.
      if (*real != std::floor(*real) || std::abs(*real) > 0x1p62) reject(key, allowed);
      value = static_cast<std::int64_t>(*real);
    }
  }
  record(key, as_value(value), allowed, help);
}

void Options::declare_number(std::string_view key, std::optional<double>& value, Range range,
                             const Help& help) {
  const std::string allowed = describe(range, "a number");
  if (const Value* given = find(key)) {
    value = as_real(*given);
    if (!within(value, range)) reject(key, allowed);
  }
  record(key, as_value(value), allowed, help);
}

void Options::flag(std::string_view key, std::optional<bool>& value, const Help& help) {
  if (const Value* given = find(key)) {
    if (!std::holds_alternative<bool>(*given)) reject(key, "true or false");
    value = std::get<bool>(*given);
  }
  record(key, as_value(value), "true or false", help);
}

void Options::flag(std::string_view key, bool& value, const Help& help) {
  std::optional<bool> held = value;
  flag(key, held, help);
  value = *held;
}

void Options::text(std::string_view key, std::string& value, const Help& help) {
  if (const Value* given = find(key)) {
    const auto* text = std::get_if<std::string>(given);
    if (text == nullptr || text->empty()) reject(key, "some text in quotes");
    value = *text;
  }
  const auto stored = stored_paths_.find(key);
  record(key, unless_empty(stored == stored_paths_.end() ? value : stored->second), "text", help);
}

void Options::texts(std::string_view key, std::vector<std::string>& values, const Help& help) {
  const char* described = "a list of text in quotes";
  if (const Value* given = find(key)) {
    if (const auto* list = std::get_if<std::vector<std::string>>(given)) {
      values = *list;
    } else if (const auto* text = std::get_if<std::string>(given)) {
      values = {*text};
    } else {
      reject(key, described);
    }
  }
  const auto stored = stored_lists_.find(key);
  const std::vector<std::string>& shown = stored == stored_lists_.end() ? values : stored->second;
  record(key, shown.empty() ? std::nullopt : std::optional<Value>(shown), described, help);
}

void Options::number_or_text(std::string_view key, std::optional<double>& number, std::string& text,
                             const Help& help) {
  const Value* given = find(key);
  if (given != nullptr && std::holds_alternative<std::string>(*given)) {
    return this->text(key, text, help);
  }
  declare_number(key, number, {}, help);
  record(key, as_value(number), "a number, or text", help);
}

void Options::count_or_choice(std::string_view key, std::optional<std::size_t>& count, Range range,
                              std::string& word, const std::vector<std::string>& allowed,
                              const Help& help) {
  const std::string described = fmt::format("{}, or \"{}\"", describe(range, "a whole number"),
                                            fmt::join(allowed, "\" or \""));
  const Value* given = find(key);
  if (given != nullptr && std::holds_alternative<std::string>(*given)) {
    const std::string text = plain_word(std::get<std::string>(*given));
    if (std::find(allowed.begin(), allowed.end(), text) == allowed.end()) reject(key, described);
    word = text;
    return record(key, word, described, help);
  }
  number(key, count, range, help);
  record(key, count ? std::optional<Value>(static_cast<std::int64_t>(*count)) : std::nullopt,
         described, help);
}

void Options::numbers(std::string_view key, std::vector<double>& values, Range range,
                      const Help& help) {
  const std::string described = describe(range, "a list of numbers");
  if (const Value* given = find(key)) {
    values.clear();
    if (const auto* list = std::get_if<std::vector<double>>(given)) values = *list;
    if (const std::optional<double> one = as_real(*given)) values = {*one};
    // `--set key=1,2` arrives as one string.
    if (const auto* text = std::get_if<std::string>(given)) values = listed_numbers(*text);
    const auto fits = [&](double value) { return value >= range.lower && value <= range.upper; };
    if (values.empty() || !std::all_of(values.begin(), values.end(), fits)) reject(key, described);
  }
  record(key, values.empty() ? std::nullopt : std::optional<Value>(values), described, help);
}

void Options::choice(std::string_view key, std::string& value,
                     const std::vector<std::string>& allowed, const Help& help) {
  const std::string described = fmt::format("one of {}", fmt::join(allowed, ", "));
  if (const Value* given = find(key)) {
    if (!std::holds_alternative<std::string>(*given)) reject(key, described);
    value = match(key, std::get<std::string>(*given), allowed);
  }
  record(key, unless_empty(value), described, help);
}

void Options::choices(std::string_view key, std::vector<std::string>& values,
                      const std::vector<std::string>& allowed, const Help& help) {
  const std::string described = fmt::format("a list from {}", fmt::join(allowed, ", "));
  if (const Value* given = find(key)) {
    std::vector<std::string> words;
    if (const auto* list = std::get_if<std::vector<std::string>>(given)) words = *list;
    // `--set key=a,b` arrives as one string.
    if (const auto* text = std::get_if<std::string>(given)) {
      for (const std::string_view word : split(*text, ',')) words.emplace_back(trim(word));
    }
    if (words.empty()) reject(key, described);
    values.clear();
    for (const std::string& word : words) {
      const std::string known = match(key, word, allowed);
      if (std::find(values.begin(), values.end(), known) != values.end()) {
        fail(key, fmt::format("'{}' lists \"{}\" twice; keep one", key, known));
      }
      values.push_back(known);
    }
  }
  record(key, values.empty() ? std::nullopt : std::optional<Value>(values), described, help);
}

InputFile Options::file(std::string_view key) {
  require(key);
  const Given& given = given_.at(std::string(key));
  const auto& path = std::get<std::string>(given.value);
  if (!loader_) return read_input_file(path, given.origin);
  LoadedFile loaded = loader_(path, given.origin);
  stored_paths_[std::string(key)] = loaded.stored_path;
  for (Declared& declared : declared_) {
    if (declared.key == key) declared.value = loaded.stored_path;
  }
  return std::move(loaded.file);
}

InputFile Options::file_at(std::string_view key, std::size_t item,
                           const std::vector<std::string>& in_folder) {
  require(key);
  const Given& given = given_.at(std::string(key));
  const auto* one = std::get_if<std::string>(&given.value);
  const auto paths =
      one != nullptr ? std::vector{*one} : std::get<std::vector<std::string>>(given.value);
  const auto load = [&](const std::string& path) {
    return loader_ ? loader_(path, given.origin)
                   : LoadedFile{read_input_file(path, given.origin), path};
  };
  std::optional<LoadedFile> loaded;
  for (auto name = in_folder.begin(); name != in_folder.end() && !loaded; ++name) {
    try {
      loaded = load(paths.at(item) + "/" + *name);
    } catch (const InputError&) {
      // Only the loader knows where a path leads. The last try, below, says what is wrong.
    }
  }
  if (!loaded) loaded = load(paths.at(item));
  std::vector<std::string>& stored =
      stored_lists_.try_emplace(std::string(key), paths).first->second;
  stored[item] = loaded->stored_path;
  for (Declared& declared : declared_) {
    if (declared.key == key) declared.value = stored;
  }
  return std::move(loaded->file);
}

std::optional<std::string> Options::attachment(std::string_view key, const std::string& path) {
  require(key);
  return attacher_ ? attacher_(path, given_.at(std::string(key)).origin) : std::nullopt;
}

InputFile Options::file_beside(std::string_view parent, const std::string& name,
                               std::string_view key) {
  const Given& beside = given_.at(std::string(parent));
  const std::filesystem::path path = std::get<std::string>(beside.value);
  given_[std::string(key)] = {(path.parent_path() / name).string(), beside.origin};
  return file(key);
}

void Options::require(std::string_view key) const {
  if (given(key)) return;
  std::string cause = fmt::format("{} needs the key '{}'", table_, key);
  for (const Declared& declared : declared_) {
    if (declared.key != key) continue;
    cause += fmt::format(" ({}). {}", declared.allowed, declared.help.text);
  }
  fail(key, cause);
}

void Options::fail(std::string_view key, const std::string& cause) const {
  const auto found = given_.find(std::string(key));
  throw InputError(found == given_.end() ? origin_ : found->second.origin, cause);
}

void Options::reject_unknown() const {
  std::vector<std::string> known;
  known.reserve(declared_.size());
  for (const Declared& declared : declared_) known.push_back(declared.key);
  for (const auto& [key, given] : given_) {
    if (std::find(known.begin(), known.end(), key) != known.end()) continue;
    fail(key, fmt::format("unknown key '{}' in {}; {}", key, table_, suggestion(key, known)));
  }
}

const Value* Options::find(std::string_view key) const {
  const auto found = given_.find(std::string(key));
  return found == given_.end() ? nullptr : &found->second.value;
}

std::string Options::match(std::string_view key, const std::string& word,
                           const std::vector<std::string>& allowed) const {
  for (const std::string& known : allowed) {
    if (lower_case(known) == plain_word(word)) return known;
  }
  fail(key, fmt::format("'{}' cannot be \"{}\"; {}", key, word, suggestion(word, allowed)));
}

void Options::reject(std::string_view key, const std::string& expected) const {
  fail(key, fmt::format("'{}' must be {}, not {}", key, expected, toml_text(*find(key))));
}

void Options::record(std::string_view key, std::optional<Value> value, std::string allowed,
                     const Help& help) {
  Declared fresh{std::string(key), std::move(value), std::move(allowed), help};
  const auto found = std::find_if(declared_.begin(), declared_.end(),
                                  [&](const Declared& declared) { return declared.key == key; });
  if (found == declared_.end()) {
    declared_.push_back(std::move(fresh));
  } else {
    *found = std::move(fresh);
  }
}

}  // namespace skerry
