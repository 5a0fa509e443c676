// Turns a piecewise amplitude into the recipe for one octave of frequencies.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/core/arena.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/sweep/band_errors.hpp>
#include <oscil/detail/sweep/band_writer.hpp>
#include <oscil/detail/sweep/expansion.hpp>
#include <oscil/detail/sweep/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <weight_family Wave, real T, std::size_t K>
class band_planner {
 public:
  band_planner(const model<T, K>& m, weight_kind kind)
      : model_(m),
        kind_(kind),
        errors_(m, kind),
        cached_(m.pieces.panels.size() <= tuning::most_cached_panels),
        expansions_(cached_ ? m.pieces.panels.size() : 1) {}

  /// Fills in the terms of the band whose `low` is set. Gives the errors at its edges.
  std::array<parts<double, K>, 2> plan(band& out) {
    out.terms.clear();
    out.coefficients.clear();
    low_ = out.low;
    out.usable = errors_.open(low_);
    if (!out.usable) return errors_.totals();
    const std::size_t knots = errors_.pieces.size() + 1;
    out.terms.reserve(knots);
    if (cached_) out.coefficients.reserve(K * sweep_orders * knots / 2);

    // What is dropped adds up to less than half of the error that is there anyway.
    writer_type writer(out, model_.reversed ? -1 : 1,
                       errors_.slack / static_cast<double>(2 * knots));
    open_ = nullptr;
    for (const band_piece& p : errors_.pieces) add_panel(writer, p);
    close_knot(writer);
    if (uses_g1(kind_) != uses_g2(kind_)) writer.join_mirror_images(uses_g1(kind_));
    for (std::size_t s = 0; s < errors_.slivers.size(); ++s) {
      add_sliver(writer, model_.pieces.singularities[s], errors_.slivers[s]);
    }
    for (std::size_t edge = 0; edge < 2; ++edge) errors_.add_error(edge, writer.error()[edge]);
    return errors_.totals();
  }

 private:
  using writer_type = band_writer<Wave, K>;
  using family = band_family<Wave>;
  using terms = typename writer_type::terms;

  /// Makes powers_ a geometric progression of which the first two members are as given.
  void fill_powers(double first, double second, double ratio, std::size_t count) {
    const double square = ratio * ratio;
    powers_[0] = first;
    powers_[1] = second;
    for (std::size_t j = 2; j < row_block; ++j) powers_[j] = powers_[j - 2] * square;
    const block step((square * square) * (square * square));
    for (std::size_t j = row_block; j < count; j += row_block) {
      (block(&powers_[j - row_block]) * step).store(&powers_[j]);
    }
  }

  void add_panel(writer_type& writer, const band_piece& which) {
    const panel<T, K>& p = model_.pieces.panels[which.index];
    const series<T, K> legendre = model_.pieces.legendre(p);
    expansion<K>& e = expansions_[cached_ ? which.index : 0];
    if (!cached_) {
      e.has_ends = false;
      e.moment_count = 0;
    }
    const auto a = static_cast<double>(p.a);
    const auto b = static_cast<double>(p.b);
    const double h = half_width(a, b);
    const double lambda = low_ * h;
    if (lambda >= tuning::least_end_term_lambda) {
      e.template need_ends<Wave::eta>(p, legendre);
      fill_powers(h, 1 / low_, 1 / lambda, p.count + std::size_t{1});
      block sizes(0.0);
      for (std::size_t j = 0; j <= p.count; j += row_block)
        sizes = sizes + block(&e.bound[j]) * block(&powers_[j]);
      const double growth = sizes.sum();
      if (growth <= tuning::end_term_cancellation * h * static_cast<double>(p.size) ||
          2 * lambda >= largest_central_lambda) {
        add_end_terms(writer, p, e, which.ends, growth);
        return;
      }
    }
    const two_term<double> centre = two_sum(a / 2, b / 2);
    if (!family::has_central || 2 * lambda <= tuning::largest_taylor_lambda) {
      add_taylor(writer, centre, legendre, e, h);
    } else {
      add_chebyshev(writer, centre, legendre, h);
    }
  }

