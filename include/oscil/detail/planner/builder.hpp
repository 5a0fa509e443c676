// planner/: makes the recipe of a plan (plan/recipe.hpp) from a pilot amplitude.
//
//   exact_weight.hpp   a weight of any family
//   pilot.hpp          integrates the pilot against some of the weights, which gives a mesh
//   stretch.hpp        a panel of the plan, in x or in its logarithm, and its nodes
//   costs.hpp          what a doubt about one adds to the error
//   trial.hpp          the least degree at which one serves the pilot with a margin
//   open_ends.hpp      the probes of tails and of singular ends
//   sentinels.hpp      the checks of a stretch where it has no node
//   designer.hpp       chooses the stretches from the mesh
//   columns.hpp        what the samples and the doubts count for under one weight
//   this file          runs those, and sorts the weights into groups
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <numeric>
#include <optional>
#include <span>
#include <stdexcept>
#include <tuple>
#include <utility>
#include <vector>

#include <oscil/detail/plan/delivery.hpp>
#include <oscil/detail/planner/columns.hpp>
#include <oscil/detail/product/single.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
class plan_builder {
  using wide = wide_t<T>;
  using places = std::span<const std::size_t>;

 public:
  using maker = std::function<weight_pointer<T>(const boundary::weight<T>&)>;

  plan_builder(const boundary::planning<T>& request, maker make, plan_data<T>& out)
      : request_(request),
        weights_(request.weights),
        make_(std::move(make)),
        out_(out),
        pilot_(request.pilot.f, request.shape),
        order_(weights_.size()) {
    std::iota(order_.begin(), order_.end(), std::size_t{0});
    std::sort(order_.begin(), order_.end(), [this](std::size_t i, std::size_t j) {
      return std::tuple(kind_of(i), abs(weights_[i].omega), i) <
             std::tuple(kind_of(j), abs(weights_[j].omega), j);
    });
  }

  void run() {
    if (request_.pilot.a == request_.pilot.b) return build({});
    pick_guides();
    if (guides_.empty()) return;
    const blend<T> mixed(pilot_);
    boundary::sampling<T> call = request_.pilot;
    call.f = mixed.amplitude();
    pilot_goal<T> goal(guides_, [this](mesh<T, 1>& m) { design_from(m); });
    const auto memory = std::make_unique<work_arena<T, 1>>();
    const outcome<T> end = refine<1>(call, goal, memory.get());
    if (!end.is_trusted() || end.status != status::converged) out_.fast = blank();
  }

 private:
  /// Weights of one kind differ only in the size of their frequency.
  [[nodiscard]] auto kind_of(std::size_t i) const {
    const boundary::weight<T>& w = weights_[i];
    return std::tuple(w.spherical, w.order, w.delta, w.omega > 0, w.omega < 0);
  }

  [[nodiscard]] recipe<T> blank() const {
    recipe<T> r;
    r.tolerance = out_.fast.tolerance;
    r.mix = {request_.w.use, request_.shape.complex};
    r.declared_noise = request_.pilot.opts.noise;
    r.faintest_jump = faintest_jump_at(r.tolerance);
    return r;
  }

  void pick_guides() {
    std::vector<std::size_t> by_speed = order_;
    const auto is_slower = [this](std::size_t i, std::size_t j) {
      return abs(weights_[i].omega) < abs(weights_[j].omega);
    };
    // libstdc++ 12's stable_sort makes newer clangs warn.
    std::sort(by_speed.begin(), by_speed.end(), [&](std::size_t i, std::size_t j) {
      return is_slower(i, j) || (!is_slower(j, i) && i < j);
    });
    const tolerance<T>& tol = out_.fast.tolerance;
    const std::size_t stride = by_speed.size() / tuning::most_guides + 1;
    for (std::size_t n = 0; n < by_speed.size(); ++n) {
      const std::size_t i = by_speed[n];
      const bool extreme =
          n + 1 == by_speed.size() || i == order_.front() || i == order_.back() ||
          (n > 0 && weights_[by_speed[n - 1]].omega == 0 && weights_[i].omega != 0);
      if (n % stride != 0 && !extreme) continue;
      weight_pointer<T> w = make_(weights_[i]);
      if (!(abs(w->sign) > 0)) continue;
      weight_goal<T> goal = w->goal(
          {tol.relative / tuning::smaller_integral, tol.absolute / tuning::smaller_integral});
      guides_.push_back({std::move(w), std::move(goal)});
    }
  }

