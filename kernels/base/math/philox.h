/* Uniform random numbers from Philox4x32-10, with the same bits on the device and on the CPU. */
#ifndef DIPOLAR_KERNELS_BASE_MATH_PHILOX_H
#define DIPOLAR_KERNELS_BASE_MATH_PHILOX_H

#include "kernels/base/math/real.h"

#ifndef __CUDACC__
#include <Random123/philox.h>
#elif !defined(__CUDACC_RTC__)
#include <curand_kernel.h>
#endif

/* The key is the seed; the counter is (draw, part, event). */
typedef struct random_stream {
    uint64_t seed;
    uint64_t event; /* of the first lane */
    uint32_t part;  /* tells apart the uses of one seed */
    uint32_t draw;
} random_stream;

/* Makes a number strictly inside (0, 1) from 52 bits. */
KERNEL double to_unit_interval(uint32_t low, uint32_t high) {
    const int64_t bits = (int64_t)(((uint64_t)high << 32 | low) >> 12);
    return ((double)bits + 0.5) * 0x1p-52;
}

#if DIPOLAR_LANES >= 4 || defined(__CUDACC_RTC__)
/* Neither library serves vectors or NVRTC, so this is their algorithm with a word in the lower half of each
 * lane. The multiplication ignores the upper halves, which therefore need no clearing between rounds. */
#ifdef __CUDACC_RTC__
typedef uint64_t lane_words;

KERNEL lane_words same_word(uint64_t word) { return word; }
KERNEL lane_words lane_numbers(void) { return 0; }
KERNEL lane_words widening_product(lane_words word, uint32_t multiplier) {
    return (word & UINT32_MAX) * multiplier;
}
KERNEL real lanes_to_unit_interval(lane_words low, lane_words high) { return to_unit_interval(low, high); }
#else
typedef uint64_t lane_words __attribute__((vector_size(8 * DIPOLAR_LANES)));

KERNEL lane_words same_word(uint64_t word) { return word + (lane_words){0}; }

KERNEL lane_words lane_numbers(void) {
    lane_words numbers;
    for (int lane = 0; lane < LANES; lane++)
        numbers[lane] = (uint64_t)lane;
    return numbers;
}

KERNEL lane_words widening_product(lane_words word, uint32_t multiplier) {
#if DIPOLAR_LANES == 8
    return (lane_words)_mm512_mul_epu32((__m512i)word, (__m512i)same_word(multiplier));
#else
    return (lane_words)_mm256_mul_epu32((__m256i)word, (__m256i)same_word(multiplier));
#endif
}

/* This gives the same number as to_unit_interval(), without a conversion from integers, which AVX2 lacks.
 * The bits become the mantissa of a number in [1, 2), and 1 less half an ulp is subtracted. */
KERNEL real lanes_to_unit_interval(lane_words low, lane_words high) {
    const lane_words bits = (high << 32 | (low & UINT32_MAX)) >> 12;
    return (real)(bits | (lane_words)splat(1)) - (1 - 0x1p-53);
}
#endif

KERNEL void draw_two(random_stream *stream, real *first, real *second) {
    const lane_words events = stream->event + lane_numbers();
    lane_words a = same_word(stream->draw), b = same_word(stream->part), c = events, d = events >> 32;
    lane_words key_low = same_word(stream->seed), key_high = key_low >> 32;
#ifndef __CUDACC_RTC__
#pragma GCC unroll 10
#endif
    for (int round = 0; round < 10; round++) {
        const lane_words left = widening_product(a, 0xD2511F53), right = widening_product(c, 0xCD9E8D57);
        a = right >> 32 ^ b ^ key_low;
        c = left >> 32 ^ d ^ key_high;
        b = right;
        d = left;
        key_low += 0x9E3779B9;
        key_high += 0xBB67AE85;
    }
    stream->draw++;
    *first = lanes_to_unit_interval(a, b);
    *second = lanes_to_unit_interval(c, d);
}
#else
/* The two numbers of one event's draw. */
KERNEL void philox_block(const random_stream *stream, uint64_t number, double *first, double *second) {
    const uint32_t seed_low = (uint32_t)stream->seed, seed_high = (uint32_t)(stream->seed >> 32);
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
    *first = to_unit_interval(words[0], words[1]);
    *second = to_unit_interval(words[2], words[3]);
}

KERNEL void draw_two(random_stream *stream, real *first, real *second) {
    double numbers[2][LANES];
    for (int lane = 0; lane < LANES; lane++)
        philox_block(stream, stream->event + (uint64_t)lane, &numbers[0][lane], &numbers[1][lane]);
    stream->draw++;
    *first = load_lanes(numbers[0]);
    *second = load_lanes(numbers[1]);
}
#endif

#endif
