// More constant memory than a device has. With only PTX embedded, this shows at run time.
#include "check.h"

__constant__ double table[8193];
__global__ void look_up(double *x, int i) { *x = table[i]; }

int main() {
    look_up<<<1, 1>>>(nullptr, 0);
    CHECK(cudaGetLastError() == cudaErrorInvalidPtx);
}
