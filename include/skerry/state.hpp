#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

namespace skerry {

/// A state is a set of named plain arrays. A checkpoint stores each as the HDF5 dataset of its
/// name.
using Field = std::variant<std::vector<double>, std::vector<std::int64_t>, std::string>;
using State = std::map<std::string, Field, std::less<>>;

class Archive;

template <class T>
concept Stateful = requires(T& object, Archive& archive) {
  object.state(archive);
};

template <class T>
concept Number = std::is_arithmetic_v<T> || std::is_enum_v<T>;

/// This recognises Eigen's dynamic matrices and vectors without including Eigen.
template <class T>
concept DenseMatrix = requires(T& matrix) {
  matrix.resize(matrix.rows(), matrix.cols());
  matrix.data();
};

/// Saves or restores an object through one declaration, so that the two cannot disagree:
///
///     void state(Archive& archive) {
///       archive.field("generation", generation_);
///       archive.field("population", population_);
///     }
///
/// Field names are part of the checkpoint format. Guard a field added later with `holds`.
class Archive {
 public:
  template <Stateful T>
  static State save(T& object) {
    State state;
    Archive archive(&state, nullptr, "");
    object.state(archive);
    return state;
  }

  /// Throws std::runtime_error if a field is missing or of another kind.
  template <Stateful T>
  static void restore(T& object, const State& state) {
    Archive archive(nullptr, &state, "");
    object.state(archive);
  }

  [[nodiscard]] bool restoring() const { return source_ != nullptr; }

  /// Returns false only when restoring a state that lacks this field or group.
  [[nodiscard]] bool holds(std::string_view name) const;

  void field(std::string_view name, std::string& text) { exchange(name, text); }

  /// The texts are stored end to end, as one dataset however many there are.
  void field(std::string_view name, std::vector<std::string>& texts);

  /// A nested state is kept whole under `name`.
  void field(std::string_view name, State& nested);

  template <Number T>
  void field(std::string_view name, std::vector<T>& values) {
    using Stored = std::conditional_t<std::is_floating_point_v<T>, double, std::int64_t>;
    if constexpr (std::is_same_v<T, Stored>) {
      exchange(name, values);
    } else {
      std::vector<Stored> stored = converted<Stored>(values);
      exchange(name, stored);
      if (restoring()) values = converted<T>(stored);
    }
  }

  template <Number T>
  void field(std::string_view name, T& value) {
    std::vector<T> one{value};
    field(name, one);
    require(one.size() == 1, name);
    value = one.front();
  }

  /// Rows may have any lengths, and are stored end to end.
  template <class T>
  void field(std::string_view name, std::vector<std::vector<T>>& rows) {
    std::vector<std::size_t> lengths;
    std::vector<T> values;
    for (const auto& row : rows) {
      lengths.push_back(row.size());
      values.insert(values.end(), row.begin(), row.end());
    }
    Archive inner = group(name);
    inner.field("lengths", lengths);
    inner.field("values", values);
    if (!restoring()) return;
    rows.clear();
    std::size_t start = 0;
    for (const std::size_t length : lengths) {
      require(length <= values.size() - start, name);
      rows.emplace_back(values.data() + start, values.data() + start + length);
      start += length;
    }
  }

  template <DenseMatrix T>
  void field(std::string_view name, T& matrix) {
    std::vector<std::int64_t> shape{matrix.rows(), matrix.cols()};
    std::vector<typename T::Scalar> values(matrix.data(), matrix.data() + matrix.size());
    Archive inner = group(name);
    inner.field("shape", shape);
    inner.field("values", values);
    if (!restoring()) return;
    require(shape.size() == 2 && std::cmp_equal(shape[0] * shape[1], values.size()), name);
    matrix.resize(shape[0], shape[1]);
    for (std::size_t i = 0; i < values.size(); ++i) matrix.data()[i] = values[i];
  }

  template <Stateful T>
  void field(std::string_view name, T& object) {
    Archive inner = group(name);
    object.state(inner);
  }

  /// Other vectors are stored by columns if their type has `columns`, or else as a group an item.
  template <class T>
  void field(std::string_view name, std::vector<T>& items) {
    Archive inner = group(name);
    std::size_t count = items.size();
    inner.field("count", count);
    items.resize(count);
    if constexpr (requires { T::columns(inner, items); }) {
      T::columns(inner, items);
    } else {
      for (std::size_t i = 0; i < count; ++i) inner.field(std::to_string(i), items[i]);
    }
  }

  /// Stores one member of every item as a single field. A type's `columns` calls this.
  template <class T, class Member>
  void column(std::string_view name, std::vector<T>& items, Member T::*member) {
    std::vector<Member> values;
    values.reserve(items.size());
    for (const T& item : items) values.push_back(item.*member);
    field(name, values);
    if (!restoring()) return;
    require(values.size() == items.size(), name);
    for (std::size_t i = 0; i < items.size(); ++i) items[i].*member = std::move(values[i]);
  }

 private:
  Archive(State* target, const State* source, std::string prefix)
      : target_(target), source_(source), prefix_(std::move(prefix)) {}

  [[nodiscard]] std::string path(std::string_view name) const;
  [[nodiscard]] Archive group(std::string_view name) const;
  void require(bool well_formed, std::string_view name) const;
  void exchange(std::string_view name, std::vector<double>& values);
  void exchange(std::string_view name, std::vector<std::int64_t>& values);
  void exchange(std::string_view name, std::string& text);
  template <class T>
  void exchange_as(std::string_view name, T& value);

  template <class To, class From>
  static std::vector<To> converted(const std::vector<From>& values) {
    std::vector<To> result(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) result[i] = static_cast<To>(values[i]);
    return result;
  }

  State* target_;
  const State* source_;
  std::string prefix_;
};

}  // namespace skerry
