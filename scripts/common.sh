# Sourced by jobs/run and tests/run.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${SKERRY_BUILD:-$root/build}

# Open MPI refuses root, the only user of many containers, unless it is told twice.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

# build_target TARGET [CMAKE OPTIONS...]
build_target() {
  local target=$1 generator=()
  shift
  if [[ ! -e $build/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  if command -v ccache >/dev/null; then
    # CMake reads the launcher for a new tree only. With paths taken relative to the checkout, the
    # tests that build a clone find its objects in the cache.
    export CMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER-ccache}
    export CCACHE_BASEDIR=${CCACHE_BASEDIR:-$root} CCACHE_DEPEND=1
  fi
  if ! cmake -S "$root" -B "$build" "${generator[@]}" --log-level=WARNING "$@"; then
    echo "skerry cannot be built yet: see what is missing above, and docs/install.md." >&2
    exit 1
  fi
  cmake --build "$build" --target "$target" --parallel "$(nproc)"
}
