#include "skerry/memory_limits.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <map>

namespace skerry {
namespace {

namespace fs = std::filesystem;

MemoryLimit limit_given(const std::map<std::string, std::string>& files) {
  const fs::path root = ::testing::TempDir() + "skerry-cgroup-" + std::to_string(getpid());
  for (const auto& [path, text] : files) {
    fs::create_directories((root / path).parent_path());
    std::ofstream(root / path) << text;
  }
  MemoryLimit limit = node_memory_limit(root);
  fs::remove_all(root);
  return limit;
}

TEST(MemoryLimits, AJobsControlGroupBindsItsTasks) {
  EXPECT_EQ(limit_given({{"proc/self/cgroup", "0::/slurm/job_7/task_0\n"},
                         {"sys/fs/cgroup/slurm/job_7/task_0/memory.max", "max\n"},
                         {"sys/fs/cgroup/slurm/job_7/memory.max", "2000000\n"},
                         {"sys/fs/cgroup/slurm/memory.max", "9000000\n"}})
                .bytes,
            2e6);
  // A container sees its own group at the top, under a path that is the host's.
  EXPECT_EQ(limit_given({{"proc/self/cgroup", "5:cpu:/a\n4:memory:/docker/a\n"},
                         {"sys/fs/cgroup/memory/memory.limit_in_bytes", "3000000\n"}})
                .bytes,
            3e6);
}

TEST(MemoryLimits, WithNoTighterGroupItIsTheMachines) {
  EXPECT_EQ(limit_given({{"proc/self/cgroup", "4:memory:/\n"},
                         {"sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"}})
                .source,
            "this machine has");
}

}  // namespace
}  // namespace skerry
