// The file that is built for any x86-64, and calls the other only where the processor allows.
#include <iostream>

#include "work.hpp"

int main() {
  const parcel own = pack();
  if (!check(own)) return 1;
  std::cout << "sweeps ran on " << oscil::instruction_set() << '\n';
  if (!__builtin_cpu_supports("avx512vl")) {
    std::cout << "right without AVX-512\n";
    return 0;
  }
  if (!wide_check(own) || !check(wide_pack())) return 1;
  std::cout << "right in both directions\n";
  return 0;
}
