// Thrust and CUB against the standard library.
#include <thrust/copy.h>
#include <thrust/count.h>
#include <thrust/device_vector.h>
#include <thrust/extrema.h>
#include <thrust/gather.h>
#include <thrust/reduce.h>
#include <thrust/scan.h>
#include <thrust/sequence.h>
#include <thrust/sort.h>
#include <thrust/transform.h>
#include <thrust/transform_reduce.h>

#include <algorithm>
#include <cub/block/block_reduce.cuh>
#include <cub/device/device_segmented_reduce.cuh>
#include <map>
#include <numeric>

#include "check.h"

using std::vector;
using thrust::device_vector;

struct Square {
    __host__ __device__ double operator()(double x) const { return x * x; }
};
struct Positive {
    __host__ __device__ bool operator()(double x) const { return x > 0; }
};
struct ByLastDigits { // a custom order selects merge sort instead of radix sort
    __host__ __device__ bool operator()(int a, int b) const { return a % 100 < b % 100; }
};

template <class T> vector<T> host(const device_vector<T> &from) {
    vector<T> to(from.size());
    thrust::copy(from.begin(), from.end(), to.begin());
    return to;
}

__global__ void block_sums(const double *x, double *sums) {
    using Reduce = cub::BlockReduce<double, 256>;
    __shared__ Reduce::TempStorage storage;
    double sum = Reduce(storage).Sum(x[blockIdx.x * 256 + threadIdx.x]);
    if (threadIdx.x == 0)
        sums[blockIdx.x] = sum;
}

void test_sorts(const vector<int> &keys, const vector<double> &x) {
    std::multimap<int, double> ordered;
    std::map<int, double> totals;
    for (size_t i = 0; i < x.size(); ++i)
        ordered.emplace(keys[i], x[i]), totals[keys[i]] += x[i];

    device_vector<int> k(keys), unique(x.size());
    device_vector<double> v(x), sums(x.size());
    thrust::sort_by_key(k.begin(), k.end(), v.begin());
    auto matches = [](const auto &want, vector<int> a, vector<double> b) {
        size_t i = 0;
        for (auto [key, value] : want)
            CHECK(a[i] == key && b[i++] == value);
    };
    matches(ordered, host(k), host(v));
    auto end = thrust::reduce_by_key(k.begin(), k.end(), v.begin(), unique.begin(), sums.begin());
    CHECK(size_t(end.first - unique.begin()) == totals.size());
    matches(totals, host(unique), host(sums));

    vector<double> sorted = x;
    std::sort(sorted.begin(), sorted.end());
    v = x;
    thrust::sort(v.begin(), v.end());
    CHECK(host(v) == sorted);

    vector<int> merged = keys;
    std::stable_sort(merged.begin(), merged.end(), ByLastDigits());
    k = keys;
    thrust::stable_sort(k.begin(), k.end(), ByLastDigits());
    CHECK(host(k) == merged);
}

void test_segments(const vector<double> &x, const double *in) {
    vector<int> offsets = {0, 0, 1, 300, 5000, (int)x.size()};
    Buffer<int> bounds(offsets);
    Buffer<double> sums(5), blocks(x.size() / 256);
    size_t bytes = 0;
    OK(cub::DeviceSegmentedReduce::Sum(nullptr, bytes, in, sums.data, 5, bounds.data, bounds.data + 1));
    Buffer<char> scratch(bytes);
    OK(cub::DeviceSegmentedReduce::Sum(scratch.data, bytes, in, sums.data, 5, bounds.data, bounds.data + 1));
    auto sum = [&](int from, int to) { return std::accumulate(x.begin() + from, x.begin() + to, 0.0); };
    for (int i = 0; i < 5; ++i)
        CHECK(sums.host()[i] == sum(offsets[i], offsets[i + 1]));
    block_sums<<<blocks.size, 256>>>(in, blocks.data);
    for (size_t i = 0; i < blocks.size; ++i)
        CHECK(blocks.host()[i] == sum(256 * i, 256 * i + 256));
}

void test(int n) {
    vector<double> x(n), want(n); // small integers: every order of summation is exact
    vector<int> keys(n);
    for (int i = 0; i < n; ++i)
        x[i] = lrand48() % 2001 - 1000, keys[i] = lrand48() % 5000 * 40009;
    device_vector<double> in(x), out(n);

    cudaStream_t stream;
    OK(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking));
    CHECK(thrust::reduce(thrust::cuda::par.on(stream), in.begin(), in.end()) ==
          std::reduce(x.begin(), x.end()));
    OK(cudaStreamDestroy(stream));
    CHECK(thrust::transform_reduce(in.begin(), in.end(), Square(), 0.0, cuda::std::plus<>()) ==
          std::inner_product(x.begin(), x.end(), x.begin(), 0.0));
    CHECK(thrust::count_if(in.begin(), in.end(), Positive()) ==
          std::count_if(x.begin(), x.end(), Positive()));

    thrust::inclusive_scan(in.begin(), in.end(), out.begin());
    std::inclusive_scan(x.begin(), x.end(), want.begin());
    CHECK(host(out) == want);
    thrust::exclusive_scan(in.begin(), in.end(), out.begin(), 5.0);
    std::exclusive_scan(x.begin(), x.end(), want.begin(), 5.0);
    CHECK(host(out) == want);

    thrust::transform(in.begin(), in.end(), out.begin(), Square());
    std::transform(x.begin(), x.end(), want.begin(), Square());
    CHECK(host(out) == want);
    CHECK(thrust::max_element(in.begin(), in.end()) - in.begin() ==
          std::max_element(x.begin(), x.end()) - x.begin());
    device_vector<int> order(n);
    thrust::sequence(order.begin(), order.end(), n - 1, -1);
    thrust::gather(order.begin(), order.end(), in.begin(), out.begin());
    CHECK(host(out) == vector<double>(x.rbegin(), x.rend()));

    out.erase(thrust::copy_if(in.begin(), in.end(), out.begin(), Positive()), out.end());
    want.erase(std::copy_if(x.begin(), x.end(), want.begin(), Positive()), want.end());
    CHECK(host(out) == want);

    test_sorts(keys, x);
    if (n > 5000)
        test_segments(x, in.data().get());
}

int main() {
    test(100003);
    test(77); // takes the single-tile kernels
}
