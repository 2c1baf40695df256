/* Tree amplitudes by recursion, summed over final and averaged over initial colours and spins. */
#ifndef DIPOLAR_KERNELS_RECURSION_RECURSION_H
#define DIPOLAR_KERNELS_RECURSION_RECURSION_H

#include "kernels/amplitudes/correlators.h"
#include "kernels/recursion/walk.h"

enum { NO_GLUON = -1 };

/* One colour matrix to take between the amplitudes, and the result. */
typedef struct correlation {
    int matrix;
    int gluon;   /* the leg whose spin is correlated, or NO_GLUON. No two correlations may name the same. */
    vec4 vector; /* v, with a gluon */
    real length2;
    correlators result;
} correlation;

KERNEL void ask_for(correlation *wanted, int matrix, int gluon, vec4 vector) {
    wanted->matrix = matrix;
    wanted->gluon = gluon;
    wanted->vector = vector;
    wanted->length2 = splat(0);
    wanted->result = make_correlators(splat(0), splat(0));
}

/* sum_ij Re A_i* C_ij A_j */
KERNEL real colour_sum(const precise *matrix, int colours, real *amplitudes) {
    real sum = splat(0);
    for (size_t i = 0; i < (size_t)colours; i++) {
        real re = splat(0), im = splat(0);
        for (size_t j = 0; j <= i; j++) {
            const uniform entry = precise_value(*matrix++);
            re += entry * *work_at(amplitudes, 2 * j);
            im += entry * *work_at(amplitudes, 2 * j + 1);
        }
        sum += re * *work_at(amplitudes, 2 * i) + im * *work_at(amplitudes, 2 * i + 1);
    }
    return sum;
}

/* With the legs in their slots. Returns the lanes in which a propagator has lost five digits. */
KERNEL mask sum_helicities(const recursion_table *table, correlation *wanted, int count, real *work) {
    mask fragile = no_lanes();
    const schedule_step *next = RECURSION_STEPS(table);
    for (int helicity = 0; helicity < table->helicities; helicity++, next++) {
        next = walk_helicity(table, next, work, &fragile);
        for (correlation *one = wanted; one < wanted + count; one++) {
            const real term =
                colour_sum(COLOUR_MATRIX(table, one->matrix), table->colours, amplitudes_in(table, work));
            one->result.colour += term;
            /* The gluon's first state lies along v. */
            if (one->gluon != NO_GLUON && !(next->a >> one->gluon & 1))
                one->result.spin += one->length2 * term;
        }
    }
    return fragile;
}

/* Fills in the results of `count` correlations at the physical momenta `p`, and returns the fragile lanes. */
OUTLINED_ON_CPU mask recursion_correlations(const recursion_table *table, const vec4 *p, real alpha_s,
                                            correlation *wanted, int count, real *work) {
    store_legs(table, p, work);
    for (correlation *one = wanted; one < wanted + count; one++)
        if (one->gluon != NO_GLUON)
            one->length2 =
                align_polarisations(work, table->leg[one->gluon].first_slot + LEG_STATES, one->vector);

    const mask fragile = sum_helicities(table, wanted, count, work);

    real factor = splat(precise_value(table->factor));
    for (int power = 0; power < table->alpha_s_power; power++)
        factor *= alpha_s;
    for (correlation *one = wanted; one < wanted + count; one++)
        one->result = scale_correlators(factor, one->result);
    return fragile;
}

/* |M|^2 */
KERNEL real recursion_squared(const recursion_table *table, event *ev, real *work) {
    correlation plain;
    ask_for(&plain, PLAIN_MATRIX, NO_GLUON, zero_vec4());
    ev->fragile = ev->fragile | recursion_correlations(table, ev->p, ev->alpha_s, &plain, 1, work);
    return plain.result.colour;
}

#endif