  /// Sets what each guide allows, and lists those whose integral exists.
  std::vector<const guide<T>*> share_out(const mesh<T, 1>& m, const T& strictness) {
    std::vector<const guide<T>*> served;
    const T parts = as_real<T>(2 + m.cells().size() / tuning::cells_per_part);
    for (guide<T>& g : guides_) {
      const linear_phase<T>& w = g.w->phase;
      const T size = w.mix.template size<-1>(g.goal.answer->value);
      if (g.diverges() || !isfinite(size)) continue;
      T floor = 0;
      for (const cell<T, 1>& c : m.cells()) {
        panel<T, 1> p = static_cast<const panel<T, 1>&>(c);
        if (c.frozen && c.unresolved()) floor += w.used(g.w->panel_error(p));
        p.misfit = std::max<T>(epsilon<T>(), m.fit.samples().noise.declared /
                                                 tuning::sample_to_coefficient_noise) *
                   std::min(p.size, m.fit.peak);
        p.decay = decay::quadratic;
        p.bandwidth = tuning::telling_degree;
        p.size = 0;
        floor += w.used(g.w->panel_error(p));
      }
      const tolerance<T>& tol = out_.fast.tolerance;
      const auto allowed = [&](int margin) -> T {
        const T wanted = std::max<T>(tol.relative * size / T(margin),
                                     tol.absolute / as_real<T>(2 * pilot_.width()));
        return std::max<T>(wanted / strictness, floor) / parts;
      };
      g.allowed = allowed(tuning::smaller_integral);
      g.allowed_if_narrower = allowed(tuning::smaller_narrow_integral);
      served.push_back(&g);
    }
    return served;
  }

  void design_from(mesh<T, 1>& m) {
    if (!m.fit.samples().running() || !m.fit.samples().has_seen_nonzero()) return;
    // A weight between the guides may lie near a zero of the spectrum.
    T strictness = guides_.size() < weights_.size() ? tuning::design_gain : 1;
    std::optional<recipe<T>> first;
    for (int i = 0; i < tuning::most_designs; ++i, strictness *= tuning::design_gain) {
      const std::vector<const guide<T>*> guides = share_out(m, strictness);
      const std::optional<design<T>> d =
          guides.empty() ? std::nullopt
                         : designer<T>(m, guides, faintest_jump_at(out_.fast.tolerance)).run();
      if (!d) break;
      build(*d);
      if (serves_pilot()) return;
      if (!first) first = std::move(out_.fast);
      if (guides.size() < guides_.size()) break;
    }
    if (first) out_.fast = std::move(*first);
    // What a further design has spent is not held against that one.
    m.fit.samples().resume();
  }

  void build(const design<T>& d) {
    recipe<T>& r = out_.fast = blank();
    r.usable = true;
    writer_.emplace(d, r);
    pilot_.take(r.nodes);
    samples_.clear();
    for (std::size_t j = 0; j < r.nodes.size(); ++j)
      samples_.insert(samples_.end(), pilot_.found(j), pilot_.found(j) + pilot_.width());
    numbers_ = 0;
    r.widest = whole_blocks(r.parts() * std::min(weights_.size(), tuning::group_width));
    sums_.emplace(r, pilot_.width(), memory_);
    sums_->judge(samples_.data());

    std::vector<std::size_t> singles;
    for (auto from = order_.begin(); from != order_.end();) {
      const auto to = std::find_if(from, order_.end(),
                                   [&](std::size_t i) { return kind_of(i) != kind_of(*from); });
      add_bands({from, to}, singles);
      from = to;
    }
    for (std::size_t first = 0; first < singles.size(); first += tuning::group_width) {
      const places members =
          places(singles).subspan(first, std::min(tuning::group_width, singles.size() - first));
      weight_group<T>& g = r.groups.emplace_back(empty_group(members, members.size()));
      for (std::size_t i = 0; i < members.size(); ++i) write(weights_[members[i]], g, i);
    }
  }

