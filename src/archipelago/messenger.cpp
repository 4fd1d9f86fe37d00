#include "archipelago/messenger.hpp"

#include <array>
#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>
#include <boost/mpi/packed_iarchive.hpp>
#include <boost/mpi/packed_oarchive.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <list>
#include <map>
#include <stdexcept>
#include <utility>

#include "archipelago/clock.hpp"
#include "archipelago/rank_map.hpp"

namespace skerry {
namespace {

namespace mpi = boost::mpi;
using Bytes = mpi::packed_oarchive::buffer_type;

/// The variant's alternative number `index`, default-constructed.
template <class... Alternatives>
void select(std::variant<Alternatives...>& variant, std::size_t index) {
  std::size_t number = 0;
  ((number++ == index ? void(variant.template emplace<Alternatives>()) : void()), ...);
}

/// An MPI message is a series of frames: this, and then a packed `Message`.
struct Frame {
  std::size_t destination = 0;
  std::size_t bytes = 0;
};

constexpr std::size_t kEveryone = std::numeric_limits<std::size_t>::max();
/// Of messages under way, in each direction. Longer ones wait with their senders.
constexpr std::size_t kMostBytesInFlight = std::size_t{32} << 20U;

std::size_t parent_of(std::size_t rank) { return (rank - 1) / kFanOut; }

/// The next rank on the tree's way from `here` to `destination`, which is rank 0 or below `here`.
std::size_t next_hop(std::size_t here, std::size_t destination) {
  if (destination == 0) return parent_of(here);
  while (parent_of(destination) != here) destination = parent_of(destination);
  return destination;
}

Bytes framed(Message& message, std::size_t destination, const mpi::communicator& world) {
  const State state = std::visit([](auto& content) { return Archive::save(content); }, message);
  Bytes bytes(sizeof(Frame));
  mpi::packed_oarchive archive(world, bytes);
  archive << message.index() << state.size();
  for (const auto& [name, field] : state) {
    archive << name << field.index();
    std::visit([&](const auto& values) { archive << values; }, field);
  }
  const Frame frame{destination, bytes.size() - sizeof(Frame)};
  std::memcpy(bytes.data(), &frame, sizeof(Frame));
  return bytes;
}

Message unpack(Bytes& bytes, std::size_t start, const mpi::communicator& world) {
  mpi::packed_iarchive archive(world, bytes, boost::archive::no_header, static_cast<int>(start));
  std::size_t index = 0;
  std::size_t fields = 0;
  archive >> index >> fields;
  Message message;
  select(message, index);
  State state;
  for (std::size_t i = 0; i < fields; ++i) {
    std::string name;
    archive >> name >> index;
    Field& field = state[name];
    select(field, index);
    std::visit([&](auto& values) { archive >> values; }, field);
  }
  std::visit([&](auto& content) { Archive::restore(content, state); }, message);
  return message;
}

}  // namespace

std::optional<std::size_t> launcher_rank() {
  for (const char* name : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"}) {
    if (const char* rank = std::getenv(name)) return std::strtoul(rank, nullptr, 10);
  }
  // A batch script has SLURM_PROCID too, but only srun's tasks are in a step.
  const char* task = std::getenv("SLURM_PROCID");
  if (task == nullptr || std::getenv("SLURM_STEP_ID") == nullptr) return std::nullopt;
  return std::strtoul(task, nullptr, 10);
}

class Messenger::Network {
 public:
  [[nodiscard]] const mpi::communicator& world() const { return world_; }

  [[nodiscard]] std::size_t rank() const { return static_cast<std::size_t>(world_.rank()); }
  [[nodiscard]] std::size_t ranks() const { return static_cast<std::size_t>(world_.size()); }

  void send(std::size_t rank, Bytes bytes) {
    if (bytes.size() > std::size_t{std::numeric_limits<int>::max()}) {
      throw std::runtime_error("an island's state or epoch is over MPI's 2 GB limit for a message");
    }
    Transfer& transfer = outgoing_.emplace_back(Transfer{std::move(bytes), {}});
    transfer.request = world_.isend(static_cast<int>(rank), 0, transfer.bytes.data(),
                                    static_cast<int>(transfer.bytes.size()));
    ++counts_[0];
  }

  /// Whether the messages on their way out hold little memory.
  bool has_room() {
    outgoing_.remove_if([](Transfer& transfer) { return transfer.request.test().has_value(); });
    return bytes_in(outgoing_) < kMostBytesInFlight;
  }

  [[nodiscard]] std::vector<std::size_t> children() const {
    std::vector<std::size_t> children;
    for (std::size_t i = rank() * kFanOut + 1; i < ranks() && children.size() < kFanOut; ++i)
      children.push_back(i);
    return children;
  }

