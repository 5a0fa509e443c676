// Hosts with traps, another rounding mode or a small stack.
#include <algorithm>
#include <array>
#include <bit>
#include <cfenv>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <stdexcept>
#include <vector>

#include <oscil/oscil.hpp>

#if defined(__linux__)
#include <pthread.h>
#endif

#include "catch.hpp"
#include "spectra.hpp"

namespace {

constexpr double inf = std::numeric_limits<double>::infinity();

std::vector<double> rising(double low, double high, std::size_t count) {
  std::vector<double> numbers = spectra::log_spaced(low, high, count);
  for (double& number : numbers) number = std::abs(number);
  return numbers;
}

struct host {
  int rounding;
  bool traps;
};

constexpr std::array hosts{host{FE_UPWARD, false}, host{FE_TONEAREST, true},
                           host{FE_DOWNWARD, true}, host{FE_TOWARDZERO, false}};

/// The rounding mode, the traps and the flags.
std::array<int, 3> environment() {
  int traps = 0;
#if defined(__GLIBC__)
  traps = fegetexcept();
#endif
  return {std::fegetround(), traps, std::fetestexcept(FE_ALL_EXCEPT)};
}

/// Runs a body as a guest of that host, and says whether it left everything as it was.
[[gnu::noinline]] bool as_guest(const host& h, const std::function<void()>& body) {
  std::feclearexcept(FE_ALL_EXCEPT);
  std::fesetround(h.rounding);
#if defined(__GLIBC__)
  // Most ARM processors have no traps, and then this does nothing.
  if (h.traps) feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
#endif
  const auto before = environment();
  body();
  const auto after = environment();
  std::fesetenv(FE_DFL_ENV);
  // Where the host has the usual modes, flags are raised as by any arithmetic.
  const bool usual = before[0] == FE_TONEAREST && before[1] <= 0;
  return before[0] == after[0] && before[1] == after[1] && (usual || before[2] == after[2]);
}

/// It divides by zero at one end, and overflows far out.
double planck(double x) { return x * x * x / std::expm1(x); }

/// One of each kind of call. The inputs are made ahead, as the host's own arithmetic is not ours.
class workload {
 public:
  workload() {
    for (int i = 0; i < 600; ++i) {
      xs_.push_back(i * 0.05 + i * i * 1e-5);
      ys_.push_back(std::exp(-xs_.back()));
    }
  }

  std::vector<double> omegas = rising(1e-2, 1e6, 600);

  /// The first numbers are the cosine transform of exp(-x), and then its errors.
  [[nodiscard]] std::vector<double> run() const {
    std::vector<double> all;
    std::vector<double> out(omegas.size());
    std::vector<double> errors(omegas.size());
    const oscil::sweep_options<double> threaded{errors, 2};
    const auto keep_sweep = [&](const oscil::sweep_result<double>& /*summary*/) {
      all.insert(all.end(), out.begin(), out.end());
      all.insert(all.end(), errors.begin(), errors.end());
    };
    const auto keep = [&all](const auto& r) { all.insert(all.end(), {r.value, r.error}); };
    const auto decay = [](double x) { return std::exp(-x); };
    const auto w = oscil::cos_weight(1e6, 0.25);

    const auto t = oscil::make_transform(decay, 0, inf);
    keep_sweep(t.cos(omegas, out, threaded));
    keep_sweep(t.cosh(omegas, out, threaded));
    keep_sweep(t.bessel(0.5, omegas, out, threaded));
    keep_sweep(oscil::make_transform(xs_, ys_).sin(omegas, out, threaded));
    keep(t(w));
    const std::vector weights{oscil::sin_weight(0.5), oscil::sin_weight(2.0)};
    std::vector<double> planned(weights.size());
    oscil::make_plan(planck, weights, 0, inf)(planck, planned);
    all.insert(all.end(), planned.begin(), planned.end());
    const auto plan = oscil::make_plan(decay, w, 0, inf);
    keep(plan(decay));
    keep(plan(planck));
    keep(oscil::integrate(decay, w, 0, inf));
    keep(oscil::integrate(planck, oscil::sin_weight(2), 0, inf));
    keep(oscil::integrate(planck, oscil::spherical_bessel_weight(2, 3), 0, 5));
    keep(oscil::integrate([](double x) { return 1 / x; }, w, 0, 1));
    keep(oscil::integrate(oscil::with_phase(decay, [](double x) { return x * x; }), w, 0, inf));
    const auto list = [](double x) { return std::vector{planck(x), std::exp(-x)}; };
    all.push_back(oscil::integrate(list, w, 0, inf).value[0]);
    keep(oscil::differentiate<2>([](double x) { return std::sqrt(x); }, w, 1e-3));
    keep(oscil::simpson5(planck, w, 0, 1));
    const auto derivative = [](int /*order*/, double x) { return std::exp(x); };
    std::array<double, 4> basis{};
    oscil::hyp0f1_basis<-1>(1234.5, std::span<double, 4>(basis));
    all.insert(
        all.end(),
        {oscil::simpson(decay, w, 0, 1), oscil::simpson(decay, w, 0, 0.3, 1),
         oscil::composite_simpson(decay, w, 0, 1, 7), oscil::leibniz<1>(decay, w, 1, 0.1),
         oscil::leibniz<2>(ys_, w, xs_)[9], oscil::simpson_error(derivative, w, 0, 1),
         oscil::leibniz_error<1>(derivative, w, 1, 0.1),
         oscil::leibniz_error_bound<1>(derivative, w, 1, 0.1), w(0.7), oscil::cosh_weight(1e3)(1),
         oscil::g<2, -1>(1234.5), oscil::hyp0f1(0.3, 1e6), oscil::hyp0f1(2.5, -1e4), basis[3]});
    return all;
  }

