/* Uniform random numbers from Philox4x32-10: cuRAND's on the device, Random123's on the CPU, the same bits.
 */
#ifndef DIPOLAR_KERNELS_PHILOX_H
#define DIPOLAR_KERNELS_PHILOX_H

#include "kernels/math/real.h"

#ifdef __CUDACC__
#include <curand_kernel.h>
#else
#include <Random123/philox.h>
#endif

/* The key is the seed; the counter is (draw, part, event). */
typedef struct random_stream {
    uint64_t seed;
    uint64_t event; /* of the first lane */
    uint32_t part;  /* tells apart the uses of one seed */
    uint32_t draw;
} random_stream;

/* 52 bits, strictly inside (0, 1). */
KERNEL double to_unit_interval(uint32_t low, uint32_t high) {
    const int64_t bits = (int64_t)(((uint64_t)high << 32 | low) >> 12);
    return ((double)bits + 0.5) * 0x1p-52;
}

KERNEL void draw_two(random_stream *stream, real *first, real *second) {
    const uint32_t seed_low = (uint32_t)stream->seed, seed_high = (uint32_t)(stream->seed >> 32);
    double numbers[2][LANES];
    for (int lane = 0; lane < LANES; lane++) {
        const uint64_t number = stream->event + (uint64_t)lane;
#ifdef __CUDACC__
        const uint4 counter = {stream->draw, stream->part, (uint32_t)number, (uint32_t)(number >> 32)};
        const uint4 block = curand_Philox4x32_10(counter, make_uint2(seed_low, seed_high));
        const uint32_t words[4] = {block.x, block.y, block.z, block.w};
#else
        const philox4x32_ctr_t counter = {
            {stream->draw, stream->part, (uint32_t)number, (uint32_t)(number >> 32)}};
        const philox4x32_key_t key = {{seed_low, seed_high}};
        const philox4x32_ctr_t block = philox4x32_R(10, counter, key);
        const uint32_t *words = block.v;
#endif
        numbers[0][lane] = to_unit_interval(words[0], words[1]);
        numbers[1][lane] = to_unit_interval(words[2], words[3]);
    }
    stream->draw++;
    *first = load_lanes(numbers[0]);
    *second = load_lanes(numbers[1]);
}

#endif
