// The transform of a list, which holds one for each block.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

#include <oscil/detail/blocks/block_integral.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/sweep/sweep_job.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
struct block_models : boundary::transform<T> {
  using part = std::shared_ptr<const boundary::transform<T>>;

  /// Each part has the reference, so their end levels compare.
  block_models(const blocking& layout, std::vector<part> models, const tolerance<T>& tol,
               std::size_t samples)
      : boundary::transform<T>{status::converged, samples, {0, 0}},
        blocks(layout),
        parts(std::move(models)),
        goal(tol) {
    for (const part& m : parts) {
      this->status = std::max(this->status, m->status);
      for (std::size_t side = 0; side < 2; ++side)
        this->end_levels[side] = std::max(this->end_levels[side], m->end_levels[side]);
    }
  }

  blocking blocks;
  std::vector<part> parts;
  tolerance<T> goal;

  [[nodiscard]] boundary::evaluation<T> request_for(std::size_t b, const boundary::weight<T>& w,
                                                    T* out) const {
    return {blocks.shape(), parts[b].get(), w, {out}};
  }
};

template <boundary::family Name, bool Phased, real T>
typename block_models<T>::part serve(form<any_length, Name, Phased> /*known*/,
                                     const boundary::sampling<T>& request) {
  const tolerance<T> goal = check_integral(request);
  shared_samples<T> samples(request);
  auto parts = samples.run_blocks(make_model<T, blocking::components>([](auto& m) {
                                    m.sampling.status = status::out_of_evaluations;
                                  }),
                                  [](const boundary::sampling<T>& block) {
                                    return serve(form<blocking::components, Name, Phased>(), block);
                                  });
  return std::make_shared<block_models<T>>(samples.blocks(), std::move(parts), goal,
                                           samples.evaluations());
}

template <boundary::family Name, real T>
report<T> serve(form<any_length, Name> /*known*/, const boundary::evaluation<T>& request) {
  const auto& all = static_cast<const block_models<T>&>(*request.source);
  return join_blocks(request, all.blocks, all.goal, all.evaluations, [&](std::size_t b) {
    block_result<T> r{};
    r.rest =
        serve(form<blocking::components, Name>(), all.request_for(b, request.w, r.value.data()));
    return r;
  });
}

/// Serves either kind of sweep block by block.
template <boundary::family Name, template <class> class Request, real T>
sweep_result<T> sweep_blocks(const Request<T>& request, usage use) {
  const auto& all = static_cast<const block_models<T>&>(*request.source);
  const mixing mix{use, request.shape.complex};
  const std::size_t width = mix.width(blocking::components);
  const std::size_t count = request.count;
  std::vector<T> values(count * width);
  std::vector<T> errors(count);
  std::vector<status> statuses(count);
  std::vector<block_tally<T>> tallies(count);
  Request<T> part = request;
  part.shape = all.blocks.shape();
  part.out = {values.data()};
  part.opts = {errors, request.opts.threads, statuses};
  for (std::size_t b = 0; b < all.parts.size(); ++b) {
    part.source = all.parts[b].get();
    serve(form<blocking::components, Name>(), part);
    for (std::size_t i = 0; i < count; ++i)
      tallies[i].add(all.blocks, b, mix, &values[i * width],
                     {errors[i], 0, statuses[i], not_a_number<T>()},
                     request.out.room(request.out.owner, i, all.blocks.extent));
  }
  sweep_result<T> summary;
  for (std::size_t i = 0; i < count; ++i)
    record_result(request.opts, i, tallies[i].whole(all.goal, 0), summary);
  return summary;
}

template <boundary::family Name, real T>
sweep_result<T> serve(form<any_length, Name> /*known*/, const boundary::sweep<T>& request) {
  check_sweep(request, 0);
  return sweep_blocks<Name>(request, request.w.use);
}

template <boundary::family Name, real T>
sweep_result<T> serve(form<any_length, Name> /*known*/, const boundary::hilbert_sweep<T>& request) {
  check_sweep<T>({}, request.count, request.opts, "ys", request.ys);
  return sweep_blocks<Name>(request, usage::g1);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
