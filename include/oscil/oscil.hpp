// oscil: integrals and derivatives of f(x) g(omega x + delta), at a cost that omega hardly moves.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <oscil/array_view.hpp>
#include <oscil/differentiate.hpp>
#include <oscil/error_terms.hpp>
#include <oscil/hyp0f1.hpp>
#include <oscil/integrate.hpp>
#include <oscil/leibniz.hpp>
#include <oscil/options.hpp>
#include <oscil/phase.hpp>
#include <oscil/plan.hpp>
#include <oscil/result.hpp>
#include <oscil/sampled.hpp>
#include <oscil/simpson.hpp>
#include <oscil/transform.hpp>
#include <oscil/version.hpp>
#include <oscil/weight.hpp>