  weight_group<T> empty_group(places members, std::size_t width) {
    const recipe<T>& r = out_.fast;
    const std::size_t doubts = r.row_of_remainder(r.remainders.size());
    const std::size_t columns = width * r.parts();
    numbers_ += (r.samples() + doubts) * columns;
    if (numbers_ > tuning::most_plan_numbers)
      fail<std::length_error>("a plan for ", weights_.size(), " weights at ", r.nodes.size(),
                              " nodes is too large: use make_transform");
    const bool consecutive = std::is_sorted(members.begin(), members.end()) &&
                             members.back() - members.front() < members.size();
    const bool lengthwise = columns < row_block;
    const auto shaped = [&](std::size_t rows) {
      return lengthwise ? matrix<wide>(columns, rows + 1) : matrix<wide>(rows, columns);
    };
    return {
        width, lengthwise, shaped(r.samples()), shaped(doubts), {members.begin(), members.end()},
        {},    consecutive};
  }

  void write(const boundary::weight<T>& w, weight_group<T>& g, std::size_t i) {
    writer_->write(*make_(w), request_.pilot.b < request_.pilot.a ? -1 : 1, g, i);
  }

  /// Puts weights of one kind, by rising frequency, in bands where those serve, and the rest in
  /// `singles`.
  void add_bands(places members, std::vector<std::size_t>& singles) {
    const T low = abs(weights_[members.front()].omega);
    const T high = abs(weights_[members.back()].omega);
    // The frequencies of a band's rows are rounded to T.
    if (members.size() < tuning::least_band_members || weights_[0].factor_count > 0 ||
        !(high * (1 - sqrt(epsilon<T>())) > low)) {
      singles.insert(singles.end(), members.begin(), members.end());
      return;
    }
    const T e_folds = log(high) - log(low);
    const int count = static_cast<int>(e_folds / log(T(tuning::widest_band))) + 1;
    if (count == 1 && try_band(members)) return;
    const T cut = low * exp(T(e_folds * T(std::max(count / 2, 1)) / T(std::max(count, 2))));
    const auto below = static_cast<std::size_t>(
        std::partition_point(members.begin() + 1, members.end() - 1,
                             [&](std::size_t i) { return abs(weights_[i].omega) < cut; }) -
        members.begin());
    add_bands(members.first(below), singles);
    add_bands(members.subspan(below), singles);
  }

  bool try_band(places members) {
    constexpr std::size_t degree = tuning::band_degree;
    using precise = typename stretch<T>::precise;
    boundary::weight<T> w = weights_[members.front()];
    const T last = weights_[members.back()].omega;
    const stretch<T> span{.kind = stretch_kind::outward, .a = w.omega, .b = last};
    const std::size_t before = numbers_;
    weight_group<T> g = empty_group(members, degree + 1);
    for (std::size_t i = 0; i <= degree; ++i) {
      w.omega = span.x_at(precise(-stretch<T>::chebyshev_cosine(i, degree)));
      write(w, g, i);
    }
    if (!band_serves(g)) {
      numbers_ = before;
      return false;
    }
    for (const std::size_t i : members)
      g.ys.push_back(static_cast<wide>(span.y_at(weights_[i].omega)));
    // The lanes take whole groups.
    g.ys.resize(g.ys.size() + clenshaw_group<wide> + row_block, g.ys.back());
    out_.fast.groups.push_back(std::move(g));
    return true;
  }

