/* Exact additions from a warp. Atomics on one address would take turns, so the lanes add up their integers
 * first. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_RUN_WARP_SUM_H
#define DIPOLAR_KERNELS_INTEGRATOR_RUN_WARP_SUM_H

#include "kernels/integrator/run/exact_sum.h"

/* Any lanes may call this, for any sums. Those that come together and aim at the same digit form a list. In
 * each round a lane adds what its successor has and takes over that lane's successor, so the first lane has
 * the whole list's sum after log2 of its length. */
OUTLINED_KERNEL void add_within_warp(exact_sum *sum, double term) {
    if (term == 0)
        return;
    exact_term own = split_term(term);
    const unsigned together = __activemask(), lane = threadIdx.x % warpSize;
    const unsigned list = __match_any_sync(together, (unsigned long long)&sum->digits[own.place]);
    const unsigned later_lanes = ~1u << lane;
    int successor = __ffs(list & later_lanes) - 1; /* -1 for the last */
    while (__any_sync(together, successor >= 0)) {
        const bool has_successor = successor >= 0;
        const int from = has_successor ? successor : lane;
        const int64_t low = __shfl_sync(together, own.low, from),
                      high = __shfl_sync(together, own.high, from);
        successor = __shfl_sync(together, successor, from);
        if (has_successor) {
            own.low += low;
            own.high += high;
        }
    }
    const int first_lane = __ffs(list) - 1;
    if (first_lane == lane)
        add_split_term(sum, own);
}

#endif
