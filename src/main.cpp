#include "skerry/command_line.hpp"

int main(int argc, char** argv) {
  return skerry::run_command_line(argc, argv,
                                  {skerry::built_in_algorithms(), skerry::built_in_problems()});
}
