// Other libraries' containers as frequencies, results, errors and tables.
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <span>
#include <valarray>
#include <vector>

#include <Eigen/Core>

#include <oscil/oscil.hpp>

#include "catch.hpp"

namespace {

oscil::amplitude_transform<double> decay() {
  return oscil::make_transform([](double x) { return std::exp(-x); }, 0, INFINITY);
}

void check_decay(double omega, double value) {
  CHECK(std::abs(value * (1 + omega * omega) - 1) < 1e-9);
}

/// It has data() and size(), but skips elements.
struct every_other {
  double* first;
  std::size_t count;

  [[nodiscard]] double* data() const { return first; }
  [[nodiscard]] std::size_t size() const { return count; }
  double& operator[](std::size_t i) const { return first[2 * i]; }
};

/// It has nothing else.
struct bare_buffer {
  std::array<double, 2> elements;

  [[nodiscard]] const double* data() const { return elements.data(); }
  double* data() { return elements.data(); }
  [[nodiscard]] int size() const { return static_cast<int>(elements.size()); }
};

}  // namespace

TEST_CASE("a sweep takes Eigen's vectors and contiguous views") {
  const auto t = decay();
  const Eigen::VectorXd omegas = Eigen::VectorXd::LinSpaced(5, 0, 8);
  Eigen::MatrixXd out(5, 3);
  Eigen::ArrayXd errors(5);
  Eigen::VectorXcd spectrum(5);
  CHECK(t.cos(omegas, out.col(1), {.errors = errors}).converged());
  CHECK(t.cis(omegas, spectrum).converged());
  CHECK(t.bessel(0, omegas.tail(3), out.col(2).head(3)).converged());
  for (Eigen::Index i = 0; i < 5; ++i) {
    check_decay(omegas[i], out(i, 1));
    check_decay(omegas[i], spectrum[i].real());
    CHECK(std::abs(out(i, 1) - 1 / (1 + omegas[i] * omegas[i])) <= errors[i]);
  }
  check_decay(8, out(2, 2) * out(2, 2));
}

TEST_CASE("a sweep takes any container with data() and size()") {
  const bare_buffer omegas{{1, 3}};
  bare_buffer out{};
  CHECK(decay().cos(omegas, out).converged());
  check_decay(3, out.elements[1]);
  STATIC_REQUIRE(!std::is_convertible_v<const bare_buffer&, oscil::array_view<double>>);
  STATIC_REQUIRE(!std::is_convertible_v<Eigen::VectorXf&, oscil::array_view<const double>>);
  STATIC_REQUIRE(!std::is_convertible_v<std::vector<double>, oscil::array_view<double>>);
}

TEST_CASE("a sweep takes all that a span does") {
  struct convertible {
    std::span<double> elements;
    operator std::span<double>() const { return elements; }  // NOLINT(google-explicit-constructor)
  };
  const auto t = decay();
  const std::valarray<double> omegas{2, 3};
  std::array<double, 2> out{};
  std::vector<double> errors(2);
  oscil::sweep_options<double> opts{.errors = errors};
  opts.errors = std::span(errors);
  const std::span<const double> kept = opts.errors;
  CHECK(kept.data() == errors.data());

  t.cos(omegas, std::span(out), opts);
  check_decay(3, out[1]);
  t.cos({{4.0, 5.0}}, {out.data(), 2});
  check_decay(5, out[1]);
  t.cos({&omegas[0], 1}, {out.begin() + 1, out.end()});
  check_decay(2, out[1]);
  std::invoke(&oscil::amplitude_transform<double>::cos, t, omegas, convertible{out}, opts);
  check_decay(3, out[1]);
  CHECK(t.cos({}, {}).converged());
}

TEST_CASE("a table takes Eigen's columns") {
  Eigen::MatrixXd table(11, 2);
  table.col(0).setLinSpaced(0, 1);
  table.col(1) = 3 * table.col(0);
  const auto r = oscil::make_transform(table.col(0), table.col(1))(oscil::cos_weight(7.0));
  CHECK(std::abs(r.value - 3 * (std::sin(7.0) / 7 + (std::cos(7.0) - 1) / 49)) < 1e-14);
  const auto slopes = oscil::leibniz<1>(table.col(1), oscil::cos_weight(7.0), table.col(0));
  CHECK(std::abs(slopes.back() - 3 * (std::cos(7.0) - 7 * std::sin(7.0))) < 1e-12);
}

TEST_CASE("a strided view is refused") {
  const auto t = decay();
  Eigen::MatrixXd m = Eigen::MatrixXd::Ones(4, 4);
  Eigen::VectorXd v = Eigen::VectorXd::LinSpaced(4, 1, 4);
  const Eigen::Map<Eigen::VectorXd, 0, Eigen::InnerStride<2>> spaced(m.data(), 4);
  const auto w = oscil::cos_weight(1.0);
  CHECK_THROWS_WITH(t.cos(m.row(0), v), mentions("strided"));
  CHECK_THROWS_WITH(t.cos(v, m.row(0)), mentions("strided"));
  CHECK_THROWS_WITH(t.cos(spaced, v), mentions("strided"));
  CHECK_THROWS_WITH(t.cos(m.diagonal(), v), mentions("strided"));
  CHECK_THROWS_WITH(t.cos(m.topLeftCorner(2, 2), v), mentions("strided"));
  CHECK_THROWS_WITH(t.cos(m.block(1, 0, 1, 4), v), mentions("strided"));
  CHECK_THROWS_WITH(t.cos(v, every_other{m.data(), 4}), mentions("strided"));
  CHECK_THROWS_WITH(t.cos(v, m.col(0), {.errors = m.row(1)}), mentions("strided"));
  CHECK_THROWS_WITH(oscil::make_transform(v, m.row(0)), mentions("ys of length 4 is a strided"));
  CHECK_THROWS_WITH(oscil::leibniz<1>(m.row(0), w, v), mentions("strided"));
}
