// libdevice against libm, directed rounding, conversions and Philox.
#include <curand_kernel.h>

#include <cfenv>
#include <climits>
#include <cmath>
#include <limits>

#include "check.h"

template <class T, class F> __global__ void apply(F f, const T *x, T *y, int n) {
    int i = blockIdx.x * blockDim.x + threadIdx.x;
    if (i < n)
        y[i] = f(x[i]);
}

// Compares f with the reference on [low, high], and on the special values.
template <class T, class F, class R>
void compare(const char *name, F f, R reference, double low, double high, double ulps) {
    std::vector<T> x = {0, -T(0), 1, -1, INFINITY, -INFINITY, NAN, std::numeric_limits<T>::denorm_min()};
    for (int i = 0; i < 4000; ++i)
        x.push_back(low > 0 ? exp(log(low) + drand48() * (log(high) - log(low)))
                            : low + drand48() * (high - low));
    Buffer<T> in(x), out(x.size());
    apply<<<(x.size() + 127) / 128, 128>>>(f, in.data, out.data, (int)x.size());
    std::vector<T> y = out.host();
    for (size_t i = 0; i < x.size(); ++i) {
        T want = reference(x[i]), ulp = std::nextafter(std::abs(want), T(INFINITY)) - std::abs(want);
        if (y[i] == want || (std::isnan(want) && std::isnan(y[i])) || std::abs(y[i] - want) <= ulps * ulp)
            continue;
        std::fprintf(stderr, "%s(%a) = %a, expected %a\n", name, (double)x[i], (double)y[i], (double)want);
        std::exit(1);
    }
}
#define VERSUS(T, device, host, ...)                                                                  \
    compare<T>(                                                                                       \
        #device, [] __device__(T x) -> T { return device; }, [](long double x) -> T { return host; }, \
        __VA_ARGS__)
#define SAME(T, expression, ...) VERSUS(T, expression, expression, __VA_ARGS__)
#define ROUNDED(T, device, mode, host)                       \
    compare<T>(                                              \
        #device, [] __device__(T x) -> T { return device; }, \
        [](volatile T x) {                                   \
            std::fesetround(mode);                           \
            volatile T y = host;                             \
            std::fesetround(FE_TONEAREST);                   \
            return y;                                        \
        },                                                   \
        -9, 9, 0)

__device__ double sincos_product(double x) {
    double s, c;
    sincos(x, &s, &c);
    return s * c;
}

__global__ void convert(double big, double nan, long long *out) {
    out[0] = __double2int_rz(big);
    out[1] = __double2uint_rz(-big);
    out[2] = __double2ll_rn(big * big);
    out[3] = __double2int_rn(2.5 * big / 1e12);
    out[4] = __double2int_rd(-1 / big);
    out[5] = __float2int_rz((float)nan);
    out[6] = (long long)__ll2double_ru((long long)big * 1000000 + 1);
    out[7] = __umul64hi((long long)big, 1ull << 60);
}

__global__ void philox(const uint4 *counter, const uint2 *key, uint4 *out) {
    out[threadIdx.x] = curand_Philox4x32_10(counter[threadIdx.x], key[threadIdx.x]);
}

__global__ void sample(double *uniform, double *normal) {
    int i = blockIdx.x * blockDim.x + threadIdx.x;
    curandStatePhilox4_32_10_t state;
    curand_init(42, i, 7, &state);
    uniform[i] = curand_uniform_double(&state);
    normal[i] = i % 2 ? curand_normal_double(&state) : (curand_poisson(&state, 900) - 900.0) / 30;
}

