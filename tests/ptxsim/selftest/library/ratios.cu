// A shared library with a kernel whose operations are easy to count.
#include <thrust/device_vector.h>
#include <thrust/reduce.h>

__global__ void ratios(double *x, int n) {
    int i = blockIdx.x * blockDim.x + threadIdx.x;
    if (i < n)
        x[i] = sqrt(fma(x[i], x[i], 16.0)) / x[i];
}

// The sum of sqrt(x * x + 16) / x.
extern "C" double sum_of_ratios(const double *x, int n) {
    thrust::device_vector<double> values(x, x + n);
    ratios<<<(n + 255) / 256, 256>>>(values.data().get(), n);
    return thrust::reduce(values.begin(), values.end());
}