 private:
  std::vector<double> xs_;
  std::vector<double> ys_;
};

bool same_bits(double x, double y) {
  return std::bit_cast<std::uint64_t>(x) == std::bit_cast<std::uint64_t>(y);
}

}  // namespace

// This comes first, so that the library's constant tables are built under such a host.
TEST_CASE("traps and rounding modes change no bit of any result, and are left as they were") {
  const workload work;
  for (const host& h : hosts) {
    CAPTURE(h.rounding, h.traps);
    std::vector<double> found;
    CHECK(as_guest(h, [&] { found = work.run(); }));
    REQUIRE(std::ranges::equal(found, work.run(), same_bits));
    spectra::worst miss;
    spectra::worst error;
    for (std::size_t i = 0; i < work.omegas.size(); ++i) {
      const long double omega = work.omegas[i];
      const long double truth = 1 / (1 + omega * omega);
      miss.add(std::abs(found[i] - truth), found[work.omegas.size() + i], work.omegas[i]);
      error.add(found[work.omegas.size() + i], 1e-9L * truth, work.omegas[i]);
    }
    CHECK(miss.ratio <= 1);
    CHECK(error.ratio <= 1);
  }
}

TEST_CASE("the host's modes come back when f throws, and a bad argument throws under traps") {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const auto one = [](double) { return 1.0; };
  const std::vector<std::function<void()>> calls{
      [] {
        const auto f = [](double x) { return x > 0.5 ? throw std::invalid_argument("f") : x; };
        (void)oscil::integrate(f, oscil::cos_weight(1), 0, 1);
      },
      [nan] { (void)oscil::cos_weight(nan); },
      [nan] { (void)oscil::bessel_weight(nan, 1); },
      [=] { (void)oscil::integrate(one, oscil::cos_weight(1), 0, 1, {.rel_tol = nan}); },
      [=] { (void)oscil::simpson(one, oscil::cos_weight(1), 0, nan, 1); },
      [=] {
        std::vector<double> omegas(500, 1);
        std::vector<double> out(omegas.size());
        omegas.back() = nan;
        oscil::make_transform(one, 0, 1).cos(omegas, out, {.threads = 2});
      }};
  for (const host& h : hosts) {
    for (const auto& call : calls) {
      bool threw = false;
      CHECK(as_guest(h, [&] {
        try {
          call();
        } catch (const std::invalid_argument&) {
          threw = true;
        }
      }));
      CHECK(threw);
    }
  }
}

#if defined(__GNUC__) && defined(__x86_64__)
TEST_CASE("a host that sets the modes of SSE alone is seen") {
  const workload work;
  const unsigned usual = __builtin_ia32_stmxcsr();
  // Rounding upward, and traps for invalid operations, division by zero and overflow.
  const unsigned unusual = 0x5900;
  __builtin_ia32_ldmxcsr(unusual);
  const std::vector<double> found = work.run();
  const unsigned after = __builtin_ia32_stmxcsr();
  __builtin_ia32_ldmxcsr(usual);
  CHECK(after == unusual);
  CHECK(std::ranges::equal(found, work.run(), same_bits));
}
#endif

// A sanitizer's frames are larger, and it keeps some of them elsewhere.
#if defined(__linux__) && !defined(OSCIL_TEST_SANITIZED)

