/* The binary128 type and its library functions. */
#ifndef DIPOLAR_KERNELS_BASE_MATH_QUAD_H
#define DIPOLAR_KERNELS_BASE_MATH_QUAD_H

#include <float.h>
#include <math.h>

#if LDBL_MANT_DIG == 113
typedef long double quad;
#define QUAD(literal) literal##L
#define QUAD_FUNCTION(name) name##l
#else
__extension__ typedef __float128 quad;
#define QUAD(literal) (__extension__ literal##Q)
#define QUAD_FUNCTION(name) name##f128
/* glibc has these whatever the compiler, but declares them for GCC alone. */
quad sqrtf128(quad x);
quad logf128(quad x);
quad log1pf128(quad x);
quad expf128(quad x);
quad sinf128(quad x);
quad cosf128(quad x);
quad atan2f128(quad y, quad x);
#endif

#define QUAD_PI QUAD(3.14159265358979323846264338327950288)

static inline quad quad_abs(quad x) { return x < 0 ? -x : x; }
static inline quad quad_sqrt(quad x) { return QUAD_FUNCTION(sqrt)(x); }
static inline quad quad_log(quad x) { return QUAD_FUNCTION(log)(x); }
static inline quad quad_log1p(quad x) { return QUAD_FUNCTION(log1p)(x); }
static inline quad quad_exp(quad x) { return QUAD_FUNCTION(exp)(x); }
static inline quad quad_sin(quad x) { return QUAD_FUNCTION(sin)(x); }
static inline quad quad_cos(quad x) { return QUAD_FUNCTION(cos)(x); }
static inline quad quad_atan2(quad y, quad x) { return QUAD_FUNCTION(atan2)(y, x); }

#endif
