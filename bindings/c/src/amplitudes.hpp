// What an oscil_amplitude holds, and how the engine calls that.
#pragma once

#include "common.hpp"
#include "weights.hpp"

namespace oscil::detail_c {

struct stored_amplitude {
  stamp mark;
  /// How often oscil_with_phase has been applied.
  std::uint32_t phases;
  /// One of these is f.
  double (*real)(double, void*);
  void (*complex)(double, void*, double*);
  void* params;
  double (*phi)(double, void*);
  void* phi_params;
  stored_weight factor;
};

/// An amplitude that has passed its checks. What its members give refers to it.
class checked_amplitude {
 public:
  /// `name` is the argument's, for messages.
  checked_amplitude(const char* name, const oscil_amplitude& f);

  [[nodiscard]] bool complex() const { return stored_.complex != nullptr; }
  [[nodiscard]] bool phased() const { return stored_.phases > 0; }

  /// That of an amplitude with a phase.
  [[nodiscard]] checked_weight factor() const { return {"factor", stored_.factor}; }

  [[nodiscard]] boundary::amplitude<double> value() const;

  /// The request to sample it, which refers to the arrays of the options too.
  [[nodiscard]] boundary::sampling<double> sampling(double a, double b,
                                                    const oscil_options* options) const;

 private:
  stored_amplitude stored_;
};

}  // namespace oscil::detail_c