  void poll(std::deque<Message>& arrived) {
    has_room();
    // Open MPI's first probe often only fetches the message that the second one finds.
    std::size_t bytes = bytes_in(incoming_);
    for (int misses = 0; misses < 2 && bytes < kMostBytesInFlight;) {
      const auto status = world_.iprobe(mpi::any_source, 0);
      if (!status) {
        ++misses;
        continue;
      }
      // Not a blocking receive: a long message would wait for its busy sender.
      Transfer& transfer = incoming_.emplace_back();
      transfer.bytes.resize(static_cast<std::size_t>(*status->count<char>()));
      transfer.request = world_.irecv(status->source(), 0, transfer.bytes.data(),
                                      static_cast<int>(transfer.bytes.size()));
      bytes += transfer.bytes.size();
    }
    // All that is passed on to one rank goes as one message.
    std::map<std::size_t, Bytes> relayed;
    while (!incoming_.empty() && incoming_.front().request.test()) {
      sort_frames(incoming_.front().bytes, arrived, relayed);
      incoming_.pop_front();
      ++counts_[1];
    }
    for (auto& [rank, frames] : relayed) send(rank, std::move(frames));
  }

  /// MPI may only be finalised once every message has been received. A relay can hide a message
  /// from one round of counting, but not from two that agree (Mattern's four counters).
  void drain() {
    std::deque<Message> discarded;
    for (std::array<long, 2> totals{-1, -1}, earlier{};
         totals != earlier || totals[0] != totals[1];) {
      earlier = totals;
      // Boost.MPI has no non-blocking collectives, and a blocking one would spin.
      const std::array<long, 2> mine = counts_;
      MPI_Request sum = MPI_REQUEST_NULL;
      MPI_Iallreduce(mine.data(), totals.data(), 2, MPI_LONG, MPI_SUM, world_, &sum);
      Backoff backoff;
      for (int done = 0; done == 0; backoff.sleep()) {
        poll(discarded);
        discarded.clear();
        MPI_Test(&sum, &done, MPI_STATUS_IGNORE);
      }
    }
    for (Transfer& transfer : outgoing_) transfer.request.wait();
  }

 private:
  struct Transfer {
    Bytes bytes;
    mpi::request request;
  };

  static std::size_t bytes_in(const std::list<Transfer>& transfers) {
    std::size_t bytes = 0;
    for (const Transfer& transfer : transfers) bytes += transfer.bytes.size();
    return bytes;
  }

  void sort_frames(Bytes& bytes, std::deque<Message>& arrived,
                   std::map<std::size_t, Bytes>& relayed) const {
    Frame frame;
    for (std::size_t at = 0; at < bytes.size(); at += sizeof(Frame) + frame.bytes) {
      std::memcpy(&frame, bytes.data() + at, sizeof(Frame));
      const bool is_for_all = frame.destination == kEveryone;
      if (is_for_all || frame.destination == rank())
        arrived.push_back(unpack(bytes, at + sizeof(Frame), world_));
      if (frame.destination == rank()) continue;
      for (const std::size_t hop :
           is_for_all ? children() : std::vector{next_hop(rank(), frame.destination)}) {
        Bytes& frames = relayed[hop];
        frames.insert(frames.end(), bytes.data() + at,
                      bytes.data() + at + sizeof(Frame) + frame.bytes);
      }
    }
  }

  mpi::environment environment_{/*abort_on_exception=*/false};
  mpi::communicator world_;
  std::list<Transfer> outgoing_;
  std::list<Transfer> incoming_;
  std::array<long, 2> counts_{};  ///< Of messages sent, and received.
};

Messenger::Messenger(bool alone) {
  if (alone || !launcher_rank()) return;
  network_ = std::make_unique<Network>();
  rank_ = network_->rank();
  ranks_ = network_->ranks();
}

Messenger::~Messenger() {
  try {
    if (network_) network_->drain();
  } catch (const std::exception&) {
    mpi::environment::abort(EXIT_FAILURE);  // The other ranks would wait for ever.
  }
}

void Messenger::route(std::size_t rank, Message message, bool by_tree) {
  if (rank == rank_) return arrived_.push_back(std::move(message));
  network_->send(by_tree ? next_hop(rank_, rank) : rank, framed(message, rank, network_->world()));
}

void Messenger::send(std::size_t rank, Message message) { route(rank, std::move(message), false); }

void Messenger::send_up(Message message) { route(0, std::move(message), uses_tree_); }

void Messenger::send_down(std::size_t rank, Message message) {
  route(rank, std::move(message), uses_tree_);
}

void Messenger::send_to_all(const Message& message) {
  if (!uses_tree_ || ranks_ == 1) {
    for (std::size_t rank = 0; rank < ranks_; ++rank) send(rank, message);
    return;
  }
  const Bytes bytes = framed(arrived_.emplace_back(message), kEveryone, network_->world());
  for (const std::size_t child : network_->children()) network_->send(child, bytes);
}

void Messenger::await_room() {
  for (Backoff backoff; network_ && !network_->has_room();) backoff.sleep();
}

std::optional<Message> Messenger::receive() {
  if (arrived_.empty() && ranks_ > 1) network_->poll(arrived_);
  if (arrived_.empty()) return std::nullopt;
  Message message = std::move(arrived_.front());
  arrived_.pop_front();
  return message;
}

}  // namespace skerry
