// Calls, memory spaces, atomics, barriers and warp operations.
#include <cooperative_groups.h>
#include <cooperative_groups/reduce.h>

#include <cmath>
#include <cstring>

#include "check.h"

struct Table {
    char tag;
    double values[5];
    short scale;
};
struct Pair {
    double x;
    int n;
};

__constant__ double coefficients[4];
__device__ int counter = 5;
__device__ double initialised[3] = {1.5, -2.5};
__device__ double *indirect = initialised + 1;

__device__ __noinline__ Pair combine(Pair a, const double *anywhere, signed char c) {
    return {a.x + *anywhere, a.n + c};
}
__device__ __noinline__ int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
__device__ double twice(double x) { return 2 * x; }
__device__ double negated(double x) { return -x; }
__device__ double (*operations[2])(double) = {twice, negated};

__global__ void spaces(const __grid_constant__ Table table, Table copy, double *out) {
    __shared__ double fixed[32];
    extern __shared__ double dynamic[];
    int t = threadIdx.x;
    double local[8];
    for (int i = 0; i < 8; ++i)
        local[i] = i * t;
    fixed[t] = t, dynamic[t] = 100 * t;
    __syncthreads();
    const double *sources[] = {&fixed[31 - t],       &dynamic[31 - t],     &local[t % 8],
                               &table.values[t % 5], &coefficients[t % 4], indirect};
    Pair p = {copy.values[t % 5], table.scale};
    for (const double *source : sources)
        p = combine(p, source, -1);
    out[t] = operations[t % 2](p.x) + p.n + fibonacci(t % 7);
    atomicAdd(&counter, 1);
}

void test_spaces() {
    const double c[4] = {0.25, 0.5, 0.75, 1};
    const int fib[] = {0, 1, 1, 2, 3, 5, 8};
    Table table = {'t', {10, 20, 30, 40, 50}, -3};
    Buffer<double> out(32);
    OK(cudaMemcpyToSymbol(coefficients, c, sizeof c));
    spaces<<<1, 32, 32 * sizeof(double)>>>(table, table, out.data);
    for (int t = 0; t < 32; ++t) {
        double x = 101 * (31 - t) + t % 8 * t + 2 * table.values[t % 5] + c[t % 4] - 2.5;
        CHECK(out.host()[t] == (t % 2 ? -x : 2 * x) - 9 + fib[t % 7]);
    }
    int count;
    OK(cudaMemcpyFromSymbol(&count, counter, sizeof count));
    CHECK(count == 37);
}

__host__ __device__ __noinline__ long long mix(unsigned a, long long b) {
    int s = (int)a;
    switch (a % 13) {
    case 0:
        return b / (s | 1);
    case 1:
        return b % (s | 1);
    case 2:
        return (unsigned long long)b / (a | 1);
    case 3:
        return s >> (b & 31);
    case 4:
        return (a << 7) | (a >> 25);
    case 5:
        return (short)a * (signed char)b;
    case 6:
        return (long long)s * s - b / 7;
    case 7:
        return (a >> 5 & 0x3ff) + (s << 9 >> 20);
    case 8:
        return (long long)((__int128)b * b >> 61);
    case 9:
        return (long long)(((unsigned __int128)b << 40 | a) / (a | 1));
    case 10:
        return llabs(b) > a ? min(s, 3) : max(a, 3u);
    case 11:
        return (unsigned char)(a / 3) + (unsigned short)b % 10;
    default:
        return (long long)((double)b * 0.25) + (int)((float)s / 4);
    }
}

__global__ void integers(const longlong2 *in, long long *out) {
    int i = (blockIdx.y * gridDim.x + blockIdx.x) * 64 + (threadIdx.z * 4 + threadIdx.y) * 4 + threadIdx.x;
    longlong2 v = __ldg(in + i);
    out[i] = mix(v.x, v.y);
}

void test_integers() {
    std::vector<longlong2> x(64 * 12);
    for (auto &v : x)
        v = {mrand48(), mrand48() * lrand48()};
    Buffer<longlong2> in(x);
    Buffer<long long> out(x.size());
    integers<<<dim3(4, 3), dim3(4, 4, 4)>>>(in.data, out.data);
    std::vector<long long> y = out.host();
    for (size_t i = 0; i < x.size(); ++i)
        CHECK(y[i] == mix(x[i].x, x[i].y));
}

