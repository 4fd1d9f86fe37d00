#include "report/page.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace skerry::plot {
namespace {

constexpr const char* kStyle = R"(
body{margin:0;background:#f3f5f7;color:#1f2933;font:15px/1.5 system-ui,'DejaVu Sans',sans-serif}
header{background:#14344a;color:#fff;padding:22px 0 16px}
header>*,main{max-width:1180px;margin:0 auto;padding:0 20px;overflow-wrap:anywhere}
h1{font-size:26px;font-weight:600}
header p{color:#cfdde8;padding-top:2px}
nav{padding-top:10px}
nav a{color:#9fd3f5;margin-right:18px;text-decoration:none;display:inline-block}
nav a:hover{text-decoration:underline}
section{background:#fff;border:1px solid #dde3e8;border-radius:8px;margin:18px 0;padding:16px 22px}
h2{font-size:19px;font-weight:600;margin:0 0 10px}
section p{margin:8px 0;max-width:85ch}
figure{margin:8px 0 14px}
figure>svg{display:block;max-width:100%;height:auto}
figcaption{color:#52606d;font-size:13px;margin-top:4px;max-width:85ch}
.columns{display:grid;gap:4px 16px;grid-template-columns:repeat(auto-fit,minmax(min(440px,100%),1fr))}
.columns>div{min-width:0}
.beside{display:flex;flex-wrap:wrap;gap:0 30px}
.beside>figure{min-width:0;max-width:740px}
.beside>div{flex:1 1 260px;min-width:0}
#viewer{position:sticky;top:8px}
.table{overflow:auto;max-height:600px;margin:8px 0 14px}
table{border-collapse:collapse;font-size:14px;font-variant-numeric:tabular-nums}
th,td{padding:4px 14px 4px 0;text-align:left;border-bottom:1px solid #e6eaee;overflow-wrap:normal}
th{position:sticky;top:0;background:#fff;color:#52606d;font-weight:600}
.number{text-align:right;white-space:nowrap}
.patch{display:inline-block;width:10px;height:10px;border-radius:2px;margin-right:7px}
pre{background:#f6f8fa;border-radius:6px;padding:12px;overflow:auto;max-height:600px;font-size:13px}
summary{cursor:pointer;color:#1769aa}
button,select{font:inherit;padding:2px 10px;max-width:100%}
[data-choice]{cursor:pointer}
[data-choice]:hover,.chosen{stroke:#111;stroke-width:3}
@media print{body{background:#fff}nav{display:none}figure{break-inside:avoid}.table,pre{max-height:none}}
)";

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

/// The bytes of the character that `text` starts with, or 0 if XML does not allow it.
std::size_t character_size(std::string_view text) {
  const auto first = static_cast<unsigned char>(text[0]);
  if (first < 0x80) return first >= ' ' || first == '\n' || first == '\t' ? 1 : 0;
  if (first < 0xC2 || first > 0xF4) return 0;
  const std::size_t size = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
  if (text.size() < size) return 0;
  unsigned code = first & (0x7FU >> size);
  for (const char byte : text.substr(1, size - 1)) {
    if (!continues_character(byte)) return 0;
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  if (size == 4) return code >= 0x10000 && code <= 0x10FFFF ? size : 0;
  const bool is_surrogate = code >= 0xD800 && code < 0xE000;
  return size == 2 || (code >= 0x800 && code < 0xFFFE && !is_surrogate) ? size : 0;
}

bool starts_like_number(const std::string& cell) {
  const std::size_t at = cell.find_first_not_of("+-<");
  return at == std::string::npos || (cell[at] >= '0' && cell[at] <= '9');
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t size = character_size(text);
    if (size == 0) {
      result += "\uFFFD";
    } else if (std::string_view("&<>\"'").find(text[0]) != std::string_view::npos) {
      result += fmt::format("&#{};", static_cast<int>(text[0]));
    } else {
      result += text.substr(0, size);
    }
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return result;
}

std::string shortened(std::string_view text, std::size_t most) {
  std::size_t characters = 0;
  std::size_t last_start = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (continues_character(text[i])) continue;
    if (++characters > most) return std::string(text.substr(0, last_start)) + "…";
    last_start = i;
  }
  return std::string(text);
}

Markup paragraph(std::string_view text) { return {"<p>" + escaped(text) + "</p>\n"}; }

Markup preformatted(std::string_view text) { return {"<pre>" + escaped(text) + "</pre>\n"}; }

Markup table(const std::vector<std::string>& header,
             const std::vector<std::vector<std::string>>& rows,
             const std::vector<std::string>& colours) {
  std::vector<bool> is_numeric(header.size(), true);
  for (const std::vector<std::string>& row : rows) {
    is_numeric.resize(std::max(is_numeric.size(), row.size()), true);
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (!starts_like_number(row[i])) is_numeric[i] = false;
    }
  }
  std::string html = "<div class=\"table\"><table>\n";
  const auto add_row = [&](const char* tag, const std::vector<std::string>& cells,
                           const std::string& patch) {
    html += "<tr>";
    for (std::size_t i = 0; i < cells.size(); ++i) {
      html += fmt::format("<{0}{1}>{2}{3}</{0}>", tag, is_numeric[i] ? " class=\"number\"" : "",
                          i == 0 ? patch : "", escaped(cells[i]));
    }
    html += "</tr>\n";
  };
  if (!header.empty()) add_row("th", header, "");
  for (std::size_t i = 0; i < rows.size(); ++i) {
    add_row("td", rows[i],
            i < colours.size() ? fmt::format(R"(<span class="patch" style="background:{}"></span>)",
                                             escaped(colours[i]))
                               : "");
  }
  return {html + "</table></div>\n"};
}

Markup figure(const Markup& svg, std::string_view caption) {
  return {fmt::format("<figure>{}<figcaption>{}</figcaption></figure>\n", svg.source,
                      escaped(caption))};
}

Markup side_by_side(const std::vector<Markup>& parts) {
  std::string html = "<div class=\"columns\">";
  for (const Markup& part : parts) html += "<div>" + part.source + "</div>";
  return {html + "</div>\n"};
}

Markup folded(std::string_view title, const Markup& body) {
  return {fmt::format("<details><summary>{}</summary>{}</details>\n", escaped(title), body.source)};
}

Page::Page(std::string_view title, std::string_view lead)
    : title_(escaped(title)), lead_(escaped(lead)) {}

void Page::add_section(std::string_view title, const Markup& body) {
  ++sections_;
  links_.source += fmt::format(R"(<a href="#section-{}">{}</a>)", sections_, escaped(title));
  body_.source += fmt::format("<section id=\"section-{}\"><h2>{}</h2>\n{}</section>\n", sections_,
                              escaped(title), body.source);
}

void Page::add_script(std::string_view script) {
  scripts_.source += fmt::format("<script>{}</script>\n", script);
}

std::string Page::html() const {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title><style>{1}</style></head><body>
<header><h1>{0}</h1><p>{2}</p><nav>{3}</nav></header>
<main>
{4}</main>
{5}</body></html>
)",
                     title_, kStyle, lead_, links_.source, body_.source, scripts_.source);
}

}  // namespace skerry::plot
