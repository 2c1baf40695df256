/* One mapping of a plan, with the coefficients of its dipoles, for a strip of events. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_MAPPINGS_H
#define DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_MAPPINGS_H

#include "kernels/subtraction/dipoles/coefficients.h"

typedef struct born_momenta {
    vec4 p[LEG_ROOM - 1];
    real padding; /* Without it, the same leg of each vector of a strip would fall in one cache set. */
} born_momenta;

/* A loop over a strip branches on these. Where they are constants, the compiler removes the branches. */
typedef struct mapping_shape {
    mapping_kind kind;
    int splittings;
    int legs, emitted; /* read by II alone */
} mapping_shape;

KERNEL mapping_shape make_shape(mapping_kind kind, int splittings, int legs, int emitted) {
    const mapping_shape shape = {kind, splittings, legs, emitted};
    return shape;
}

KERNEL kinematics map_event(mapping_shape shape, const leg_table *legs, const mapping_row *row, event *ev) {
    kinematics k;
    switch (shape.kind) {
    case MAPPING_FINAL:
        k.ff = ff_map(row, ev);
        return k;
    case MAPPING_MIXED:
        k.mixed = mixed_map(row, ev);
        return k;
    case MAPPING_INITIAL:
        k.ii = ii_map(legs, shape.legs, shape.emitted, row, ev);
        return k;
    }
    UNREACHABLE();
}

KERNEL void map_strip_as(mapping_shape shape, const plan_table *plan, const mapping_row *row, strip at,
                         event *ev, const destination *to, born_momenta *born) {
    FOR_EACH_VECTOR (v, at) {
        const kinematics k = map_event(shape, &plan->legs, row, &ev[v]);
        switch (shape.kind) {
        case MAPPING_FINAL:
            find_coefficients(DIPOLAR_FF, shape.splittings, plan, row, &ev[v], &k, to, v);
            if (born)
                ff_move_legs(row, &ev[v], &k.ff, born[v].p);
            break;
        case MAPPING_MIXED:
            find_coefficients(DIPOLAR_IF, shape.splittings, plan, row, &ev[v], &k, to, v);
            find_coefficients(DIPOLAR_FI, shape.splittings, plan, row, &ev[v], &k, to, v);
            if (born)
                mixed_move_legs(row, &ev[v], &k.mixed, born[v].p);
            break;
        case MAPPING_INITIAL:
            find_coefficients(DIPOLAR_II, shape.splittings, plan, row, &ev[v], &k, to, v);
            if (born)
                ii_move_legs(&plan->legs, shape.legs, shape.emitted, row, &ev[v], &k.ii, born[v].p);
            break;
        }
    }
}

/* These make up the commonest sets of splittings. */
enum {
    FINAL_Q_TO_GQ = 1 << DIPOLAR_QUARK_TO_GLUON_QUARK,
    FINAL_G_TO_GG = 1 << DIPOLAR_GLUON_TO_GLUONS,
    INITIAL_G_TO_GG = 1 << DIPOLAR_GLUON_IN_GLUON_OUT
};

/* The coefficients go to `kept`, or if that is NULL to the outputs; the legs that the mapping moves go to
 * `born`, unless that is NULL. On vector lanes, the commonest shapes have loops of their own. */
OUTLINED_ON_CPU void map_strip(const plan_table *RESTRICT plan, const mapping_row *RESTRICT row,
                               const field *RESTRICT out, strip at, event *RESTRICT ev,
                               coefficients (*RESTRICT kept)[STRIP_VECTORS], born_momenta *RESTRICT born) {
    /* Only a single channel stores directly. Its mappings have one dipole, or an IF and then an FI dipole. */
    const int first = row->first_dipole, second = DIPOLE_ROWS(plan)[first].next;
    const destination to = {!kept, rows_of_dipole(out, first, at),
                            rows_of_dipole(out, second == NO_DIPOLE ? first : second, at), kept};
    const int legs = plan->legs.count;
#define MAP_AS(...) map_strip_as(make_shape(__VA_ARGS__), plan, row, at, ev, &to, born)
    if (LANES > 1 && row->kind == MAPPING_FINAL && row->splittings == FINAL_Q_TO_GQ)
        MAP_AS(MAPPING_FINAL, FINAL_Q_TO_GQ, 0, 0);
    else if (LANES > 1 && row->kind == MAPPING_FINAL && row->splittings == FINAL_G_TO_GG)
        MAP_AS(MAPPING_FINAL, FINAL_G_TO_GG, 0, 0);
    else if (LANES > 1 && row->kind == MAPPING_MIXED && row->splittings == (INITIAL_G_TO_GG | FINAL_Q_TO_GQ))
        MAP_AS(MAPPING_MIXED, INITIAL_G_TO_GG | FINAL_Q_TO_GQ, 0, 0);
    else if (LANES > 1 && row->kind == MAPPING_INITIAL && legs == 5 && row->i == 4)
        MAP_AS(MAPPING_INITIAL, row->splittings, 5, 4);
    else
        switch (row->kind) {
        case MAPPING_FINAL:
            MAP_AS(MAPPING_FINAL, row->splittings, 0, 0);
            break;
        case MAPPING_MIXED:
            MAP_AS(MAPPING_MIXED, row->splittings, 0, 0);
            break;
        case MAPPING_INITIAL:
            MAP_AS(MAPPING_INITIAL, row->splittings, legs, row->i);
            break;
        }
#undef MAP_AS
}

/* An FF or a mixed mapping moves only legs j and k. */
OUTLINED_ON_CPU void copy_other_legs(const mapping_row *RESTRICT row, int born_legs, strip at,
                                     const event *RESTRICT ev, born_momenta *RESTRICT born) {
    for (int leg = 0; leg < born_legs; leg++)
        if (leg != row->born_j && leg != row->born_k)
            FOR_EACH_VECTOR (v, at) {
                const vec4 *p = &ev[v].p[real_leg(row, leg)];
                born[v].p[leg] = make_vec4(p->e, p->x, p->y, p->z);
            }
}

OUTLINED_ON_CPU void store_born_momenta(const field *RESTRICT mapped, int64_t number, int born_legs, strip at,
                                        const born_momenta *RESTRICT born) {
    for (int leg = 0; leg < born_legs; leg++) {
        const field rows = strip_rows(mapped, 4 * (number * born_legs + leg), at);
        FOR_EACH_VECTOR (v, at)
            store_components(&rows, 0, v * LANES, born[v].p[leg]);
    }
}

/* Few callers ask for a mapping's variables, so it is cheaper to compute them again than to keep them. */
OUTLINED_UNLESS_UNROLLED void store_variables(const leg_table *legs, const mapping_row *row,
                                              const field *variables, int64_t number, int64_t index,
                                              event *ev) {
    const kinematics k = map_event(make_shape(row->kind, 0, legs->count, row->i), legs, row, ev);
    switch (row->kind) {
    case MAPPING_FINAL:
        store(variables, 2 * number, index, k.ff.y);
        store(variables, 2 * number + 1, index, k.ff.z_i);
        break;
    case MAPPING_MIXED:
        store(variables, 2 * number, index, k.mixed.one_minus_x);
        store(variables, 2 * number + 1, index, k.mixed.z_i);
        break;
    case MAPPING_INITIAL:
        store(variables, 2 * number, index, k.ii.one_minus_x);
        store(variables, 2 * number + 1, index, k.ii.v);
        break;
    }
}

#endif
