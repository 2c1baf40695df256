/* The factors in front of the Born, for all dipoles of one mapping. Dipoles of different flavour channels
 * share them if they have the same splitting. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_COEFFICIENTS_H
#define DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_COEFFICIENTS_H

#include "kernels/base/event/prepare.h"
#include "kernels/subtraction/dipoles/ff.h"
#include "kernels/subtraction/dipoles/fi.h"
#include "kernels/subtraction/dipoles/if.h"
#include "kernels/subtraction/dipoles/ii.h"

typedef union kinematics {
    ff_kinematics ff;
    mixed_kinematics mixed;
    ii_kinematics ii;
} kinematics;

/* A dipole is (scalar <T_ij.T_k> + tensor v_mu v_nu <mu|T_ij.T_k|nu>) / T_ij^2, where v is `vector`. */
typedef struct coefficients {
    mask inside_cut;
    real scalar;
    real tensor;
    vec4 vector;
} coefficients;

/* One dipole's rows of the outputs, from the start of a strip. */
typedef struct coefficient_rows {
    field scalar, tensor, vector;
} coefficient_rows;

KERNEL coefficient_rows rows_of_dipole(const field *out, int64_t number, strip at) {
    const coefficient_rows rows = {strip_rows(&out[FIELD_SCALAR], number, at),
                                   strip_rows(&out[FIELD_TENSOR], number, at),
                                   strip_rows(&out[FIELD_VECTOR], 4 * number, at)};
    return rows;
}

/* Coefficients go either straight to the outputs, of which none is NULL then, or into `kept`, by splitting
 * and by vector of the strip. The tensor and the vector are kept only for a splitting that has them. */
typedef struct destination {
    bool is_direct;
    coefficient_rows initial, final; /* of the dipole with an initial-state and a final-state emitter */
    coefficients (*kept)[STRIP_VECTORS];
} destination;

KERNEL void put_coefficients(const destination *to, dipolar_splitting splitting, int64_t v, coefficients c) {
    if (to->is_direct) {
        const coefficient_rows *rows = FINAL_SPLITTINGS >> splitting & 1 ? &to->final : &to->initial;
        store_lanes(cell(&rows->scalar, 0, v * LANES), c.scalar);
        store_lanes(cell(&rows->tensor, 0, v * LANES), c.tensor);
        store_components(&rows->vector, 0, v * LANES, c.vector);
    } else if (HAS_TENSOR(splitting)) {
        to->kept[splitting][v] = c;
    } else {
        to->kept[splitting][v].inside_cut = c.inside_cut;
        to->kept[splitting][v].scalar = c.scalar;
    }
}

KERNEL dipole_term term_of(dipolar_kind kind, dipolar_splitting splitting, const plan_table *plan,
                           const mapping_row *row, const event *ev, const kinematics *k) {
    switch (kind) {
    case DIPOLAR_FF:
        return ff_term(row, splitting, plan->kappa, ev, &k->ff);
    case DIPOLAR_FI:
        return fi_term(row, splitting, ev, &k->mixed);
    case DIPOLAR_IF:
        return if_term(row, splitting, ev, &k->mixed);
    case DIPOLAR_II:
        return ii_term(row, splitting, ev, &k->ii);
    }
    UNREACHABLE();
}

KERNEL vec4 vector_of(dipolar_kind kind, const mapping_row *row, event *ev, const kinematics *k) {
    switch (kind) {
    case DIPOLAR_FF:
        return ff_vector(row, ev, &k->ff);
    case DIPOLAR_FI:
        return fi_vector(row, ev, &k->mixed);
    case DIPOLAR_IF:
        return if_vector(row, ev);
    case DIPOLAR_II:
        return ii_vector(row, ev, &k->ii);
    }
    UNREACHABLE();
}

/* Finds the coefficients of the mapping's dipoles of one kind. The loop is unrolled, so `splitting` is a
 * constant in each pass and the switches on it are gone. */
KERNEL void find_coefficients(dipolar_kind kind, int splittings, const plan_table *plan,
                              const mapping_row *row, event *ev, const kinematics *k, const destination *to,
                              int64_t v) {
    const bool is_final = kind == DIPOLAR_FF || kind == DIPOLAR_FI;
    const int first = is_final ? 0 : FIRST_INITIAL_SPLITTING,
              end = is_final ? FIRST_INITIAL_SPLITTING : SPLITTINGS;
    const bool has_tensor = splittings & WITH_TENSOR & (is_final ? FINAL_SPLITTINGS : INITIAL_SPLITTINGS);
    const vec4 vector = has_tensor ? vector_of(kind, row, ev, k) : zero_vec4();
    UNROLLED
    for (int number = first; number < end; number++) {
        if (!(splittings >> number & 1))
            continue;
        const dipolar_splitting splitting = (dipolar_splitting)number;
        const dipole_term term = term_of(kind, splitting, plan, row, ev, k);
        const mask inside_cut = less_equal(term.cut_variable, splat(plan->alpha_cut[kind]));
        const real factor = -8 * PI * ev->alpha_s * term.propagator;
        const coefficients c = {
            inside_cut, choose(inside_cut, factor * term.splitting.scalar, splat(0)),
            HAS_TENSOR(splitting) ? choose(inside_cut, factor * term.splitting.tensor, splat(0)) : splat(0),
            HAS_TENSOR(splitting) ? vector : zero_vec4()};
        if (IN_HIGH_PRECISION) /* Doubles flag all such events as fragile. */
            refuse(ev, mask_not(is_finite(c.scalar + c.tensor)), DIPOLAR_EVENT_SINGULAR);
        put_coefficients(to, splitting, v, c);
    }
}

/* Copies the coefficients of one dipole from `kept` to the outputs. */
OUTLINED_ON_CPU void store_coefficients(const field *RESTRICT out, int64_t number, bool has_tensor, strip at,
                                        const coefficients *RESTRICT c) {
    const coefficient_rows rows = rows_of_dipole(out, number, at);
    FOR_EACH_VECTOR (v, at) {
        const real tensor = has_tensor ? c[v].tensor : splat(0);
        const vec4 vector = has_tensor ? c[v].vector : zero_vec4();
        store(&rows.scalar, 0, v * LANES, c[v].scalar);
        store(&rows.tensor, 0, v * LANES, tensor);
        store_vec4(&rows.vector, 0, v * LANES, vector);
        /* The spin average 4.11 takes v^mu v^nu to -v^2 / 2. That gives 5.18, 5.20, 5.52, 5.84 and 5.86. */
        if (in_use(&out[FIELD_AVERAGE]))
            store(&out[FIELD_AVERAGE], number, index_of(at, v),
                  c[v].scalar + RATIO(1, 2) * tensor * dot3(vector, vector));
    }
}

#endif
