/* A plan as the kernels see it: flat, free of pointers, and the same for every event. */
#ifndef DIPOLAR_KERNELS_DIPOLES_TABLES_H
#define DIPOLAR_KERNELS_DIPOLES_TABLES_H

#include "kernels/amplitudes/closed_form_table.h"
#include "kernels/event/tables.h"
#include "kernels/math/precise.h"
#include "kernels/recursion/tables.h"

typedef enum mapping_kind { MAPPING_FINAL, MAPPING_MIXED, MAPPING_INITIAL } mapping_kind;

/* One set of Born momenta. An FI and an IF dipole with the same three legs share theirs.
 *
 *     kind             i         j                k
 *     MAPPING_FINAL    emitted   emitter          spectator
 *     MAPPING_MIXED    emitted   the final leg    the incoming leg
 *     MAPPING_INITIAL  emitted   emitter          spectator */
typedef struct mapping_row {
    int32_t kind;
    int32_t i, j, k;
    int32_t dipole_count;
    int32_t dipoles[2]; /* of two, the IF one is first */
    int32_t ij, ik, jk; /* where the event has their scalar products */
    int32_t born_j, born_k;
    double mass_i, mass_j, mass_k;
    double mass_ij;      /* of the Born's leg that takes the place of j */
    precise mass_excess; /* m_i^2 + m_j^2 - m_ij^2 */
} mapping_row;

typedef struct dipole_row {
    int32_t kind;      /* dipolar_kind */
    int32_t splitting; /* dipolar_splitting */
    int32_t born;
    int32_t born_emitter, born_spectator;
    int32_t has_tensor;
    double alpha_cut;
    precise inverse_casimir;
} dipole_row;

/* Followed in memory by its mapping rows, its dipole rows, a closed_form per Born, and any recursions: those
 * of the Borns, then the real's. */
typedef struct plan_table {
    leg_table legs;
    int32_t mapping_count;
    int32_t dipole_count;
    int32_t born_count;
    double kappa;
    closed_form real_form;
} plan_table;

#define MAPPING_ROWS(table) ((const mapping_row *)((table) + 1))
#define DIPOLE_ROWS(table) ((const dipole_row *)(MAPPING_ROWS(table) + (table)->mapping_count))
#define BORN_FORMS(table) ((const closed_form *)(DIPOLE_ROWS(table) + (table)->dipole_count))
#define PLAN_RECURSION(table, number) \
    RECURSION_AT((const int64_t *)(BORN_FORMS(table) + (table)->born_count), number)

#endif
