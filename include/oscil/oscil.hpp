// oscil: integrals and derivatives of f(x) g(omega x + delta), at a cost independent of omega.
#pragma once

#include <oscil/hyp0f1.hpp>
#include <oscil/options.hpp>
#include <oscil/result.hpp>
#include <oscil/simpson.hpp>
#include <oscil/version.hpp>
#include <oscil/weight.hpp>
