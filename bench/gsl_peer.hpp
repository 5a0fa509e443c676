// GSL's oscillatory rules, with their workspaces allocated ahead of any timing.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>

/// The integral of f(x) cos(omega x) by GSL.
template <class F>
class gsl_cosine {
 public:
  explicit gsl_cosine(F f) : f_(f) {
    gsl_set_error_handler_off();
    for (std::size_t levels = 1; levels <= most_levels; ++levels) {
      tables_.emplace_back(gsl_integration_qawo_table_alloc(1, 1, GSL_INTEG_COSINE, levels),
                           gsl_integration_qawo_table_free);
    }
  }

  /// What the last call reported.
  int code = 0;
  double error = 0;

  void set_table(std::size_t levels, double omega, double length) {
    table_ = tables_[levels - 1].get();
    gsl_integration_qawo_table_set(table_, omega, length, GSL_INTEG_COSINE);
  }

  /// QAWO, with the table as last set.
  double finite(double a, double rel_tol) {
    gsl_function wrapped = wrap();
    double value = 0;
    code =
        gsl_integration_qawo(&wrapped, a, 0, rel_tol, limit, work_.get(), table_, &value, &error);
    return value;
  }

  /// QAWF, which takes an absolute tolerance alone.
  double half_line(double abs_tol) {
    gsl_function wrapped = wrap();
    double value = 0;
    code = gsl_integration_qawf(&wrapped, 0, abs_tol, limit, work_.get(), cycles_.get(), table_,
                                &value, &error);
    return value;
  }

  /// The smallest table with which run() gives what it does with the largest. Setting a table costs
  /// in proportion to its levels, so this is GSL at its best, and more than a user can know.
  std::size_t fewest_levels(double omega, double length, const auto& run) {
    const auto outcome = [&](std::size_t levels) {
      set_table(levels, omega, length);
      const double value = run();
      return std::pair{value, code};
    };
    const auto best = outcome(most_levels);
    std::size_t levels = 1;
    while (levels < most_levels && outcome(levels) != best) ++levels;
    return levels;
  }

 private:
  static constexpr std::size_t limit = 1000;
  static constexpr std::size_t most_levels = 64;
  using workspace =
      std::unique_ptr<gsl_integration_workspace, void (*)(gsl_integration_workspace*)>;
  using table = std::unique_ptr<gsl_integration_qawo_table, void (*)(gsl_integration_qawo_table*)>;

  gsl_function wrap() {
    return {[](double x, void* f) { return (*static_cast<F*>(f))(x); }, &f_};
  }

  F f_;
  workspace work_{gsl_integration_workspace_alloc(limit), gsl_integration_workspace_free};
  workspace cycles_{gsl_integration_workspace_alloc(limit), gsl_integration_workspace_free};
  std::vector<table> tables_;
  gsl_integration_qawo_table* table_ = nullptr;
};
