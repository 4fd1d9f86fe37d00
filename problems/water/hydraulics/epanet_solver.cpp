#include <dlfcn.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <stdexcept>

#include "water/hydraulics/solver.hpp"

namespace skerry::water {
namespace {

// Codes of the EPANET toolkit.
constexpr int kDiameter = 0;
constexpr int kRoughness = 2;
constexpr int kMinorLoss = 3;
constexpr int kInitialStatus = 4;
constexpr int kFlow = 8;
constexpr int kStatus = 11;
constexpr int kHead = 10;
constexpr int kTrials = 0;
constexpr int kAccuracyOption = 1;
constexpr int kDemandMultiplier = 4;
constexpr int kPatternStart = 4;
constexpr int kRelativeError = 1;
constexpr int kResetFlows = 10;
constexpr int kFirstError = 100;

/// The library stays loaded for the life of the process.
class Library {
 public:
  explicit Library(const std::string& path) : handle_(dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL)) {
    if (handle_ == nullptr) throw std::runtime_error(dlerror());
  }

  template <class... Arguments>
  auto function(const char* name) const {
    void* address = dlsym(handle_, name);
    if (address == nullptr) {
      throw std::runtime_error(fmt::format("the library has no {}; it must be 2.2 or later", name));
    }
    return reinterpret_cast<int (*)(Arguments...)>(address);
  }

  /// For calls made once. The arguments must have exactly the toolkit's types.
  template <class... Arguments>
  void call(const char* name, Arguments... arguments) const {
    const int code = function<Arguments...>(name)(arguments...);
    if (code < kFirstError) return;
    std::array<char, 256> text{};
    function<int, char*, int>("EN_geterror")(code, text.data(), text.size() - 1);
    throw std::runtime_error(fmt::format("{} says \"{}\"", name, text.data()));
  }

 private:
  void* handle_;
};

/// A file with no name on any disk, so that a kill leaves nothing behind.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes) : descriptor_(memfd_create("network", MFD_CLOEXEC)) {
    if (::write(descriptor_, bytes.data(), bytes.size()) != std::ssize(bytes)) {
      throw std::runtime_error("the network cannot be copied into memory");
    }
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { ::close(descriptor_); }

  [[nodiscard]] std::string path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

 private:
  int descriptor_;
};

class EpanetSolver final : public Solver {
 public:
  EpanetSolver(const Sizing& sizing, const InputFile& file, const std::string& library,
               double accuracy)
      : sizing_(sizing), library_(library), accuracy_(accuracy) {
    const MemoryFile copy(file.text);
    for (const LoadCase& load_case : sizing.cases) open_project(copy.path(), load_case.load);
    void* project = projects_.front().get();
    for (const Node& node : sizing.network.nodes) {
      library_.call("EN_getnodeindex", project, node.id.c_str(), &nodes_.emplace_back());
    }
    for (const Link& link : sizing.network.links) {
      library_.call("EN_getlinkindex", project, link.id.c_str(), &links_.emplace_back());
    }
  }

  void solve(const Designs& designs, std::size_t lane, std::size_t load_case,
             Hydraulics& result) override {
    const Network& network = sizing_.network;
    void* project = projects_[load_case].get();
    for (std::size_t i = 0; i < sizing_.decisions.size(); ++i) {
      set_size(project, sizing_.decisions[i], sizing_.sizes[designs.size_of(i, lane)]);
    }
    long time = 0;
    double value = 0;
    start_(project, kResetFlows);
    const int code = run_(project, &time);
    statistic_(project, kRelativeError, &value);
    // A later warning can hide the one for not converging.
    result.converged[lane] = code < kFirstError && value <= std::max(accuracy_, 1e-3);

    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      get_node_(project, nodes_[i], kHead, &value);
      result.heads[i][lane] = value / network.units.length;
    }
    std::vector<bool> open(links_.size());
    for (std::size_t k = 0; k < links_.size(); ++k) {
      get_link_(project, links_[k], kFlow, &value);
      result.flows[k][lane] = value / network.units.flow;
      get_link_(project, links_[k], kStatus, &value);
      open[k] = value > 0;
    }
    result.cut_off[lane] = cut_off_junctions(network, open);
  }

 private:
  using Project = std::unique_ptr<void, int (*)(void*)>;

  void open_project(const std::string& path, const Load& load) {
    const Network& network = sizing_.network;
    void* project = nullptr;
    library_.call("EN_createproject", &project);
    projects_.emplace_back(project, library_.function<void*>("EN_deleteproject"));
    library_.call("EN_open", project, path.c_str(), "/dev/null", "");
    library_.call("EN_setstatusreport", project, 0);
    library_.call("EN_setreport", project, "MESSAGES NO");
    library_.call("EN_setoption", project, kAccuracyOption, accuracy_);
    library_.call("EN_setoption", project, kTrials, 200.0);
    // A fire flow is a demand, which the multiplier scales and so must not erase.
    const double multiplier = std::max(network.demand_multiplier * load.demand_multiplier, 1e-30);
    library_.call("EN_setoption", project, kDemandMultiplier, multiplier);
    library_.call("EN_settimeparam", project, kPatternStart,
                  static_cast<long>(network.pattern_start + load.seconds));
    if (load.fire_junction != kNone) {
      int node = 0;
      library_.call("EN_getnodeindex", project, network.nodes[load.fire_junction].id.c_str(),
                    &node);
      library_.call("EN_addpattern", project, "skerry-steady");
      library_.call("EN_adddemand", project, node, load.fire_flow * network.units.flow / multiplier,
                    "skerry-steady", "fire");
    }
    library_.call("EN_openH", project);
  }

  void set_size(void* project, std::size_t link, const Size& size) const {
    const Link& pipe = sizing_.network.links[link];
    const int index = links_[link];
    // A check valve cannot be closed, so there a hair's breadth stands for no pipe.
    set_link_(project, index, kDiameter, size.diameter > 0 ? size.diameter : 1e-4);
    if (size.roughness) set_link_(project, index, kRoughness, *size.roughness);
    // Setting a diameter rescales the stored loss, whose rounding would remember earlier designs.
    if (pipe.minor_loss > 0) set_link_(project, index, kMinorLoss, pipe.minor_loss);
    if (pipe.kind == LinkKind::pipe)
      set_link_(project, index, kInitialStatus, size.diameter > 0 ? 1 : 0);
  }

  const Sizing& sizing_;
  Library library_;
  double accuracy_;
  std::vector<Project> projects_;  ///< One for each load case.
  std::vector<int> nodes_;
  std::vector<int> links_;

  int (*set_link_)(void*, int, int,
                   double) = library_.function<void*, int, int, double>("EN_setlinkvalue");
  int (*get_link_)(void*, int, int,
                   double*) = library_.function<void*, int, int, double*>("EN_getlinkvalue");
  int (*get_node_)(void*, int, int,
                   double*) = library_.function<void*, int, int, double*>("EN_getnodevalue");
  int (*start_)(void*, int) = library_.function<void*, int>("EN_initH");
  int (*run_)(void*, long*) = library_.function<void*, long*>("EN_runH");
  int (*statistic_)(void*, int,
                    double*) = library_.function<void*, int, double*>("EN_getstatistic");
};

}  // namespace

std::unique_ptr<Solver> make_epanet_solver(const Sizing& sizing, const InputFile& file,
                                           const std::string& library, double accuracy) {
  return std::make_unique<EpanetSolver>(sizing, file, library, accuracy);
}

}  // namespace skerry::water
