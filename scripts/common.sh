# Sourced by jobs/run and tests/run.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${SKERRY_BUILD:-$root/build}

# Open MPI refuses root, the only user of many containers, unless it is told twice.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

# build_target TARGET [CMAKE OPTIONS...]
build_target() {
  local target=$1 tools=()
  shift
  if [[ ! -e $build/CMakeCache.txt ]] && command -v ninja >/dev/null; then tools=(-G Ninja); fi
  if command -v ccache >/dev/null; then
    # With paths taken relative to the checkout, another clone finds these objects in the cache.
    export CCACHE_BASEDIR=${CCACHE_BASEDIR:-$root}
    grep -qs '^CMAKE_CXX_COMPILER_LAUNCHER:' "$build/CMakeCache.txt" ||
      tools+=("-DCMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER-ccache}")
  fi
  if ! cmake -S "$root" -B "$build" "${tools[@]}" --log-level=WARNING "$@"; then
    echo "skerry cannot be built yet: see what is missing above, and docs/install.md." >&2
    exit 1
  fi
  cmake --build "$build" --target "$target" --parallel "$(nproc)"
}