namespace {

/// The bytes of stack that a body takes, found by what it overwrites in a thread of its own.
std::size_t stack_of(const std::function<void()>& body) {
  struct job {
    const std::function<void()>& body;
    std::uintptr_t top;
  } mine{body, 0};
  constexpr std::uint64_t paint = 0xa5a5a5a55a5a5a5a;
  std::vector<std::uint64_t> stack(1U << 17U, paint);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, stack.data(), stack.size() * sizeof paint);
  const auto start = [](void* pointer) -> void* {
    job& j = *static_cast<job*>(pointer);
    j.top = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
    j.body();
    return nullptr;
  };
  pthread_t thread{};
  REQUIRE(pthread_create(&thread, &attributes, start, &mine) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  const auto lowest = std::ranges::find_if(stack, [](std::uint64_t word) { return word != paint; });
  return mine.top - reinterpret_cast<std::uintptr_t>(&*lowest);
}

/// Every kind of end, weight and sweep, for the values that make(y) gives.
void check_stack(const auto& make) {
  using V = decltype(make(1.0));
  const std::vector<double> omegas = rising(0.01, 1e4, 64);
  std::vector<double> xs = rising(0.01, 30, 300);
  std::vector<V> ys;
  ys.reserve(xs.size());
  for (const double x : xs) ys.push_back(make(std::exp(-x)));
  const auto f = [&](double x) { return make(std::exp(-x) / std::sqrt(x) / (x - 2)); };
  const auto wave = [&](double x) { return make(std::sin(x) / (1 + x * x)); };
  const auto smooth = [&](double x) { return make(1 / (1 + 1e4 * (x - 0.3) * (x - 0.3))); };
  const auto square = [](double x) { return x * x; };
  const auto triple = oscil::bessel_weight(0.3, 30) * oscil::spherical_bessel_weight(200, 31) *
                      oscil::cis_weight(1);
  const auto sweep = [&](const auto& t) {
    std::vector<V> out(omegas.size());
    t.cos(omegas, out);
    if constexpr (requires { t.end_levels(); }) {
      t.cosh(omegas, out);
      t.bessel(0.3, omegas, out);
      t.bessel(300, omegas, out);
      t.hilbert(omegas, out);
      (void)t(oscil::bessel_weight(40, 3) * oscil::cos_weight(2));
    }
  };
  const std::vector<std::function<void()>> calls{
      [&] { (void)oscil::integrate(f, oscil::cis_weight(3), 0, inf, {.poles = {2}}); },
      [&] { (void)oscil::integrate(f, oscil::bessel_weight(0.3, 300), 0, inf, {.poles = {2}}); },
      [&] { (void)oscil::integrate(wave, oscil::bessel_weight(1, 3), 0, inf); },
      [&] { (void)oscil::integrate(smooth, oscil::bessel_weight(1, 300), 0, 1); },
      [&] { (void)oscil::integrate(f, triple, 0, inf, {.poles = {2}}); },
      [&] {
        (void)oscil::integrate(oscil::with_phase(smooth, square, triple), oscil::cos_weight(3), 0,
                               inf);
      },
      [&] {
        (void)oscil::integrate(oscil::with_phase(f, square), oscil::cos_weight(3), 0, inf,
                               {.poles = {2}});
      },
      [&] {
        const auto plan = oscil::make_plan(f, oscil::cos_weight(3), 0, inf, {.poles = {2}});
        (void)plan(f);
        (void)plan(wave);
      },
      [&] {
        std::vector<oscil::basic_bessel_weight<double>> weights;
        weights.reserve(omegas.size());
        for (const double k : omegas) weights.push_back(oscil::bessel_weight(0.3, k));
        std::vector<V> out(omegas.size());
        const auto plan = oscil::make_plan(smooth, weights, 0, inf);
        plan(smooth, out);
        plan(wave, out);
      },
      [&] { sweep(oscil::make_transform(f, 0, inf, {.poles = {2}})); },
      [&] { sweep(oscil::make_transform(wave, 0, inf)); },
      [&] { sweep(oscil::make_transform(oscil::with_phase(smooth, square), 0, inf)); },
      [&] { sweep(oscil::make_transform(xs, ys, {.upper = oscil::table_end::extrapolate})); },
      [&] {
        sweep(oscil::make_transform(
            xs, ys,
            {.degree = 7, .lower = oscil::table_end::to_zero, .axes = oscil::table_axes::log_x}));
      }};
  for (std::size_t i = 0; i < calls.size(); ++i) {
    CAPTURE(i, sizeof(V));
    const std::size_t bytes = stack_of(calls[i]);
    CHECK(bytes > 1024);
    CHECK(bytes <= std::size_t{64} * 1024);
  }
}

}  // namespace

TEST_CASE("a call takes no more than 64 kB of stack") {
  check_stack([](double y) { return y; });
  check_stack([](double y) { return std::complex(y, -y); });
  check_stack([](double y) { return std::vector(20, y); });
}

#endif