struct Totals {
    double sum;
    unsigned long long swapped;
    float single;
    int low, high;
    unsigned bits, wrapped;
};

__global__ void atomics(Totals *totals) {
    int i = blockIdx.x * blockDim.x + threadIdx.x;
    atomicAdd(&totals->sum, 0.5 * i);
    atomicAdd(&totals->single, 1.0f);
    atomicMin(&totals->low, -i);
    atomicMax(&totals->high, i);
    atomicOr(&totals->bits, 1u << i % 20);
    atomicInc(&totals->wrapped, 6);
    for (unsigned long long seen = 0, expected = 1; seen != expected;)
        expected = seen, seen = atomicCAS(&totals->swapped, expected, expected + 2);
}

__device__ int jump_table(unsigned index) {
    int value;
    asm("{ table: .branchtargets zero, one, two; brx.idx %1, table;"
        "zero: mov.s32 %0, 10; bra end; one: mov.s32 %0, 11; bra end; two: mov.s32 %0, 12; end: }"
        : "=r"(value)
        : "r"(index));
    return value;
}

#define EXPECT(condition) (void)((condition) || atomicMax(failed_line, __LINE__))
__global__ void collectives(int *failed_line) {
    namespace cg = cooperative_groups;
    __shared__ volatile int flag;
    const unsigned all = ~0u;
    int t = threadIdx.x, lane = t % 32;
    EXPECT(__shfl_sync(all, 0.5 * t, 3) == 0.5 * (t - lane + 3));
    EXPECT(__shfl_up_sync(all, t, 2, 8) == (lane % 8 < 2 ? t : t - 2));
    EXPECT(__shfl_down_sync(all, t, 5) == (lane > 26 ? t : t + 5));
    EXPECT(__shfl_xor_sync(all, t, 9) == (t ^ 9));
    EXPECT(__ballot_sync(all, lane % 2) == 0xaaaaaaaa);
    EXPECT(__any_sync(all, lane == 7) && !__all_sync(all, lane));
    EXPECT(__match_any_sync(all, lane / 4) == 0xfu << lane / 4 * 4);
    EXPECT(cg::reduce(cg::tiled_partition<16>(cg::this_thread_block()), -lane, cg::plus<int>()) ==
           (lane < 16 ? -120 : -376));
    if (lane < 10)
        EXPECT(__activemask() == 0x3ff && __shfl_sync(0x3ff, lane, 9) == 9);
    if (lane % 3 == 0)
        EXPECT(cg::coalesced_threads().shfl(lane, 2) == 6);
    __syncwarp();
    EXPECT(__activemask() == all);
    EXPECT(__popc(t) + __clz(t + 1) + __ffs(8) == __popcll(t) + __clzll(t + 1) - 28 &&
           __brev(__brev(t)) == t);
    EXPECT(__byte_perm(0x33221100, 0x77665544 + t, 0x4321) == 0x44332211u + (t << 24));
    EXPECT(jump_table(t % 3) == 10 + t % 3 && jump_table(lane / 16) == 10 + lane / 16);
    int same;
    EXPECT(__match_all_sync(all, t / 32, &same) == all && same && !__match_all_sync(all, lane, &same) &&
           !same);
    if (t == 0)
        flag = 0;
    EXPECT(__syncthreads_count(t % 3 == 0) == 32 && __syncthreads_or(t == 95) && !__syncthreads_and(t));
    if (t == 95)
        flag = 1;
    while (!flag) { // waits for a thread of another warp
    }
    if (t >= 40)
        return;
    EXPECT(__syncthreads_count(1) == 40); // threads that have left do not hold up a barrier
    if (t == 0 && blockIdx.x == 1)
        printf("printf %d %s %.2f %lld\n", -t - 1, "from the device", 2.5, 1ll << 40);
}

int main() {
    test_spaces();
    test_integers();
    Buffer<Totals> totals(std::vector<Totals>(1));
    atomics<<<10, 100>>>(totals.data);
    Totals t = totals.host()[0];
    CHECK(t.sum == 249750 && t.single == 1000 && t.low == -999 && t.high == 999);
    CHECK(t.bits == 0xfffff && t.wrapped == 1000 % 7 && t.swapped == 2000);
    Buffer<int> failed_line(std::vector<int>(1));
    collectives<<<2, 96>>>(failed_line.data);
    if (int line = failed_line.host()[0])
        return std::fprintf(stderr, "%s:%d: failed\n", __FILE__, line), 1;
}
