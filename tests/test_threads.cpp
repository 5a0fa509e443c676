// A transform shared between threads, and sweeps that start their own.
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <new>
#include <thread>
#include <vector>

#include <oscil/sampled.hpp>
#include <oscil/transform.hpp>

#include "catch.hpp"
#include "spectra.hpp"

namespace {

/// One transform for each path of a sweep: few panels, many panels, an even table, and a failure.
std::vector<oscil::amplitude_transform<double>> every_path() {
  std::vector<double> even;
  std::vector<double> uneven;
  std::vector<double> ys;
  for (int i = 0; i < 300; ++i) {
    even.push_back(i * 0.01);
    uneven.push_back(i * 0.01 + i * i * 1e-5);
    ys.push_back(std::cos(i * 0.1));
  }
  const auto f = [](double x) { return std::exp(-x) / std::sqrt(x); };
  return {oscil::make_transform(f, 0, std::numeric_limits<double>::infinity()),
          oscil::make_transform(uneven, ys), oscil::make_transform(even, ys),
          oscil::make_transform(f, -1, 1)};
}

/// Everything that a sweep reports, with -1 for NaN so that reports can be compared.
std::vector<double> report(const oscil::amplitude_transform<double>& t, int threads) {
  std::vector<double> omegas = spectra::log_spaced(1, 1e3, 300);
  omegas.insert(omegas.end(), {0, 1e200});
  std::vector<double> out(omegas.size());
  std::vector<double> errors(omegas.size());
  const auto summary = t.cos(omegas, out, {.errors = errors, .threads = threads});
  out.insert(out.end(), errors.begin(), errors.end());
  out.insert(out.end(),
             {summary.error, static_cast<double>(summary.status), t(oscil::cos_weight(3)).value});
  for (double& value : out) value = std::isnan(value) ? -1 : value;
  return out;
}

}  // namespace

// This comes first, so that the threads also race to build the library's constant tables.
TEST_CASE("threads may share a transform") {
  for (const auto& t : every_path()) {
    std::array<std::vector<double>, 3> reports;
    std::vector<std::thread> threads;
    threads.reserve(reports.size());
    for (auto& mine : reports) threads.emplace_back([&t, &mine] { mine = report(t, 1); });
    for (std::thread& thread : threads) thread.join();
    for (const auto& each : reports) CHECK(each == report(t, 1));
  }
}

TEST_CASE("threads may race to build the tables of a Bessel weight") {
  const auto t = every_path().front();
  const std::vector<double> omegas{1, 2, 3, 4, 5, 6, 7, 8, 9};
  // The first order keeps its tables, and the second does not.
  for (const double order : {1.0, 1.25}) {
    const auto sweep = [&](std::vector<double>& out) {
      out.resize(omegas.size());
      t.bessel(order, omegas, out);
    };
    std::array<std::vector<double>, 3> results;
    std::thread first(sweep, std::ref(results[0]));
    sweep(results[1]);
    first.join();
    sweep(results[2]);
    CHECK(results[0] == results[2]);
    CHECK(results[1] == results[2]);
    CHECK(results[2].back() > 0);
  }
}

TEST_CASE("the number of threads changes no bit") {
  for (const auto& t : every_path()) {
    const std::vector<double> alone = report(t, 1);
    for (const int threads : {2, 3, 1000}) CHECK(report(t, threads) == alone);
  }
}

TEST_CASE("threads share the convolution of a table that is cut within the turning zone") {
  std::vector<double> xs(300);
  for (std::size_t i = 0; i < xs.size(); ++i) xs[i] = std::exp(0.01 * static_cast<double>(i));
  std::vector<double> omegas(600);
  for (std::size_t i = 0; i < omegas.size(); ++i) omegas[i] = 1 + 0.1 * static_cast<double>(i);
  std::vector<double> shared(omegas.size());
  std::vector<double> alone(omegas.size());
  const auto t = oscil::make_transform(xs, xs, {.rel_tol = 1e-6});
  t.bessel(40.25, omegas, shared, {.threads = 3});
  t.bessel(40.25, omegas, alone);
  CHECK(shared == alone);
}

TEST_CASE("an exception in any thread reaches the caller") {
  std::vector<double> omegas(500, 2);
  std::vector<double> out(omegas.size());
  omegas[400] = std::numeric_limits<double>::quiet_NaN();
  for (const auto& t : every_path()) {
    CHECK_THROWS_WITH(t.cos(omegas, out, {.threads = 4}), mentions("omegas[400]"));
  }
}

#if !defined(_OPENMP)
namespace {

/// The thread of the third member finds no memory.
struct scarce_thread : std::thread {
  scarce_thread(void (*call)(const void*, std::size_t), const void* work, std::size_t member)
      : std::thread(call, work, member == 3 ? throw std::bad_alloc() : member) {}
};

}  // namespace

TEST_CASE("a team goes on with the threads that it has when one cannot start") {
  std::array<bool, 5> ran{};
  oscil::detail::run_members<scarce_thread>(ran.size(),
                                            [&ran](std::size_t member) { ran[member] = true; });
  CHECK(ran == std::array{true, true, true, false, false});
}
#endif
