# Shared by the scripts and the CI stages, which source it. It moves to the root of the repository.
# shellcheck shell=bash

set -euo pipefail
shopt -s nullglob

build=${OSCIL_BUILD_DIR:-}
[[ -z $build || $build == /* ]] || build=$PWD/$build
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
build=${build:-$root/build}
jobs=${OSCIL_JOBS:-$(getconf _NPROCESSORS_ONLN)}
export OSCIL_BUILD_DIR=$build

fail() {
  echo "error: $*" >&2
  exit 1
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) && return
  printf '%s\n' "$output" >&2
  fail "failed: $*"
}

# refused TEXT COMMAND...: the command must fail, and say TEXT. Leaves what it said in $refusal.
refused() {
  local text=$1
  shift
  if refusal=$("$@" 2>&1); then fail "should have failed: $*"; fi
  [[ $refusal == *"$text"* ]] || fail "failed without saying '$text': $*"$'\n'"$refusal"
}

# The program that the README opens with.
readme_program() { awk '/^```/ { inside = $0 == "```cpp"; next } inside' README.md; }

# configure NAME CMAKE_ARGUMENT...: configures the project in $build/NAME.
configure() {
  local name=$1
  shift
  quietly cmake -S "$root" -B "$build/$name" -G Ninja \
    -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE=-O2 "$@"
}

# compile NAME [TARGET...]: builds the targets, or everything, in $build/NAME, and shows every error.
compile() {
  local name=$1
  shift
  cmake --build "$build/$name" --parallel "$jobs" --target "${@:-all}" -- -k 0
}

# run_tests NAME [CTEST_ARGUMENT...]
run_tests() {
  local name=$1
  shift
  ctest --test-dir "$build/$name" --parallel "$jobs" --output-on-failure --no-tests=error "$@"
}

# test_variant NAME 'TEST...' CMAKE_ARGUMENT...: builds and runs the named test files, or with 'all'
# every one, in a configuration of their own.
test_variant() {
  local name=$1 tests pattern=^test_ share=ON
  read -ra tests <<<"$2"
  shift 2
  if [[ ${tests[0]} == all ]]; then
    tests=(oscil_tests)
  else
    pattern="^($(IFS='|' && echo "${tests[*]}"))\$"
    # The whole engine costs as much as four tests that compile their own.
    ((${#tests[@]} > 4)) || share=OFF
  fi
  configure "$name" -DOSCIL_BUILD_TESTS=ON -DOSCIL_WERROR=ON -DOSCIL_OPTIMISE_ALL_TESTS=ON \
    -DOSCIL_SHARE_ENGINE=$share "$@"
  compile "$name" "${tests[@]}"
  run_tests "$name" --tests-regex "$pattern"
}
