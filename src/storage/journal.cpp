#include "storage/journal.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <boost/crc.hpp>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <stdexcept>
#include <string>
#include <utility>

#include "storage/files.hpp"
#include "storage/names.hpp"

namespace skerry {
namespace {

namespace fs = std::filesystem;

// An entry is two 32-bit words, the count of its numbers and their CRC-32, and then those 64-bit
// floats: island, serial, violation, the count of objectives, the objectives and the design.
using Head = std::array<std::uint32_t, 2>;
constexpr std::size_t kFixedNumbers = 4;

std::uint32_t checksum(const std::vector<double>& numbers) {
  boost::crc_32_type crc;
  crc.process_bytes(numbers.data(), numbers.size() * sizeof(double));
  return crc.checksum();
}

std::string entry_of(const Trial& trial) {
  const Solution& solution = trial.solution;
  std::vector<double> numbers{static_cast<double>(trial.island), static_cast<double>(trial.serial),
                              solution.violation, static_cast<double>(solution.costs.size())};
  for (const auto* more : {&solution.costs, &solution.design}) {
    std::copy(more->begin(), more->end(), std::back_inserter(numbers));
  }
  const Head head{static_cast<std::uint32_t>(numbers.size()), checksum(numbers)};
  std::string entry(reinterpret_cast<const char*>(head.data()), sizeof(head));
  return entry.append(reinterpret_cast<const char*>(numbers.data()),
                      numbers.size() * sizeof(double));
}

[[noreturn]] void throw_unwritable(const fs::path& path) {
  const std::string cause = std::strerror(errno);
  throw std::runtime_error("cannot write " + path.string() + ": " + cause);
}

}  // namespace

void Trial::state(Archive& archive) {
  archive.field("island", island);
  archive.field("serial", serial);
  archive.field("solution", solution);
}

void Trial::columns(Archive& archive, std::vector<Trial>& trials) {
  archive.column("island", trials, &Trial::island);
  archive.column("serial", trials, &Trial::serial);
  archive.column("solution", trials, &Trial::solution);
}

void read_journal(const fs::path& folder, const std::function<void(Trial&)>& visit) {
  std::error_code absent;
  const std::uintmax_t size = fs::file_size(folder / kJournalName, absent);
  std::ifstream file(folder / kJournalName, std::ios::binary);
  for (Head head{}; file.read(reinterpret_cast<char*>(head.data()), sizeof(head));) {
    const std::size_t bytes = head[0] * sizeof(double);
    if (head[0] < kFixedNumbers || bytes > size) return;
    std::vector<double> numbers(head[0]);
    file.read(reinterpret_cast<char*>(numbers.data()), static_cast<std::streamsize>(bytes));
    if (!file || checksum(numbers) != head[1]) return;
    const auto costs = numbers.begin() + kFixedNumbers;
    const auto design = costs + static_cast<std::ptrdiff_t>(numbers[3]);
    Trial trial{static_cast<std::size_t>(numbers[0]),
                static_cast<std::size_t>(numbers[1]),
                {{design, numbers.end()}, {costs, design}, numbers[2]}};
    visit(trial);
  }
}

// New entries must not follow a torn one.
Journal::Journal(const fs::path& folder) : path_(folder / kJournalName) { trim({}); }

void Journal::append(const Trial& trial) {
  if (descriptor_ < 0)
    descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  if (descriptor_ < 0) throw_unwritable(path_);
  const std::string entry = entry_of(trial);
  for (std::size_t done = 0; done < entry.size();) {
    const ssize_t written = ::write(descriptor_, entry.data() + done, entry.size() - done);
    if (written < 0) throw_unwritable(path_);
    done += static_cast<std::size_t>(written);
  }
  is_synced_ = false;
}

void Journal::sync() {
  if (!std::exchange(is_synced_, true) && ::fsync(descriptor_) != 0) throw_unwritable(path_);
}

void Journal::trim(std::span<const std::size_t> counts) {
  close();
  if (!fs::exists(path_)) return;
  const Replacement replacement(path_);
  std::ofstream kept;
  read_journal(path_.parent_path(), [&](const Trial& trial) {
    if (trial.island < counts.size() && trial.serial < counts[trial.island]) return;
    if (!kept.is_open()) kept.open(replacement.temporary(), std::ios::binary);
    if (!(kept << entry_of(trial))) throw_unwritable(path_);
  });
  if (!kept.is_open()) {
    fs::remove(path_);
    return;
  }
  kept.close();
  if (!kept) throw_unwritable(path_);
  replacement.commit();
}

void Journal::close() {
  if (descriptor_ >= 0) ::close(std::exchange(descriptor_, -1));
  is_synced_ = true;
}

}  // namespace skerry
