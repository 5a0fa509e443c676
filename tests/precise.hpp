// The multiprecision types of the tests: one under test, and one for reference values.
#pragma once

#include <boost/multiprecision/cpp_bin_float.hpp>

using float50 = boost::multiprecision::cpp_bin_float_50;
using float100 = boost::multiprecision::cpp_bin_float_100;
