// Turns a piecewise amplitude into the recipe for one octave of frequencies.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/sweep/band_errors.hpp>
#include <oscil/detail/sweep/band_writer.hpp>
#include <oscil/detail/sweep/expansion.hpp>
#include <oscil/detail/sweep/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <addition_family Family, real T, std::size_t K>
class band_planner {
 public:
  band_planner(const model<T, K>& m, mixing mix)
      : model_(m),
        mix_(mix),
        // Between the panels of a smooth f, the jumps are nothing but the fits' errors.
        errors_(m.pieces, {{0, 0, mix}}, std::max<T>(2 * epsilon<T>(), m.resolution)),
        cached_(m.pieces.panels.size() <= tuning::most_cached_panels) {
    expansions_.resize(cached_ ? m.pieces.panels.size() : 1);
  }

  [[nodiscard]] bool caches_panels() const { return cached_; }

  /// Fills in the terms of the band whose `low` is set. Gives the errors at its edges.
  std::array<parts<double, K>, 2> plan(band& out) {
    out.terms.clear();
    out.coefficients.clear();
    low_ = out.low;
    errors_.open(out);
    if (!out.usable) return errors_.totals();
    const std::size_t knots = errors_.pieces.size() + 1;
    out.terms.reserve(knots);
    if (cached_)
      out.coefficients.reserve(K * std::min(sweep_orders * knots / 2, tuning::usual_coefficients));

    // What is dropped adds up to less than half of the error that is there anyway.
    writer_type writer(out, model_.reversed ? -1 : 1,
                       (errors_.slack + leading_rounding()) / static_cast<double>(2 * knots));
    open_ = nullptr;
    for (const band_piece& p : errors_.pieces) add_panel(writer, p);
    close_knot(writer);
    close_origin(writer);
    if (mix_.uses_g1() != mix_.uses_g2()) writer.join_mirror_images(mix_.uses_g1());
    for (const closure<Family, K>& c : errors_.parts.closures) {
      if (c.form != closure_form::series) continue;
      out.usable &= sliver_serves(*c.moments, errors_.at_edge(1).omega);
      add_sliver(writer, c);
    }
    for (std::size_t edge = 0; edge < 2; ++edge) errors_.add_error(edge, writer.error()[edge]);
    return errors_.totals();
  }

 private:
  using writer_type = band_writer<Family, K>;
  using family = band_family<Family>;
  using panel_series =
      expansion<K,
                family::has_central ? taylor_terms(tuning::largest_taylor_lambda) : longest_series>;

  /// At high frequencies the rounding of the ends' leading terms exceeds that of the interior.
  [[nodiscard]] double leading_rounding() const {
    if (!Family::bounded || errors_.pieces.empty()) return 0;
    const Family& w = errors_.at_edge(0);
    const auto leading = [&w](const panel<T, K>& p, const T& x, const std::array<T, K>& value) {
      const T size = epsilon<T>() * norm(value) / (2 * w.omega);
      return w.omega * p.h() > 1 ? w.used({size * w.sine_bound(x), size}) : T(0);
    };
    const panel<T, K>& first = model_.pieces.panels[errors_.pieces[0].index];
    const panel<T, K>& last = model_.pieces.panels[errors_.pieces.back().index];
    return static_cast<double>(leading(first, first.a, first.at_a) +
                               leading(last, last.b, last.at_b));
  }

  /// The noise of an end's sample, where no neighbour cancels it. Under an unbounded weight the
  /// panel's own error is that at its end already.
  void add_leading_error(const panel<T, K>& p, const T& x, const std::array<T, K>& value) {
    for (std::size_t edge = 0; Family::bounded && edge < 2; ++edge) {
      const Family& w = errors_.at_edge(edge);
      const T error = p.end_noise * norm(value) / w.omega;
      errors_.add_error(edge, g_pair<T>{error * w.sine_bound(x), error});
    }
  }

  void add_panel(writer_type& writer, const band_piece& which) {
    const panel<T, K>& p = model_.pieces.panels[which.index];
    const series<T, K> legendre = model_.pieces.legendre(p);
    panel_series& e = expansions_[cached_ ? which.index : 0];
    if (!cached_) {
      e.has_ends = false;
      e.height = 0;
      e.moment_count = 0;
    }
    const auto a = static_cast<double>(p.a);
    const auto b = static_cast<double>(p.b);
    const double h = half_width(a, b);
    // A panel that is continued to infinity stands for more than its own integral.
    if (which.ends.a && which.ends.b && writer.is_negligible(2 * h * static_cast<double>(p.size)) &&
        writer.drop(2 * h * e.need_height(legendre)))
      return;
    const two_term<double> centre = two_sum(a / 2, b / 2);
    const double reach = std::max(abs(a), abs(b));
    // Moving the moments pays only if they are kept, and an unbounded weight's error assumes terms
    // of one sign.
    if (Family::bounded && cached_ && 2 * low_ * reach <= tuning::largest_origin_phase) {
      e.need_origin(legendre, centre.hi / reach, h / reach);
      add_to_origin(writer, e, h, 2 * low_ * reach);
      return;
    }
    close_origin(writer);
    const double lambda = low_ * h;
    if (lambda >= tuning::least_end_term_lambda) {
      e.template need_ends<Family::eta>(p, legendre);
      // Neighbours' end terms share a phase, so only the jumps in the derivatives remain.
      const bool joins = open_ != nullptr && open_->b == p.a && open_->at_b == p.at_a;
      if (!joins) close_knot(writer);
      const double growth =
          scale_ends<K>(e, p.count + std::size_t{1}, {h, 1 / low_, 1 / lambda},
                        joins ? &knots_[open_knot_] : nullptr, scratch_, knots_[1 - open_knot_]);
      if (growth <= tuning::end_term_cancellation * h * static_cast<double>(p.size) ||
          2 * lambda >= largest_central_lambda) {
        add_end_terms(writer, p, which.ends, growth);
        return;
      }
    }
    close_knot(writer);
    if (!family::has_central || 2 * lambda <= tuning::largest_taylor_lambda) {
      add_taylor(writer, centre, legendre, e, h);
    } else {
      add_chebyshev(writer, centre, legendre, h);
    }
  }

