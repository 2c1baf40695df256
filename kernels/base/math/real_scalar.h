/* `real` as one number: a double, a double-double or binary128. Include real.h instead. */
#ifndef DIPOLAR_KERNELS_BASE_MATH_REAL_SCALAR_H
#define DIPOLAR_KERNELS_BASE_MATH_REAL_SCALAR_H

#if defined(DIPOLAR_DOUBLE_DOUBLE)
#include "kernels/base/math/real_double_double.h"
#elif defined(DIPOLAR_BINARY128)
typedef quad real;
#define REAL_EPSILON 1.9259299443872359e-34
#define REAL_FUNCTION(name) quad_##name
#else
typedef double real;
#define REAL_EPSILON 2.2204460492503131e-16
#define REAL_FUNCTION(name) name
#endif

typedef real uniform;
typedef int mask;
enum { LANES = 1 };

KERNEL real splat(uniform x) { return x; }
KERNEL real load_lanes(const double *from) { return *from; }
KERNEL void store_lanes(double *to, real x) { *to = (double)x; }
KERNEL void store_bytes(uint8_t *to, real x) { *to = (uint8_t)(double)x; }

KERNEL mask less(real a, real b) { return a < b; }
KERNEL mask less_equal(real a, real b) { return a <= b; }
KERNEL mask mask_not(mask m) { return !m; }
KERNEL bool any(mask m) { return m != 0; }
KERNEL real choose(mask m, real if_set, real otherwise) { return m ? if_set : otherwise; }

#if defined(__CUDACC__) && !defined(DIPOLAR_DOUBLE_DOUBLE)
KERNEL real real_abs(real x) { return fabs(x); } /* The device takes it as part of an operand, for free. */
#else
KERNEL real real_abs(real x) { return x < 0 ? -x : x; }
#endif
KERNEL real real_min(real a, real b) { return a < b ? a : b; }
KERNEL real real_max(real a, real b) { return a > b ? a : b; }
KERNEL real reciprocal(real x) { return 1 / x; }
KERNEL real real_sqrt(real x) { return REAL_FUNCTION(sqrt)(x); }

/* Hides a constant from the compiler, which might otherwise evaluate its logarithm with the host's library.
 * The last bits would then differ from those of the general kernels. */
KERNEL real at_run_time(real x) {
#ifdef DIPOLAR_SPECIALISED
    asm("" : "+d"(x));
#endif
    return x;
}

KERNEL real real_log(real x) { return REAL_FUNCTION(log)(at_run_time(x)); }
KERNEL real real_atan2(real y, real x) { return REAL_FUNCTION(atan2)(y, at_run_time(x)); }

KERNEL real root_and_inverse(real x, real *inverse) {
    const real root = real_sqrt(x);
    *inverse = 1 / root;
    return root;
}

/* Only sampling needs these two, and no rescue samples. */
#ifndef DIPOLAR_DOUBLE_DOUBLE
KERNEL real real_exp(real x) { return REAL_FUNCTION(exp)(at_run_time(x)); }

/* sin(pi x) and cos(pi x) */
KERNEL void real_sincospi(real x, real *sine, real *cosine) {
#ifdef __CUDACC__
    sincospi(x, sine, cosine);
#else
    *sine = REAL_FUNCTION(sin)((real)QUAD_PI * x);
    *cosine = REAL_FUNCTION(cos)((real)QUAD_PI * x);
#endif
}
#endif

#endif
