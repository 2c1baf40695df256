/* `real` as a vector of DIPOLAR_LANES doubles. Include real.h instead. */
#ifndef DIPOLAR_KERNELS_BASE_MATH_REAL_LANES_H
#define DIPOLAR_KERNELS_BASE_MATH_REAL_LANES_H

#include <sleef.h>

#if DIPOLAR_LANES == 8
#include <immintrin.h>
#define INTRINSIC(name) _mm512_##name##_pd
#define SLEEF(name, ulps) Sleef_##name##d8_##ulps##avx512f
#elif DIPOLAR_LANES == 4
#include <immintrin.h>
#define INTRINSIC(name) _mm256_##name##_pd
#define SLEEF(name, ulps) Sleef_##name##d4_##ulps##avx2
#elif defined(__SSE2__)
#include <emmintrin.h>
#define INTRINSIC(name) _mm_##name##_pd
#define SLEEF(name, ulps) Sleef_##name##d2_##ulps##sse2
#elif defined(__aarch64__)
#include <arm_neon.h>
#define INTRINSIC(name) v##name##q_f64
#define SLEEF(name, ulps) Sleef_##name##d2_##ulps##advsimd
#else
#error "Dipolar runs on x86-64 and AArch64."
#endif

enum { LANES = DIPOLAR_LANES };
#define REAL_EPSILON 2.2204460492503131e-16

typedef double uniform;
typedef double real __attribute__((vector_size(8 * DIPOLAR_LANES)));
typedef double unaligned_real __attribute__((vector_size(8 * DIPOLAR_LANES), aligned(8)));
typedef int64_t real_bits __attribute__((vector_size(8 * DIPOLAR_LANES)));

/* Subtracting a vector of zeros copies x to all lanes. Unlike adding one it keeps -0, and so is free. */
KERNEL real splat(uniform x) { return x - (real){0}; }
KERNEL real load_lanes(const double *from) { return *(const unaligned_real *)from; }
KERNEL void store_lanes(double *to, real x) { *(unaligned_real *)to = x; }

KERNEL void store_bytes(uint8_t *to, real x) {
#if DIPOLAR_LANES == 8
    _mm_storel_epi64((__m128i *)to, _mm256_cvtepi32_epi8(_mm512_cvttpd_epi32(x)));
#else
    for (int lane = 0; lane < LANES; lane++)
        to[lane] = (uint8_t)x[lane];
#endif
}

#if DIPOLAR_LANES == 8
typedef __mmask8 mask;

KERNEL mask less(real a, real b) { return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ); }
KERNEL mask less_equal(real a, real b) { return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ); }
KERNEL mask mask_not(mask m) { return (mask)~m; }
KERNEL bool any(mask m) { return m != 0; }
KERNEL real choose(mask m, real if_set, real otherwise) { return _mm512_mask_blend_pd(m, otherwise, if_set); }

/* With error = 1 - x estimate, 1 / x = estimate (1 + error) (1 + error^2) (1 + error^4) ... Two factors bring
 * the 14-bit estimate to within an ulp, at a quarter of the cost of a division. The reciprocal of 0 or
 * infinity is NaN. */
KERNEL real reciprocal(real x) {
    const real estimate = _mm512_rcp14_pd(x), error = _mm512_fnmadd_pd(x, estimate, splat(1));
    const real better = _mm512_fmadd_pd(estimate, error, estimate);
    return _mm512_fmadd_pd(better, error * error, better);
}

/* A Goldschmidt and a Newton step refine the 14-bit estimate. The tiny offset makes the root of 0 be 0. */
KERNEL real real_sqrt(real x) {
    const real estimate = _mm512_rsqrt14_pd(x + 1e-300);
    real root = x * estimate, half_inverse = 0.5 * estimate;
    const real error = _mm512_fnmadd_pd(root, half_inverse, splat(0.5));
    root = _mm512_fmadd_pd(root, error, root);
    half_inverse = _mm512_fmadd_pd(half_inverse, error, half_inverse);
    return _mm512_fmadd_pd(_mm512_fnmadd_pd(root, root, x), half_inverse, root);
}

/* x must be positive. 1 / sqrt(x) = estimate (1 - error)^(-1/2), whose series is taken to the third order. */
KERNEL real root_and_inverse(real x, real *inverse) {
    const real estimate = _mm512_rsqrt14_pd(x), error = _mm512_fnmadd_pd(x * estimate, estimate, splat(1));
    *inverse = estimate + estimate * error * (0.5 + error * (0.375 + error * 0.3125));
    return x * *inverse;
}
#else
typedef real_bits mask;

KERNEL mask less(real a, real b) { return a < b; }
KERNEL mask less_equal(real a, real b) { return a <= b; }
KERNEL mask mask_not(mask m) { return ~m; }

KERNEL bool any(mask m) {
    int64_t bits = 0;
    for (int lane = 0; lane < LANES; lane++)
        bits |= m[lane];
    return bits != 0;
}

KERNEL real choose(mask m, real if_set, real otherwise) {
    return (real)((m & (real_bits)if_set) | (~m & (real_bits)otherwise));
}

KERNEL real reciprocal(real x) { return 1 / x; }
KERNEL real real_sqrt(real x) { return INTRINSIC(sqrt)(x); }

KERNEL real root_and_inverse(real x, real *inverse) {
    *inverse = reciprocal(real_sqrt(x));
    return real_sqrt(x);
}
#endif

KERNEL real real_abs(real x) { return (real)((real_bits)x & INT64_MAX); }
KERNEL real real_min(real a, real b) { return INTRINSIC(min)(a, b); }
KERNEL real real_max(real a, real b) { return INTRINSIC(max)(a, b); }
KERNEL real real_log(real x) { return SLEEF(log, u35)(x); }
KERNEL real real_exp(real x) { return SLEEF(exp, u10)(x); }
KERNEL real real_atan2(real y, real x) { return SLEEF(atan2, u35)(y, x); }

/* sin(pi x) and cos(pi x) */
KERNEL void real_sincospi(real x, real *sine, real *cosine) {
    const __typeof__(SLEEF(sincospi, u35)(x)) both = SLEEF(sincospi, u35)(x);
    *sine = both.x;
    *cosine = both.y;
}

#endif
