#include "options.hpp"

#include <algorithm>
#include <bit>

#include "errors.hpp"

namespace oscil::detail_c {
namespace {

/// What the field `header` holds.
struct header {
  stamp mark;
  std::uint32_t size;
};

/// Far beyond what options will ever need. A larger size is a mistake, and is not written to.
constexpr std::size_t largest_options = 4096;

static_assert(static_cast<int>(table_end::cut) == OSCIL_CUT &&
              static_cast<int>(table_end::taper) == OSCIL_TAPER &&
              static_cast<int>(table_end::extrapolate) == OSCIL_EXTRAPOLATE &&
              static_cast<int>(table_end::to_zero) == OSCIL_TO_ZERO);
static_assert(static_cast<int>(table_axes::linear) == OSCIL_LINEAR &&
              static_cast<int>(table_axes::log_x) == OSCIL_LOG_X &&
              static_cast<int>(table_axes::log_log) == OSCIL_LOG_LOG);

/// For each struct: its stamp, the function that starts it, and the defaults, which are C++'s.
template <class Options>
struct traits;

template <>
struct traits<oscil_options> {
  static constexpr stamp mark = stamp::options;
  static constexpr const char* starter = "oscil_default_options";

  static void set_defaults(oscil_options& o) {
    const options<double> usual;
    o.rel_tol = usual.rel_tol;
    o.abs_tol = usual.abs_tol;
    o.max_evaluations = usual.max_evaluations;
    o.min_evaluations = usual.min_evaluations;
    o.noise = usual.noise;
    o.reach = usual.reach;
    o.find_lines = static_cast<int>(usual.find_lines);
    o.abel = static_cast<int>(usual.abel);
  }
};

template <>
struct traits<oscil_table_options> {
  static constexpr stamp mark = stamp::table_options;
  static constexpr const char* starter = "oscil_default_table_options";

  static void set_defaults(oscil_table_options& o) {
    const table_options<double> usual;
    o.rel_tol = usual.rel_tol;
    o.abs_tol = usual.abs_tol;
    o.degree = usual.degree;
    o.axes = static_cast<int>(usual.axes);
    o.lower = static_cast<int>(usual.lower);
    o.upper = static_cast<int>(usual.upper);
    o.taper_width = usual.taper_width;
  }
};

template <>
struct traits<oscil_sweep_options> {
  static constexpr stamp mark = stamp::sweep_options;
  static constexpr const char* starter = "oscil_default_sweep_options";

  static void set_defaults(oscil_sweep_options& o) { o.threads = sweep_options<double>().threads; }
};

template <class Options>
Options defaults() {
  Options o{};
  traits<Options>::set_defaults(o);
  return o;
}

/// The size of a pointer is none, so `sizeof` of the wrong thing cannot hide the caller's settings.
template <class Options>
bool is_possible_size(std::size_t size) {
  return size > sizeof(header) && size <= largest_options && size % alignof(Options) == 0;
}

template <class Options>
int start(Options* given, std::size_t size) {
  return guarded([&] {
    void* const bytes = &required("options", given);
    if (!is_possible_size<Options>(size))
      fail("size must be that of the struct of options, but is ", size);
    auto o = defaults<Options>();
    o.header = std::bit_cast<std::uint64_t>(
        header{traits<Options>::mark, static_cast<std::uint32_t>(size)});
    std::memset(bytes, 0, size);
    std::memcpy(bytes, &o, std::min(size, sizeof o));
    return OSCIL_CONVERGED;
  });
}

template <class Options>
Options completed(const Options* given) {
  auto o = defaults<Options>();
  if (given == nullptr) return o;
  const auto* const bytes = reinterpret_cast<const unsigned char*>(given);
  header first{};
  std::memcpy(&first, bytes, sizeof first);
  if (first.mark != traits<Options>::mark || !is_possible_size<Options>(first.size))
    fail("options must start from ", traits<Options>::starter, "(&options, sizeof options)");
  for (std::size_t i = sizeof o; i < first.size; ++i) {
    if (bytes[i] != 0)
      fail("options has a field at byte ", i, " that version ", OSCIL_VERSION_MAJOR, ".",
           OSCIL_VERSION_MINOR, " of the library does not know");
  }
  std::memcpy(&o, bytes, std::min<std::size_t>(first.size, sizeof o));
  return o;
}

}  // namespace

boundary::settings<double> settings_of(const oscil_options* given) {
  const oscil_options o = completed(given);
  return {.rel_tol = o.rel_tol,
          .abs_tol = o.abs_tol,
          .max_evaluations = o.max_evaluations,
          .breakpoints = array_of("breakpoints", o.breakpoints, o.breakpoint_count),
          .poles = array_of("poles", o.poles, o.pole_count),
          .min_evaluations = o.min_evaluations,
          .find_lines = o.find_lines != 0,
          .noise = o.noise,
          .reach = o.reach,
          .abel = o.abel != 0};
}

table_options<double> table_options_of(const oscil_table_options* given, std::size_t count) {
  const oscil_table_options o = completed(given);
  return {.degree = o.degree,
          .rel_tol = o.rel_tol,
          .abs_tol = o.abs_tol,
          .lower = static_cast<table_end>(o.lower),
          .upper = static_cast<table_end>(o.upper),
          .taper_width = o.taper_width,
          .axes = static_cast<table_axes>(o.axes),
          .sigmas = std::span(o.sigmas, o.sigmas != nullptr ? count : 0)};
}

oscil_sweep_options sweep_options_of(const oscil_sweep_options* given) { return completed(given); }

}  // namespace oscil::detail_c

using namespace oscil::detail_c;

int oscil_default_options(oscil_options* options, size_t size) { return start(options, size); }

int oscil_default_table_options(oscil_table_options* options, size_t size) {
  return start(options, size);
}

int oscil_default_sweep_options(oscil_sweep_options* options, size_t size) {
  return start(options, size);
}
