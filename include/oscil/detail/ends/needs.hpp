// What a goal asks of the open ends.
#pragma once

#include <oscil/detail/core/real.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
struct end_needs {
  /// A weight that grows can make any part of f matter, so it is followed until it underflows.
  bool until_underflow;
  /// The integral of f itself, which only omega = 0 uses, is extrapolated from this many units on.
  T integral_from;
  /// An f that goes on oscillating may be left to wavy_end.hpp.
  bool takes_waves;
  /// The levels of a singular origin are to be kept.
  bool origin_levels;
  /// The consumer can leave out the outermost panels, where that gives a smaller error.
  bool takes_cuts = true;
  /// It can continue the last panel from any frequency at which that is stable, which saves levels.
  bool continues_early = false;
  /// That takes slivers of every width, and where f falls exponentially, cells far shorter than
  /// levels.
  bool every_frequency = false;
  /// A phase may outrun any growth of f.
  bool takes_growth = false;
  /// A wave that is this small a share of f need not be followed.
  T faintest_wave = 0;
  /// A distant peak is to be sought between the probes.
  bool finds_lines = true;
  /// The limit under a vanishing damping is wanted.
  bool abel = false;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
