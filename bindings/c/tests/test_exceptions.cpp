// What only C++ can bring about: callbacks that throw, and memory that runs out.
#include <array>
#include <cstdlib>
#include <new>
#include <stdexcept>
#include <string>

#include "check.h"

namespace {

/// How many more allocations succeed, or negative for all. One thread runs.
long allowance = -1;
long live_blocks = 0;

}  // namespace

void* operator new(std::size_t bytes) {
  if (allowance == 0) throw std::bad_alloc();
  if (allowance > 0) --allowance;
  ++live_blocks;
  return std::malloc(bytes + 1);
}

void operator delete(void* block) noexcept {
  if (block != nullptr) --live_blocks;
  std::free(block);
}

void operator delete(void* block, std::size_t /*bytes*/) noexcept { operator delete(block); }

namespace {

double throws_far_out(double x, void* text) {
  if (x > 0.5) throw std::invalid_argument(static_cast<const char*>(text));
  return x;
}

void throws_a_number(double /*x*/, void* /*params*/, double* /*value*/) { throw 1; }

void test_callbacks_that_throw() {
  std::string text = "beyond the model";
  const oscil_amplitude f = oscil_function(throws_far_out, text.data());
  const oscil_amplitude good = oscil_function(decay, nullptr);
  const oscil_weight w = oscil_cos_weight(3, 0);
  oscil_result r;
  CHECK_SAYS(oscil_integrate(f, w, 0, 1, nullptr, &r), OSCIL_EXCEPTION,
             "f threw an exception: beyond the model");
  CHECK(is_spoilt(&r, OSCIL_EXCEPTION));
  CHECK_SAYS(
      oscil_integrate(oscil_complex_function(throws_a_number, nullptr), w, 0, 1, nullptr, &r),
      OSCIL_EXCEPTION, "f threw an exception");
  const oscil_amplitude phased =
      oscil_with_phase(good, throws_far_out, text.data(), oscil_no_weight());
  CHECK_SAYS(oscil_integrate(phased, w, 0, 1, nullptr, &r), OSCIL_EXCEPTION, "phi threw");

  oscil_transform* t = nullptr;
  oscil_plan* plan = nullptr;
  double out = 0;
  CHECK(oscil_make_transform(f, 0, 1, nullptr, &t) == OSCIL_EXCEPTION && t == nullptr);
  CHECK(oscil_make_plan(f, &w, 1, 0, 1, nullptr, &plan) == OSCIL_EXCEPTION && plan == nullptr);
  CHECK(oscil_make_plan(good, &w, 1, 0, INFINITY, nullptr, &plan) == 0);
  CHECK(oscil_plan_sweep(plan, f, &out, 1, nullptr, nullptr) == OSCIL_EXCEPTION && isnan(out));
  CHECK(oscil_plan_integrate(plan, good, &r) == 0 && is_right(&r, 0.1L, 0));
  oscil_free_plan(plan);

  text.assign(10'000, 'x');
  CHECK_SAYS(oscil_integrate(oscil_function(throws_far_out, text.data()), w, 0, 1, nullptr, &r),
             OSCIL_EXCEPTION, "exception: xxx");
}

/// Lets memory run out at each allocation of call() in turn, which must in the end return `code`.
template <class Call>
void starve(int code, const Call& call) {
  // The first call may fill tables of constants, which stay.
  CHECK(call() == code);
  const long before = live_blocks;
  long limit = 0;
  for (;; ++limit) {
    allowance = limit;
    const int found = call();
    allowance = -1;
    CHECK(live_blocks == before);
    if (found == code) break;
    CHECK_SAYS(found, OSCIL_OUT_OF_MEMORY, "out of memory");
    if (found != OSCIL_OUT_OF_MEMORY) break;
  }
  CHECK(limit > 0);
}

void test_memory_that_runs_out() {
  const oscil_amplitude f = oscil_function(decay, nullptr);
  const oscil_weight w = oscil_cos_weight(1, 0);
  const std::array<double, 5> xs{0, 1, 2, 3, 4};
  std::array<double, 5> out{};
  std::array<int, 5> statuses{};
  oscil_sweep_options options;
  oscil_default_sweep_options(&options, sizeof options);
  options.statuses = statuses.data();
  const auto sweep_and_free = [&](int made, oscil_transform* t) {
    CHECK((made == 0) == (t != nullptr));
    if (made != 0) return made;
    const int code = oscil_transform_sweep(t, w, xs.data(), xs.size(), out.data(), out.size(),
                                           &options, nullptr);
    CHECK(code == 0 || (all_nan(out.data(), out.size()) && statuses[0] == code));
    oscil_free_transform(t);
    return code;
  };

  oscil_transform* t = nullptr;
  starve(0, [&] {
    const int made = oscil_make_transform(f, 0, 1, nullptr, &t);
    return sweep_and_free(made, t);
  });
  starve(0, [&] {
    const int made = oscil_make_table_transform(xs.data(), xs.data(), xs.size(), nullptr, &t);
    return sweep_and_free(made, t);
  });
  starve(0, [&] {
    oscil_plan* plan = nullptr;
    const int made = oscil_make_plan(f, &w, 1, 0, 1, nullptr, &plan);
    CHECK((made == 0) == (plan != nullptr));
    oscil_free_plan(plan);
    return made;
  });
  // Even a complaint takes memory.
  starve(OSCIL_INVALID_ARGUMENT, [&] { return oscil_integrate(f, w, 0, 1, nullptr, nullptr); });
}

}  // namespace

int main() {
  test_callbacks_that_throw();
  test_memory_that_runs_out();
  return verdict();
}
