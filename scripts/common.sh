# shellcheck shell=bash
# Installing, building and launching, for the other scripts. Progress goes to standard error, so
# that standard output is the program's alone.

# Before Bash 4.4, as on macOS, an empty array counts as unset.
if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] < 404)); then set +u; fi

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
source_dir=$root
build_dir=$root/build
cmake_arguments=()

# shellcheck disable=SC2207 # The names are single words.
build_packages=($(<"$root/scripts/packages.txt"))

# With relative paths in its keys, ccache serves every clone.
export CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1

export OPENBLAS_NUM_THREADS=${OPENBLAS_NUM_THREADS:-1} OMP_NUM_THREADS=${OMP_NUM_THREADS:-1}
# Open MPI 4 and 5 have different names for allowing more ranks than cores.
export OMPI_MCA_rmaps_base_oversubscribe=${OMPI_MCA_rmaps_base_oversubscribe:-1}
: "${PRTE_MCA_rmaps_default_mapping_policy:=:oversubscribe}"
export PRTE_MCA_rmaps_default_mapping_policy
# Open MPI would bury the program's own error message under a notice of its exit status.
export OMPI_MCA_orte_execute_quiet=${OMPI_MCA_orte_execute_quiet:-1}
if ((EUID == 0)); then
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
fi

# fail STATUS MESSAGE
fail() {
  printf '%s: %s\n' "$0" "$2" >&2
  exit "$1"
}

# Status 3 keeps a failed set-up apart from the program's own 1 and 2.
fail_set_up() { fail 3 "$1"; }

has() { command -v "$1" >/dev/null; }

# install_packages PACKAGE...: does nothing without apt, or where the user brings a deal.II.
install_packages() {
  if [[ -n ${DEAL_II_DIR:-} ]] || ! has apt-get; then return; fi

  local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q)
  local installed
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    has sudo || fail_set_up "there is no sudo. As root, run: apt-get install ${missing[*]}"
    apt=(sudo "${apt[@]}")
  fi
  echo "Installing ${missing[*]}" >&2
  # One unreachable source fails the update, though the others may serve all that is needed.
  "${apt[@]}" update >&2 </dev/null || true
  "${apt[@]}" -o DPkg::Lock::Timeout=300 install -y --no-install-recommends "${missing[@]}" \
    >&2 </dev/null || fail_set_up "could not install ${missing[*]}"
}

use_debug_build() {
  build_dir=$root/build-debug
  cmake_arguments+=(-DCMAKE_BUILD_TYPE=Debug)
}

# The debug deal.II checks the use of its interfaces, and the sanitizers check the rest.
use_sanitized_build() {
  build_dir=$root/build-sanitize
  cmake_arguments+=(-DCMAKE_BUILD_TYPE=Debug "-DCMAKE_CXX_FLAGS_DEBUG=-O1"
    "-DCMAKE_CXX_FLAGS=-fsanitize=address,undefined -fno-sanitize-recover=all")
  # Open MPI, PETSc and Trilinos keep memory until the exit.
  export ASAN_OPTIONS=${ASAN_OPTIONS:-detect_leaks=0} DEALDD_SANITIZED=1
}

# cached NAME: the value of a CMake cache entry, or nothing.
cached() { sed -n "s/^$1:[A-Z]*=//p" "$build_dir/CMakeCache.txt" 2>/dev/null || true; }

n_cores() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }

# One job a core, as far as the memory goes: a file with deal.II's headers takes up to 2.5 GB.
n_jobs() {
  local jobs room
  jobs=$(unset OMP_NUM_THREADS && n_cores)
  room=$(awk '/^MemAvailable/ { print int($2 / 2500000) }' /proc/meminfo 2>/dev/null || true)
  if [[ -n $room ]] && ((room < jobs)); then jobs=$((room > 0 ? room : 1)); fi
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$jobs}"
}

# Settings given earlier stay in force.
configure() {
  local arguments=("${cmake_arguments[@]}")
  if [[ $(cached CMAKE_HOME_DIRECTORY) -ef $source_dir ]]; then
    if [[ ${#arguments[@]} == 0 && (-f $build_dir/build.ninja || -f $build_dir/Makefile) ]]; then
      return
    fi
  else
    # There is no cache yet, or it is from before the clone was moved.
    rm -rf "$build_dir/CMakeCache.txt" "$build_dir/CMakeFiles"
    if has ninja; then arguments+=(-G Ninja); fi
    if has ccache; then arguments+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache); fi
  fi
  cmake -S "$source_dir" -B "$build_dir" --log-level=WARNING "${arguments[@]}" >&2 ||
    fail_set_up "CMake failed; doc/installation.md lists what is needed"
  if [[ -f $build_dir/summary.txt ]]; then cat "$build_dir/summary.txt" >&2; fi
}

# build TARGET...
build() {
  install_packages "${build_packages[@]}"
  mkdir -p "$build_dir" || fail_set_up "cannot create $build_dir"
  # shellcheck disable=SC2094 # The folder is opened only as a lock.
  (
    # Scripts started side by side take turns.
    if has flock; then flock 9; fi
    configure
    cmake --build "$build_dir" --parallel "$(n_jobs)" --target "$@" >&2 9<&- ||
      fail_set_up "the build failed"
  ) 9<"$build_dir" || exit
}

# require_ranks TEXT
require_ranks() {
  [[ $1 =~ ^[1-9][0-9]{0,6}$ ]] || fail 2 "-n needs a positive number of ranks, not '$1'"
}

# launch RANKS PROGRAM [ARGS]: replaces this shell, so that status and signals pass through.
launch() {
  local ranks=$1
  shift
  if ((ranks == 1)); then exec "$@"; fi
  exec "$(cached DEALDD_MPIEXEC)" -n "$ranks" "$@"
}
