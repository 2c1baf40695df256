/* Tree amplitudes by recursion, summed over final and averaged over initial colours and spins. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_RECURSION_RECURSION_H
#define DIPOLAR_KERNELS_AMPLITUDES_RECURSION_RECURSION_H

#include "kernels/amplitudes/correlators.h"
#include "kernels/amplitudes/recursion/walk.h"

enum { NO_GLUON = -1 };

/* One colour matrix to take between the amplitudes, and the result. */
typedef struct correlation {
    int matrix;
    int gluon;    /* the leg whose spin is correlated, or NO_GLUON. No two correlations may name the same. */
    vec4 vector;  /* v, if there is a gluon; v.e = 0 and v.p = 0 */
    real length2; /* |v|^2, which the recursion fills in */
    correlators result;
} correlation;

KERNEL void ask_for(correlation *wanted, int matrix, int gluon, vec4 vector) {
    wanted->matrix = matrix;
    wanted->gluon = gluon;
    wanted->vector = vector;
    wanted->length2 = splat(0);
    wanted->result = make_correlators(splat(0), splat(0));
}

/* A slot holds two complex numbers, so two configurations of helicities are evaluated at a time. */
typedef struct helicity_pair {
    real first, second;
} helicity_pair;

/* Each amplitude is loaded once for this many rows of a colour matrix, whose sums fill the registers. */
#if defined(DIPOLAR_LANES)
enum { COLOUR_ROWS = 2 };
#elif defined(__CUDACC__) && !defined(DIPOLAR_DOUBLE_DOUBLE)
enum { COLOUR_ROWS = 6 };
#else
enum { COLOUR_ROWS = 1 };
#endif

/* Adds Re A_i* C_ij A_j for the `rows` values of i from `first` on, and j <= i. */
KERNEL void add_colour_rows(const precise *matrix, int first, int rows, real *amplitudes,
                            helicity_pair *sum) {
    const precise *entries[COLOUR_ROWS];
    vec4 row[COLOUR_ROWS];
    UNROLLED
    for (int n = 0; n < rows; n++) {
        entries[n] = matrix + (first + n) * (first + n + 1) / 2;
        row[n] = zero_vec4();
    }
    for (size_t j = 0; j < (size_t)first; j++) {
        const vec4 a = load_slot(amplitudes, j);
        UNROLLED
        for (int n = 0; n < rows; n++)
            row[n] = add_term(row[n], precise_value(entries[n][j]), a);
    }
    UNROLLED
    for (int i = 0; i < rows; i++) {
        const vec4 a = load_slot(amplitudes, (size_t)first + (size_t)i);
        UNROLLED
        for (int n = i; n < rows; n++)
            row[n] = add_term(row[n], precise_value(entries[n][first + i]), a);
        sum->first += multiply_add(row[i].e, a.e, row[i].x * a.x);
        sum->second += multiply_add(row[i].y, a.y, row[i].z * a.z);
    }
}

/* sum_ij Re A_i* C_ij A_j */
KERNEL helicity_pair colour_sum(const recursion_table *table, int matrix, real *work) {
    real *const amplitudes = work_at(work, 4 * (size_t)table->first_amplitude);
    helicity_pair sum = {splat(0), splat(0)};
    int first = 0;
    for (; first < table->colours % COLOUR_ROWS; first++)
        add_colour_rows(COLOUR_MATRIX(table, matrix), first, 1, amplitudes, &sum);
    for (; first < table->colours; first += COLOUR_ROWS)
        add_colour_rows(COLOUR_MATRIX(table, matrix), first, COLOUR_ROWS, amplitudes, &sum);
    return sum;
}

/* The spin correlator is the part of the sum in which the gluon has its first state, which lies along v. */
KERNEL void add_helicity(correlation *one, unsigned states, real term) {
    one->result.colour += term;
    if (one->gluon != NO_GLUON && !(states >> one->gluon & 1))
        one->result.spin += one->length2 * term;
}

/* The legs must be in their slots. Returns the lanes in which a propagator has lost five digits. */
KERNEL mask sum_helicities(const recursion_table *table, correlation *wanted, int count, real *work) {
    mask fragile = no_lanes();
    const schedule_step *step = RECURSION_STEPS(table);
    for (int pair = 0; pair < table->pairs; pair++, step++) {
        step = walk_pair(table, step, work, &fragile);
        helicity_pair terms = {splat(0), splat(0)};
        for (correlation *one = wanted; one < wanted + count; one++) {
            /* Neighbours with the same matrix share the sum over colours. */
            if (one == wanted || one->matrix != one[-1].matrix)
                terms = colour_sum(table, one->matrix, work);
            add_helicity(one, step->in[0], terms.first);
            add_helicity(one, step->in[1], terms.second);
        }
    }
    return fragile;
}

/* Fills in the results of `count` correlations at the physical momenta `p`, and returns the fragile lanes. */
OUTLINED_KERNEL mask recursion_correlations(const recursion_table *table, const vec4 *p, real alpha_s,
                                            correlation *wanted, int count, real *work) {
    const wave_frame frame = store_legs(table, p, work);
    for (correlation *one = wanted; one < wanted + count; one++)
        if (one->gluon != NO_GLUON)
            one->length2 = align_polarisations(work, table->leg[one->gluon].first_slot + LEG_STATES,
                                               spatial_part_in(&frame, one->vector));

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
