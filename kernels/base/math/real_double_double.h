/* `real` as a double-double, in which a device rescues events. The operators make this C++. It has the
 * functions that dipoles, amplitudes and operators use. Include real.h instead. */
#ifndef DIPOLAR_KERNELS_BASE_MATH_REAL_DOUBLE_DOUBLE_H
#define DIPOLAR_KERNELS_BASE_MATH_REAL_DOUBLE_DOUBLE_H

#include "kernels/base/math/double_double.h"

#define REAL_EPSILON 4.9303806576313238e-32
#define REAL_FUNCTION(name) dd_##name

namespace {

struct real : precise {
    real() = default;
    __device__ real(double x) : precise{x, 0} {}
    __device__ real(precise x) : precise(x) {}
    __device__ explicit operator double() const { return high; }
};

__device__ real operator-(real a) { return dd_negate(a); }
__device__ real operator+(real a, real b) { return dd_add(a, b); }
__device__ real operator-(real a, real b) { return dd_add(a, dd_negate(b)); }
__device__ real operator*(real a, real b) { return dd_multiply(a, b); }
__device__ real operator/(real a, real b) { return dd_divide(a, b); }
__device__ real &operator+=(real &a, real b) { return a = a + b; }
__device__ real &operator-=(real &a, real b) { return a = a - b; }
__device__ real &operator*=(real &a, real b) { return a = a * b; }

__device__ bool operator==(real a, real b) { return (a.high == b.high) & (a.low == b.low); }
__device__ bool operator!=(real a, real b) { return !(a == b); }
__device__ bool operator<(real a, real b) {
    return (a.high < b.high) | ((a.high == b.high) & (a.low < b.low));
}
__device__ bool operator<=(real a, real b) { return (a < b) | (a == b); }
__device__ bool operator>(real a, real b) { return b < a; }

} // namespace

#endif
