/* What the event generator needs beside the legs. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_GENERATOR_TABLE_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_GENERATOR_TABLE_H

#include <stdint.h>

typedef struct generator_table {
    double sqrt_s;
    uint64_t seed;
    uint64_t first_event;
} generator_table;

#endif
