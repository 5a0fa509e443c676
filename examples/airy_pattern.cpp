// The light around the focus of a round lens. With the radius v and the defocus u in optical units,
//   U(u, v) = 2 times the integral from 0 to 1 of exp(-i u s^2 / 2) J_0(v s) s ds.
// In the focal plane that is Airy's pattern, 2 J_1(v) / v, and on the axis a sinc. Given a file
// name, the program writes the intensity on a grid there.
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdio>
#include <fstream>
#include <vector>

#include <oscil/oscil.hpp>

#include <boost/math/special_functions/bessel.hpp>

int main(int argc, char** argv) {
  std::vector<double> radii;
  for (int i = -150; i <= 150; ++i) radii.push_back(i / 10.0);
  std::vector<std::complex<double>> field(radii.size());
  std::ofstream table;
  if (argc > 1) table.open(argv[1]);

  bool good = true;
  double worst = 0;
  for (int i = -160; i <= 160; ++i) {
    const double u = i / 4.0;
    const auto pupil = [u](double s) { return std::polar(2 * s, -u * s * s / 2); };
    good = oscil::make_transform(pupil, 0, 1, {.abs_tol = 1e-12})
               .bessel(0, radii, field)
               .converged() &&
           good;
    for (std::size_t j = 0; j < radii.size(); ++j) {
      const double v = radii[j];
      if (u == 0 && v != 0)
        worst = std::fmax(worst, std::abs(field[j] - 2 * boost::math::cyl_bessel_j(1, v) / v));
      if (v == 0 && u != 0)
        worst =
            std::fmax(worst, std::abs(std::abs(field[j]) - std::abs(std::sin(u / 4) / (u / 4))));
      if (argc > 1) table << u << ' ' << v << ' ' << std::norm(field[j]) << '\n';
    }
  }
  std::printf("The focal plane and the axis agree with their closed forms to %.1e.\n", worst);
  return good && worst < 1e-12 && table.good() ? 0 : 1;
}
