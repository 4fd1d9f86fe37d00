#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

#include "skerry/error.hpp"
#include "skerry/input.hpp"

namespace skerry {

/// What a key of a job file can hold.
using Value = std::variant<bool, std::int64_t, double, std::string, std::vector<std::string>,
                           std::vector<double>>;

/// The inclusive limits of a numeric option.
struct Range {
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();
};

/// A key's documentation for `skerry list`.
struct Help {
  std::string text;
  /// This describes the default of a std::optional setting, such as "4 + 3 ln n" or "required".
  std::string default_text{};
};

/// The keys of one table of a job. A settings struct declares each key once, and that serves for
/// reading, checking, the resolved job and `skerry list`:
///
///     struct Settings {
///       std::size_t population = 50;
///       void declare(Options& options) {
///         options.number("population", population, {4, 1e6}, {"Members of the population."});
///       }
///     };
///
/// A declaration overwrites the variable if the user gave the key, and throws InputError if the
/// value is unfit. `declare` may run more than once, so it must do nothing else.
class Options {
 public:
  struct Given {
    Value value;
    Origin origin;
  };

  struct Declared {
    std::string key;
    std::optional<Value> value;
    std::string allowed;
    Help help;
  };

  struct LoadedFile {
    InputFile file;
    std::string stored_path;  ///< The run folder keeps its copy here.
  };
  using FileLoader = std::function<LoadedFile(const std::string& path, const Origin& origin)>;
  using Attacher =
      std::function<std::optional<std::string>(const std::string& path, const Origin& origin)>;

  Options() = default;
  /// This constructor is for programs and tests that have no job file.
  explicit Options(const std::map<std::string, Value>& values);
  /// `table` names the table in messages, such as "[problem]"; `origin` is where it starts.
  Options(std::string table, Origin origin, std::map<std::string, Given> given, FileLoader loader,
          Attacher attacher = {});

  template <class T>
  void number(std::string_view key, std::optional<T>& value, Range range, const Help& help) {
    using Wide = std::conditional_t<std::integral<T>, std::int64_t, double>;
    std::optional<Wide> wide;
    if (value) wide = static_cast<Wide>(*value);
    declare_number(key, wide, range, help);
    if (wide) value = static_cast<T>(*wide);
  }

  template <class T>
  void number(std::string_view key, T& value, Range range, const Help& help) {
    std::optional<T> held = value;
    number(key, held, range, help);
    value = *held;
  }

  void flag(std::string_view key, bool& value, const Help& help);
  void flag(std::string_view key, std::optional<bool>& value, const Help& help);
  /// An empty `value` means that there is no default.
  void text(std::string_view key, std::string& value, const Help& help);
  /// Declares a list of text, for which one text counts as a list of one. Empty `values` mean that
  /// there is no default.
  void texts(std::string_view key, std::vector<std::string>& values, const Help& help);
  /// Sets whichever of the two the user gave, such as one value or a file of many.
  void number_or_text(std::string_view key, std::optional<double>& number, std::string& text,
                      const Help& help);
  /// Sets whichever the user gave: a whole number, or one of the words `allowed`.
  void count_or_choice(std::string_view key, std::optional<std::size_t>& count, Range range,
                       std::string& word, const std::vector<std::string>& allowed,
                       const Help& help);
  /// Declares a list of one or more numbers. Empty `values` mean that there is no default.
  void numbers(std::string_view key, std::vector<double>& values, Range range, const Help& help);
  /// Declares a key that is one of `allowed`, in any letter case. An empty `value` means that there
  /// is no default.
  void choice(std::string_view key, std::string& value, const std::vector<std::string>& allowed,
              const Help& help);
  /// Declares a key that lists one or more of `allowed`, each once, and keeps the user's order.
  void choices(std::string_view key, std::vector<std::string>& values,
               const std::vector<std::string>& allowed, const Help& help);

  /// Call this before declaring a key whose default departs from the rule of an earlier release.
  /// A stored run whose job lacks `key` then gets `value`, and so keeps the rule that it began
  /// with.
  void formerly(std::string_view key, Value value);
  /// Call this before declaring `key`, to give it another default than its settings struct has.
  void prefer(std::string_view key, Value value);
  /// Marks the keys as those of a stored run. Only the engine calls this.
  void mark_stored() { is_stored_ = true; }

  /// Reads the file that a `text` key names. The run keeps a copy, and resumes from that copy.
  InputFile file(std::string_view key);
  /// Reads the file that one item of a `texts` key names. If the item is a folder, this reads the
  /// first of `in_folder` that the folder holds.
  InputFile file_at(std::string_view key, std::size_t item,
                    const std::vector<std::string>& in_folder = {});
  /// Returns the bytes of a file of any kind at or below the job's folder, or nothing if there is
  /// none there. The run keeps a copy under the same relative `path`, and errors point at `key`.
  std::optional<std::string> attachment(std::string_view key, const std::string& path);
  /// Reads `name`, which the file of the key `parent` refers to, as if `key` had named it.
  InputFile file_beside(std::string_view parent, const std::string& name, std::string_view key);

  /// Throws unless the user gave `key`.
  void require(std::string_view key) const;
  /// Throws an InputError that points at `key`, or at the table if the key was left out.
  [[noreturn]] void fail(std::string_view key, const std::string& cause) const;
  /// Throws for a given key that nothing declared, suggesting the nearest known one.
  void reject_unknown() const;

  [[nodiscard]] bool given(std::string_view key) const { return find(key) != nullptr; }
  /// Returns the keys in order of declaration, with the values in force.
  [[nodiscard]] const std::vector<Declared>& declared() const { return declared_; }

 private:
  void declare_number(std::string_view key, std::optional<std::int64_t>& value, Range range,
                      const Help& help);
  void declare_number(std::string_view key, std::optional<double>& value, Range range,
                      const Help& help);
  [[nodiscard]] const Value* find(std::string_view key) const;
  [[nodiscard]] std::string match(std::string_view key, const std::string& word,
                                  const std::vector<std::string>& allowed) const;
  [[noreturn]] void reject(std::string_view key, const std::string& expected) const;
  void record(std::string_view key, std::optional<Value> value, std::string allowed,
              const Help& help);

  std::string table_ = "the options";
  Origin origin_{"options"};
  std::map<std::string, Given> given_;
  FileLoader loader_;
  Attacher attacher_;
  std::map<std::string, std::string, std::less<>> stored_paths_;
  std::map<std::string, std::vector<std::string>, std::less<>> stored_lists_;
  std::vector<Declared> declared_;
  bool is_stored_ = false;
};

/// Reads a settings struct: declares its keys, refuses unknown ones, then calls its optional
/// `resolve(Options&, context...)` to check keys against each other and fill in defaults that
/// depend on them.
template <class Settings, class... Context>
Settings read_settings_over(Settings settings, Options& options, const Context&... context) {
  settings.declare(options);
  options.reject_unknown();
  if constexpr (requires { settings.resolve(options, context...); }) {
    settings.resolve(options, context...);
    settings.declare(options);  // Records the defaults that were just filled in.
  }
  return settings;
}

/// Reads a settings struct as `read_settings_over` does, from the struct's own defaults.
template <class Settings, class... Context>
Settings read_settings(Options& options, const Context&... context) {
  return read_settings_over(Settings(), options, context...);
}

}  // namespace skerry