  /// Neighbours' end terms share a phase, so only the jumps in the derivatives remain.
  void add_end_terms(writer_type& writer, const panel<T, K>& p, const expansion<K>& e,
                     included_ends ends, double growth) {
    if (open_ != nullptr && (open_->b != p.a || open_->at_b != p.at_a)) close_knot(writer);
    const std::size_t count = whole_blocks(p.count + std::size_t{1});
    const auto fill = [&](const auto& series) {
      for (std::size_t k = 0; k < K; ++k) {
        for (std::size_t j = 0; j < count; j += row_block) {
          const block before = j < knot_count_ ? block(&knot_[k][j]) : block(0.0);
          (before + block(&series[k][j]) * block(&powers_[j])).store(&knot_[k][j]);
        }
      }
      knot_count_ = std::max(knot_count_, count);
    };
    if (open_ == nullptr) knot_count_ = 0;
    if (ends.a) {
      if (open_ == nullptr) errors_.add_leading_error(p, p.a, p.at_a);
      fill(e.at_a);
      writer.add({static_cast<double>(p.a), 0}, series_kind::falling, knot_, knot_count_);
    }
    knot_count_ = 0;
    open_ = ends.b ? &p : nullptr;
    if (ends.b) fill(e.at_b);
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
    errors_.add_leading_error(*open_, open_->b, open_->at_b);
    writer.add({static_cast<double>(open_->b), 0}, series_kind::falling, knot_, knot_count_);
    open_ = nullptr;
  }

  void add_taylor(writer_type& writer, const two_term<double>& centre, series<T, K> legendre,
                  expansion<K>& e, double h) {
    const double lambda = 2 * low_ * h;
    const std::size_t count = taylor_terms(lambda);
    e.need_moments(legendre, count);
    const double ratio = lambda / moment_unit;
    fill_powers(h, h * ratio, ratio, count);
    for (std::size_t k = 0; k < K; ++k) {
      for (std::size_t j = 0; j < count; j += row_block) {
        (block(&e.moments[k][j]) * block(&powers_[j])).store(&scratch_[k][j]);
      }
    }
    writer.add(centre, series_kind::rising, scratch_, count);
  }

  void add_chebyshev(writer_type& writer, const two_term<double>& centre, series<T, K> legendre,
                     double h) {
    const central_series& central = central_series::covering(2 * low_ * h);
    for (std::size_t k = 0; k < K; ++k) {
      central.combine(
          legendre.size(), [&](std::size_t n) { return h * static_cast<double>(legendre[n][k]); },
          scratch_[k]);
    }
    writer.add(centre, series_kind::chebyshev, scratch_, central.count, h / central.reach);
  }

  void add_sliver(writer_type& writer, const singularity<T, K>& end, const sliver<T, K>* c) {
    const double z = 2 * low_ * static_cast<double>(end.direction * c->width);
    double power = 1;
    for (std::size_t j = 0; j < whole_blocks(sliver_moments<T>); ++j) {
      for (std::size_t k = 0; k < K; ++k) {
        scratch_[k][j] = j < sliver_moments<T> ? power * static_cast<double>(c->moments[j][k]) : 0;
      }
      power *= z / static_cast<double>(j + 1);
    }
    writer.add({static_cast<double>(end.x), 0}, series_kind::rising, scratch_, sliver_moments<T>);
  }

  const model<T, K>& model_;
  weight_kind kind_;
  band_errors<Wave, T, K> errors_;
  bool cached_;
  arena_vector<expansion<K>> expansions_;
  double low_ = 0;
  series_terms powers_;
  terms scratch_;
  /// The end terms at the end b of the panel open_, which the next panel may add to.
  terms knot_;
  std::size_t knot_count_ = 0;
  const panel<T, K>* open_ = nullptr;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
