#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

/// Pages and charts. Any plain string that is passed in is shown as text, whatever it holds.
namespace skerry::plot {

/// HTML or SVG that is safe to put in a page as it stands.
struct Markup {
  std::string source;

  Markup& operator+=(const Markup& more) {
    source += more.source;
    return *this;
  }
  friend Markup operator+(Markup first, const Markup& second) { return first += second; }
};

/// Text for an element or a quoted attribute. What XML forbids becomes U+FFFD.
std::string escaped(std::string_view text);

/// At most `most` characters of UTF-8, the last an ellipsis if any were cut.
std::string shortened(std::string_view text, std::size_t most);

using Rows = std::vector<std::vector<std::string>>;

Markup paragraph(std::string_view text);
Markup preformatted(std::string_view text);
/// Columns in which every cell starts like a number are aligned to the right. `header` may be
/// empty. If there are `colours`, each row starts with a patch of its own.
Markup table(const std::vector<std::string>& header, const Rows& rows,
             const std::vector<std::string>& colours = {});
Markup figure(const Markup& svg, std::string_view caption);
/// In as many columns as the window has room for, two at most.
Markup side_by_side(const std::vector<Markup>& parts);
/// Hidden until the reader opens it.
Markup folded(std::string_view title, const Markup& body);

/// One HTML file, which is not allowed to load anything.
class Page {
 public:
  /// `lead` is the line under the title.
  Page(std::string_view title, std::string_view lead);

  /// Each gets a link at the top.
  void add_section(std::string_view title, const Markup& body);
  /// The program's own JavaScript, never a user's text. It runs once the page is loaded.
  void add_script(std::string_view script);
  [[nodiscard]] std::string html() const;

 private:
  std::string title_;
  std::string lead_;
  std::size_t sections_ = 0;
  Markup links_;
  Markup body_;
  Markup scripts_;
};

}  // namespace skerry::plot
