// What it takes to run the engine inside an interpreter without disturbing either.
#pragma once

#include <nanobind/nanobind.h>

#include <cfenv>
#include <chrono>
#include <thread>

namespace oscil_python {

namespace nb = nanobind;

/// Gives call(), a function of Python's C API that may wait for the GIL. It must not throw.
///
/// Before 3.14, an interpreter that is shutting down ends a daemon thread there by unwinding its
/// stack, which aborts the process at the first C++ handler. Such a thread waits for the exit here.
inline auto in_interpreter(const auto& call) {
  struct guard {
    bool returned = false;
    ~guard() {
      while (!returned) std::this_thread::sleep_for(std::chrono::hours(1));
    }
  } unwinding;
  auto answer = call();
  unwinding.returned = true;
  return answer;
}

/// f(argument), or a null object with Python's error set.
inline nb::object try_call(nb::handle f, nb::handle argument) {
  return nb::steal(in_interpreter([&] { return PyObject_CallOneArg(f.ptr(), argument.ptr()); }));
}

/// Lets Ctrl-C through where no Python code runs.
inline void check_signals() {
  if (in_interpreter(PyErr_CheckSignals) != 0) throw nb::python_error();
}

/// Other threads may run while this lasts.
class released_gil {
 public:
  released_gil() : state_(PyEval_SaveThread()) {}
  released_gil(const released_gil&) = delete;
  released_gil& operator=(const released_gil&) = delete;
  ~released_gil() { take(); }

  /// Calls body() with the GIL.
  void interrupt(const auto& body) {
    take();
    struct guard {
      ~guard() { PyEval_SaveThread(); }
    } const release;
    body();
  }

 private:
  void take() {
    in_interpreter([this] {
      PyEval_RestoreThread(state_);
      return true;
    });
  }

  PyThreadState* state_;
};

inline auto without_gil(const auto& body) {
  const released_gil others_run;
  return body();
}

/// Lasts as long as a call from Python. It takes back the floating-point flags that the call has
/// raised, of which a NumPy loop around it would warn, and stops a runaway recursion through f.
class call_scope {
 public:
  call_scope() : flags_(std::fetestexcept(FE_ALL_EXCEPT)) {
    if (depth_ == deepest) {
      PyErr_Format(PyExc_RecursionError, "oscil: calls are nested more than %d deep", deepest);
      throw nb::python_error();
    }
    ++depth_;
  }
  call_scope(const call_scope&) = delete;
  call_scope& operator=(const call_scope&) = delete;
  ~call_scope() {
    --depth_;
    const int raised = std::fetestexcept(FE_ALL_EXCEPT & ~FE_INEXACT) & ~flags_;
    if (raised != 0) std::feclearexcept(raised);
  }

 private:
  /// A call takes up to 64 kB of stack, so Python's own limit would come too late. No integral
  /// that is nested this deeply could ever finish.
  static constexpr int deepest = 24;
  static inline thread_local int depth_ = 0;

  int flags_;
};

using scoped = nb::call_guard<call_scope>;

}  // namespace oscil_python
