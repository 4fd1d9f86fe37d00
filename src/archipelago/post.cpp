#include "archipelago/post.hpp"

#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>
#include <boost/mpi/packed_iarchive.hpp>
#include <boost/mpi/packed_oarchive.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>
#include <cstdlib>
#include <limits>
#include <list>
#include <stdexcept>
#include <utility>

#include "archipelago/clock.hpp"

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

void pack(Message& message, const mpi::communicator& world, Bytes& bytes) {
  const State state = std::visit([](auto& content) { return Archive::save(content); }, message);
  mpi::packed_oarchive archive(world, bytes);
  archive << message.index() << state.size();
  for (const auto& [name, field] : state) {
    archive << name << field.index();
    std::visit([&](const auto& values) { archive << values; }, field);
  }
}

Message unpack(Bytes& bytes, const mpi::communicator& world) {
  mpi::packed_iarchive archive(world, bytes);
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

class Post::Network {
 public:
  [[nodiscard]] const mpi::communicator& world() const { return world_; }

  void send(std::size_t rank, Message& message) {
    Transfer transfer;
    pack(message, world_, transfer.bytes);
    if (transfer.bytes.size() > std::size_t{std::numeric_limits<int>::max()}) {
      throw std::runtime_error("an island's state or epoch is over MPI's 2 GB limit for a message");
    }
    transfer.request = world_.isend(static_cast<int>(rank), 0, transfer.bytes.data(),
                                    static_cast<int>(transfer.bytes.size()));
    outgoing_.push_back(std::move(transfer));
    ++unmatched_;
  }

  void poll(std::deque<Message>& arrived) {
    outgoing_.remove_if([](Transfer& transfer) { return transfer.request.test().has_value(); });
    // Open MPI's first probe often only fetches the message that the second one finds.
    for (int misses = 0; misses < 2;) {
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
    }
    while (!incoming_.empty() && incoming_.front().request.test()) {
      arrived.push_back(unpack(incoming_.front().bytes, world_));
      incoming_.pop_front();
      --unmatched_;
    }
  }

  /// MPI may only be finalised once every message has been received.
  void drain() {
    std::deque<Message> discarded;
    for (long in_flight = 1; in_flight != 0;) {
      // Boost.MPI has no non-blocking collectives, and a blocking one would spin.
      const long mine = unmatched_;
      MPI_Request sum = MPI_REQUEST_NULL;
      MPI_Iallreduce(&mine, &in_flight, 1, MPI_LONG, MPI_SUM, world_, &sum);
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

  mpi::environment environment_{/*abort_on_exception=*/false};
  mpi::communicator world_;
  std::list<Transfer> outgoing_;
  std::list<Transfer> incoming_;
  long unmatched_ = 0;  ///< Sent less received; it sums to zero over the ranks when all is quiet.
};

Post::Post(bool alone) {
  if (alone || !launcher_rank()) return;
  network_ = std::make_unique<Network>();
  rank_ = static_cast<std::size_t>(network_->world().rank());
  ranks_ = static_cast<std::size_t>(network_->world().size());
}

Post::~Post() {
  try {
    if (network_) network_->drain();
  } catch (const std::exception&) {
    mpi::environment::abort(EXIT_FAILURE);  // The other ranks would wait for ever.
  }
}

void Post::send(std::size_t rank, Message message) {
  if (rank == rank_) {
    arrived_.push_back(std::move(message));
  } else {
    network_->send(rank, message);
  }
}

void Post::send_to_all(const Message& message) {
  for (std::size_t rank = 0; rank < ranks_; ++rank) send(rank, message);
}

std::optional<Message> Post::receive() {
  if (arrived_.empty() && ranks_ > 1) network_->poll(arrived_);
  if (arrived_.empty()) return std::nullopt;
  Message message = std::move(arrived_.front());
  arrived_.pop_front();
  return message;
}

}  // namespace skerry