  /// Takes the series that scale_ends has made.
  void add_end_terms(writer_type& writer, const panel<T, K>& p, included_ends ends, double growth) {
    if (ends.a) {
      if (open_ == nullptr) add_leading_error(p, p.a, p.at_a);
      writer.add({static_cast<double>(p.a), 0}, series_kind::falling, scratch_);
    }
    open_ = ends.b ? &p : nullptr;
    open_knot_ = 1 - open_knot_;
    const double rounding = epsilon<double>() * growth;
    const auto reach = static_cast<double>(std::max(abs(p.a), abs(p.b)));
    for (std::size_t edge = 0; edge < 2; ++edge) {
      // The derivatives enter with omega^-2 or faster.
      const double error = edge == 0 ? rounding : rounding / 4;
      const double weight = family::size(reach * low_ * (edge == 0 ? 1 : 2));
      errors_.add_error(edge, g_pair<double>{error * weight, error * weight});
    }
  }

  void close_knot(writer_type& writer) {
    if (open_ == nullptr) return;
    add_leading_error(*open_, open_->b, open_->at_b);
    writer.add({static_cast<double>(open_->b), 0}, series_kind::falling, knots_[open_knot_]);
    open_ = nullptr;
  }

  void add_to_origin(writer_type& writer, const panel_series& e, double h, double phase) {
    close_knot(writer);
    add_scaled(e.about_origin, taylor_terms(phase), {h, h * phase, phase}, origin_);
    if (++origin_panels_ == tuning::plainly_summed_terms) close_origin(writer);
  }

  void close_origin(writer_type& writer) {
    if (origin_panels_ == 0) return;
    writer.add({0, 0}, series_kind::rising, origin_);
    origin_.count = 0;
    origin_panels_ = 0;
  }

  void add_taylor(writer_type& writer, const two_term<double>& centre, series<T, K> legendre,
                  panel_series& e, double h) {
    const double lambda = 2 * low_ * h;
    const std::size_t count = taylor_terms(lambda);
    e.need_moments(legendre, count);
    const double ratio = lambda / moment_unit;
    scratch_.count = 0;
    add_scaled(e.moments, count, {h, h * ratio, ratio}, scratch_);
    writer.add(centre, series_kind::rising, scratch_);
  }

  void add_chebyshev(writer_type& writer, const two_term<double>& centre, series<T, K> legendre,
                     double h) {
    const central_series& central = central_series::covering(2 * low_ * h);
    for (std::size_t k = 0; k < K; ++k) {
      central.combine(
          legendre.size(), [&](std::size_t n) { return h * static_cast<double>(legendre[n][k]); },
          scratch_.terms[k]);
    }
    scratch_.count = central.count;
    writer.add(centre, series_kind::chebyshev, scratch_, h / central.reach);
  }

  void add_sliver(writer_type& writer, const closure<Family, K>& c) {
    const double z = 2 * low_ * static_cast<double>(c.direction * c.moments->width);
    double power = 1;
    scratch_.count = whole_blocks(sliver_moments<T>);
    for (std::size_t j = 0; j < scratch_.count; ++j) {
      for (std::size_t k = 0; k < K; ++k) {
        scratch_.terms[k][j] =
            j < sliver_moments<T> ? power * static_cast<double>(c.moments->moments[j][k]) : 0;
      }
      power *= z / static_cast<double>(j + 1);
    }
    writer.add({static_cast<double>(c.place), 0}, series_kind::rising, scratch_);
  }

  const model<T, K>& model_;
  mixing mix_;
  band_errors<Family, T, K> errors_;
  bool cached_;
  arena_vector<panel_series> expansions_;
  double low_ = 0;
  band_series<K> scratch_;
  /// The panels near the origin so far.
  band_series<K + 1> origin_;
  std::size_t origin_panels_ = 0;
  /// One holds the end terms at the end b of the panel open_, which the next panel may add to.
  std::array<band_series<K>, 2> knots_;
  std::size_t open_knot_ = 0;
  const panel<T, K>* open_ = nullptr;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
