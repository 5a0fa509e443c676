#include "errors.hpp"

#include <array>
#include <cmath>
#include <cstdio>
#include <new>
#include <string>

#if defined(__GLIBCXX__)
#include <cxxabi.h>
#endif

namespace oscil::detail_c {
namespace {

/// Twice the library's longest message. The text of a callback's exception may be cut.
constexpr std::size_t message_room = 512;

/// An array, so that it can say that memory has run out.
thread_local std::array<char, message_room> message{};

int with_message(int code, const char* text) {
  std::snprintf(message.data(), message.size(), "%s", text);
  return code;
}

/// glibc ends a cancelled thread by unwinding it, and aborts the program if that is stopped.
#if defined(__GLIBCXX__)
using thread_exit = abi::__forced_unwind;
#else
struct thread_exit {};
#endif

constexpr bool same(status outcome, int code) { return static_cast<int>(outcome) == code; }

static_assert(same(status::converged, OSCIL_CONVERGED) &&
              same(status::limited_by_rounding, OSCIL_LIMITED_BY_ROUNDING) &&
              same(status::limited_by_resolution, OSCIL_LIMITED_BY_RESOLUTION) &&
              same(status::out_of_evaluations, OSCIL_OUT_OF_EVALUATIONS) &&
              same(status::divergent, OSCIL_DIVERGENT) && same(status::overflow, OSCIL_OVERFLOW) &&
              same(status::non_finite_amplitude, OSCIL_NON_FINITE_AMPLITUDE));

}  // namespace

void blame_callback(const char* name) {
  try {
    throw;
  } catch (const thread_exit&) {
    throw;
  } catch (const std::exception& e) {
    fail<callback_error>(name, " threw an exception: ", e.what());
  } catch (...) {
    fail<callback_error>(name, " threw an exception");
  }
}

int code_of_exception() {
  try {
    throw;
  } catch (const thread_exit&) {
    throw;
  } catch (const std::invalid_argument& e) {
    return with_message(OSCIL_INVALID_ARGUMENT, e.what());
  } catch (const std::bad_alloc&) {
    return with_message(OSCIL_OUT_OF_MEMORY, "oscil: out of memory");
  } catch (const std::length_error& e) {
    return with_message(OSCIL_OUT_OF_MEMORY, e.what());
  } catch (const std::exception& e) {
    return with_message(OSCIL_EXCEPTION, e.what());
  } catch (...) {
    return with_message(OSCIL_EXCEPTION, "oscil: an exception of unknown type");
  }
}

int code_of(status outcome, double error, double where) {
  const int code = static_cast<int>(outcome);
  if (code == OSCIL_CONVERGED) return code;
  const char* const words = oscil_to_string(code);
  if (std::isnan(where)) {
    std::snprintf(message.data(), message.size(), "oscil: %s, with an error of %.2g", words, error);
  } else {
    std::snprintf(message.data(), message.size(), "oscil: %s at x = %.15g", words, where);
  }
  return code;
}

}  // namespace oscil::detail_c

const char* oscil_message() { return oscil::detail_c::message.data(); }

const char* oscil_to_string(int status) {
  constexpr std::array words{"exception",           "out of memory",       "invalid argument",
                             "converged",           "limited by rounding", "limited by resolution",
                             "out of evaluations",  "divergent",           "overflow",
                             "non-finite amplitude"};
  if (status < OSCIL_EXCEPTION || status > OSCIL_NON_FINITE_AMPLITUDE) return "unknown status";
  return words[static_cast<std::size_t>(status - OSCIL_EXCEPTION)];
}

int oscil_version() { return OSCIL_VERSION; }
