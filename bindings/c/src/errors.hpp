// Exceptions and statuses become codes, each with a message.
#pragma once

#include <stdexcept>

#include "common.hpp"

namespace oscil::detail_c {

/// Stands for whatever a callback threw, lest its std::invalid_argument pass for the library's.
struct callback_error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// In a handler: throws a callback_error for the exception of the callback that has this name.
[[noreturn]] void blame_callback(const char* name);

/// In a handler: sets the message, and gives the exception's code.
int code_of_exception();

/// The code of a result's status. Unless that is 0, it sets the message.
int code_of(status outcome, double error, double where = not_a_number);

/// The code that body() gives, or that of its exception. The engine would set aside the host's
/// traps by itself, but a check on a NaN argument can trap before that.
template <class Body>
int guarded(const Body& body) {
  return detail::in_default_environment([&]() -> int {
    try {
      return body();
    } catch (...) {
      return code_of_exception();
    }
  });
}

}  // namespace oscil::detail_c
