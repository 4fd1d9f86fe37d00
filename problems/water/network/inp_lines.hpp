#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skerry/input.hpp"

namespace skerry::water {

/// The words of a line, up to any comment, as views into it. Quotes hold a word together.
std::vector<std::string_view> words_of(std::string_view line);

/// C's syntax, in no locale.
std::optional<double> parse_number(std::string_view word);

/// Whether `word` begins with `stem`, given in capitals, in any letter case: EPANET's rule.
bool matches(std::string_view word, std::string_view stem);

/// One line of an input file. Asking for a word that is not there is the user's error.
class InpLine {
 public:
  InpLine(Origin origin, std::vector<std::string_view> words)
      : origin_(std::move(origin)), words_(std::move(words)) {}

  [[nodiscard]] std::size_t size() const { return words_.size(); }
  [[nodiscard]] std::size_t line() const { return origin_.line; }
  [[nodiscard]] bool is(std::size_t i, std::string_view stem) const {
    return i < size() && matches(words_[i], stem);
  }

  [[nodiscard]] std::string word(std::size_t i, std::string_view what) const;
  [[nodiscard]] double number(std::size_t i, std::string_view what) const;
  [[nodiscard]] double positive(std::size_t i, std::string_view what) const;
  [[nodiscard]] double not_negative(std::size_t i, std::string_view what) const;
  /// Seconds in hours, h:mm(:ss), or a number and then SEC, MIN, HOURS, DAYS, AM or PM.
  [[nodiscard]] double seconds(std::size_t i, std::string_view what) const;

  /// Word `i` looked up among the ids of `what`.
  template <class T>
  const T& named(std::size_t i, const std::map<std::string, T>& known,
                 std::string_view what) const {
    const auto found = known.find(word(i, what));
    if (found == known.end()) reject(i, "is no " + std::string(what) + " of this file");
    return found->second;
  }

  [[noreturn]] void reject(std::size_t i, const std::string& cause) const;

 private:
  Origin origin_;
  std::vector<std::string_view> words_;
};

/// The lines of each section that has any, by its name in capitals. They view `file`.
using InpSections = std::map<std::string, std::vector<InpLine>>;
InpSections sections_of(const InputFile& file);

}  // namespace skerry::water