  /// Whether the pilot's series falls soon enough to leave a margin, and no member would have a
  /// much smaller error in a row of its own, where that matters.
  bool band_serves(const weight_group<T>& g) {
    const recipe<T>& r = out_.fast;
    plan_sums<T, any_length>& sums = *sums_;
    sums.add_up(g);
    std::vector<T> value(r.mix.width(sums.components()));
    T allowed = infinity<T>();
    std::array<T, 2> errors{infinity<T>(), 0};
    for (std::size_t i = 0; i < g.width; ++i) {
      const T error = sums.conclude(g, i, value.data()).error;
      errors = {std::min(errors[0], error), std::max(errors[1], error)};
      allowed = std::min<T>(
          allowed, r.tolerance.allowed(magnitude<T>(value, false)) / tuning::smaller_integral);
    }
    if (!(errors[1] <= std::max<T>(allowed, tuning::band_error_span * errors[0]))) return false;
    const auto from = static_cast<std::size_t>(tuning::narrower_orders *
                                               static_cast<double>(tuning::band_degree - 1));
    for (std::size_t k = 0; k < sums.components(); ++k) {
      for (std::size_t part = 0; part < r.parts(); ++part) {
        const band_polynomial<wide> p(sums.values(k) + part * g.width);
        if (!(largest_norm<wide, 1>({&p.terms[from], p.degree + 1 - from}) <= errors[1]))
          return false;
      }
    }
    return true;
  }

  bool serves_pilot() {
    std::vector<T> value(out_.fast.mix.width(pilot_.width()));
    const auto room = [](void* owner, std::size_t /*i*/, const list_extent& /*extent*/) {
      return static_cast<T*>(owner);
    };
    const sweep_options<T> opts;
    return delivery<T, any_length>(out_.fast, *sums_, {nullptr, value.data(), room}, {}, opts,
                                   nullptr)
               .run(true)
               .status <= status::limited_by_rounding;
  }

  const boundary::planning<T>& request_;
  std::span<const boundary::weight<T>> weights_;
  maker make_;
  plan_data<T>& out_;
  sample_rows<T> pilot_;
  /// The weights by their kind, and then by rising frequency.
  std::vector<std::size_t> order_;
  std::vector<guide<T>> guides_;
  // For the recipe in hand.
  stack_arena<1> memory_;
  std::optional<column_writer<T>> writer_;
  std::vector<T> samples_;
  std::optional<plan_sums<T, any_length>> sums_;
  std::size_t numbers_ = 0;
};

template <real T>
std::shared_ptr<const boundary::plan<T>> build_plan(const boundary::planning<T>& request,
                                                    typename plan_builder<T>::maker make) {
  const auto p = std::make_shared<plan_data<T>>();
  p->fast.tolerance = check_integral(request.pilot);
  p->fast.mix = {request.w.use, request.shape.complex};
  plan_builder<T>(request, std::move(make), *p).run();
  p->nodes = p->fast.nodes;
  for (const planned_panel<T>& panel : p->fast.panels) {
    // The nodes that lie deeper may show only the noise of another f.
    if (panel.plain)
      p->witnesses.insert(p->witnesses.end(), &p->nodes[panel.first_sample],
                          &p->nodes[panel.first_sample + panel.degree] + 1);
  }
  p->witnesses.erase(std::unique(p->witnesses.begin(), p->witnesses.end()), p->witnesses.end());
  p->weights.assign(request.weights.begin(), request.weights.end());
  for (const boundary::weight<T>& w : p->weights)
    p->factors.insert(p->factors.end(), w.factors, w.factors + w.factor_count);
  // Weights of one type have as many each.
  for (std::size_t i = 0; i < p->weights.size(); ++i)
    p->weights[i].factors = p->factors.data() + i * p->weights[i].factor_count;
  p->call = request.pilot;
  settings<T>& opts = p->call.opts;
  p->breakpoints.assign(opts.breakpoints.begin(), opts.breakpoints.end());
  p->poles.assign(opts.poles.begin(), opts.poles.end());
  opts.breakpoints = p->breakpoints;
  opts.poles = p->poles;
  opts.witnesses = p->witnesses;
  return p;
}

template <std::size_t K, boundary::family Name, real T>
auto serve(form<K, Name> /*known*/, const boundary::planning<T>& request) {
  if (Name == boundary::family::bessel ||
      std::any_of(request.weights.begin(), request.weights.end(), has_bessel_factor<T>))
    require_half_line(std::min(request.pilot.a, request.pilot.b));
  return build_plan(request, weight_maker<family_t<Name, T>, T>());
}

}  // namespace oscil::inline OSCIL_TARGET::detail
