// Recomputes the five figures of Adam and Adam, and checks the amplitudes that they quote.
// Given a directory, it also writes the tables that figures.gp draws.
#include <cmath>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

#include "experiments.hpp"

namespace {

bool write(const std::string& path, const std::vector<paper::errors>& rows) {
  std::ofstream file(path);
  file << "# omega, error of the rule, error of the fitted rule\n";
  for (const paper::errors& row : rows) {
    file << row.omega << ' ' << row.rule << ' ' << row.fitted << '\n';
  }
  file.close();
  if (!file) std::cerr << "cannot write " << path << '\n';
  return !file.fail();
}

bool report(const char* name, double value, double low, double high) {
  const bool agrees = low <= value && value <= high;
  std::cout << name << value << (agrees ? "\n" : "  (not as in the paper)\n");
  return agrees;
}

}  // namespace

int main(int argc, char** argv) {
  const auto two_point = paper::sweep(paper::two_point, 0, 800);
  const auto four_point = paper::sweep(paper::four_point, 0, 800);
  const auto simpson = paper::sweep(paper::simpson, 0, 5000);

  std::cout << std::scientific;
  std::cout.precision(5);
  bool good = report("two-point derivative, largest error:   ", paper::worst(two_point).rule,
                     0.6265e-3, 0.6275e-3);
  good &= report("four-point derivative, largest error:  ", paper::worst(four_point).rule,
                 0.6325e-5, 0.6335e-5);
  good &= report("Simpson, largest error:                ", paper::worst(simpson).rule, 0, 8e-5);
  good &= report(
      "fitted Simpson over Simpson, medians:  ",
      paper::median(simpson, &paper::errors::fitted) / paper::median(simpson, &paper::errors::rule),
      100, 1000);

  if (argc > 1) {
    const std::string directory = argv[1];
    good &= write(directory + "/two_point.dat", two_point) &&
            write(directory + "/four_point.dat", four_point) &&
            write(directory + "/second.dat", paper::sweep(paper::second_derivative, 0, 800)) &&
            write(directory + "/simpson.dat", simpson);
  }
  return good ? 0 : 1;
}