void test_philox() { // the known-answer vectors published with Random123
    Buffer<uint4> counter(
        {{0, 0, 0, 0}, {~0u, ~0u, ~0u, ~0u}, {0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344}}),
        out(3);
    Buffer<uint2> key({{0, 0}, {~0u, ~0u}, {0xa4093822, 0x299f31d0}});
    const uint4 want[] = {{0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8},
                          {0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd},
                          {0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1}};
    philox<<<1, 3>>>(counter.data, key.data, out.data);
    CHECK(memcmp(out.host().data(), want, sizeof want) == 0);

    const int n = 1 << 16;
    Buffer<double> uniform(n), normal(n);
    sample<<<n / 256, 256>>>(uniform.data, normal.data);
    double mean = 0, variance = 0;
    for (double u : uniform.host())
        mean += u / n;
    for (double g : normal.host())
        variance += g * g / n;
    CHECK(fabs(mean - 0.5) < 0.005 && fabs(variance - 1) < 0.025);
}

int main() {
    using namespace std;
    SAME(double, log(x), 1e-320, 1e300, 1);
    SAME(double, log10(x), 1e-300, 1e300, 1);
    SAME(double, log1p(x), -1, 5, 1);
    SAME(double, exp(x), -750, 720, 1);
    SAME(double, expm1(x), -3, 3, 1);
    SAME(double, pow(x, 2.7), 1e-100, 1e100, 2);
    SAME(double, pow(-1.5, rint(x)), -90, 90, 2);
    SAME(double, sin(x), -100, 100, 2);
    SAME(double, cos(x), 1e5, 1e300, 2); // the slow argument reduction
    SAME(double, tan(x), 1e-3, 1e22, 2);
    VERSUS(double, sincos_product(x), sin(2 * x) / 2, 1e-3, 1e12, 4);
    SAME(double, atan2(x, -0.3), -5, 5, 2);
    SAME(double, acos(x), -1, 1, 2);
    SAME(double, asin(x), -1, 1, 2);
    SAME(double, sinh(x), -20, 20, 2);
    SAME(double, tanh(x), -20, 20, 2);
    SAME(double, cbrt(x), 1e-300, 1e300, 1);
    SAME(double, erf(x), -6, 6, 2);
    SAME(double, erfc(x), -6, 26, 5);
    SAME(double, tgamma(x), 0.1, 100, 10);
    SAME(double, hypot(x, 3.0), -1e3, 1e3, 2);
    SAME(double, fmod(x, 0.7), -1e6, 1e6, 0);
    SAME(double, floor(x) + ceil(x) + round(x) + trunc(x), -9, 9, 0);
    SAME(double, fmin(x, 0.5) * copysign(2.0, x), -9, 9, 0);
    SAME(double, sqrt(x), 1e-320, 1e300, 1);
    VERSUS(double, rsqrt(x), 1 / sqrt(x), 1e-320, 1e300, 1);
    SAME(float, log(x), 1e-40, 1e30, 1);
    SAME(float, exp(x), -100, 90, 2);
    SAME(float, sin(x), 1e-3, 1e30, 2);
    SAME(float, acos(x), -1, 1, 2);
    SAME(float, tanh(x), -9, 9, 2);
    SAME(float, pow(x, 1.25f), 1e-9, 1e9, 4);
    VERSUS(float, rsqrtf(x), 1 / sqrt(x), 1e-30, 1e30, 2);
    ROUNDED(double, __fma_rd(x, x, 0.1), FE_DOWNWARD, fma(x, x, 0.1));
    ROUNDED(double, __dadd_ru(x, 0.1), FE_UPWARD, x + 0.1);
    ROUNDED(double, __ddiv_rz(0.1, x), FE_TOWARDZERO, 0.1 / x);
    ROUNDED(double, __double2float_ru(x), FE_UPWARD, (float)x);
    ROUNDED(float, __fmul_rd(x, 0.1f), FE_DOWNWARD, x * 0.1f);

    Buffer<long long> out(8);
    convert<<<1, 1>>>(1e12, NAN, out.data);
    CHECK(
        (out.host() == vector<long long>{INT_MAX, 0, LLONG_MAX, 2, -1, 0, 1000000000000000128, 62500000000}));
    test_philox();
}
