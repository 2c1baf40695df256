/* A plan as the kernels see it: flat, free of pointers, and the same for every event. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_TABLES_H
#define DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_TABLES_H

#include "dipolar/channels.h"
#include "kernels/amplitudes/closed/closed_form_table.h"
#include "kernels/amplitudes/recursion/tables.h"
#include "kernels/base/event/tables.h"
#include "kernels/base/math/precise.h"

/* A set of splittings has a bit for each dipolar_splitting. */
enum {
    /* The final-state splittings come first. */
    FIRST_INITIAL_SPLITTING = DIPOLAR_QUARK_IN_GLUON_OUT,
    SPLITTINGS = DIPOLAR_GLUON_IN_GLUON_OUT + 1,
    FINAL_SPLITTINGS = (1 << FIRST_INITIAL_SPLITTING) - 1,
    INITIAL_SPLITTINGS = (1 << SPLITTINGS) - 1 - FINAL_SPLITTINGS,
    /* In these the Born's emitter is a gluon, so the dipole has a spin correlation. */
    WITH_TENSOR = 1 << DIPOLAR_GLUON_TO_QUARKS | 1 << DIPOLAR_GLUON_TO_GLUONS |
                  1 << DIPOLAR_QUARK_IN_QUARK_OUT | 1 << DIPOLAR_GLUON_IN_GLUON_OUT
};
#define HAS_TENSOR(splitting) (WITH_TENSOR >> (splitting)&1)

typedef enum mapping_kind { MAPPING_FINAL, MAPPING_MIXED, MAPPING_INITIAL } mapping_kind;

/* One set of Born momenta. An FI and an IF dipole with the same three legs share theirs.
 *
 *     kind             i         j                k
 *     MAPPING_FINAL    emitted   emitter          spectator
 *     MAPPING_MIXED    emitted   the final leg    the incoming leg
 *     MAPPING_INITIAL  emitted   emitter          spectator */
typedef struct mapping_row {
    mapping_kind kind;
    int32_t i, j, k;
    int32_t first_dipole;   /* the others follow by dipole_row.next */
    int32_t splittings;     /* the set of splittings that occur among these dipoles */
    int32_t ij, ik, jk;     /* the PAIR_INDEX of each pair of the three legs */
    int32_t born_j, born_k; /* the numbers of j and k among the Born's legs */
    int32_t padding;
    double mass_i, mass_j, mass_k;
    double mass_ij;      /* of the Born's leg that takes the place of j */
    precise mass_excess; /* m_i^2 + m_j^2 - m_ij^2 */
} mapping_row;

enum { NO_DIPOLE = -1 };

/* Dipoles are in the order of the outputs. */
typedef struct dipole_row {
    /* The mapping's next dipole, or NO_DIPOLE. Those of one Born follow each other, IF before FI. */
    int32_t next;
    int32_t channel;
    int32_t splitting; /* dipolar_splitting */
    int32_t born;
    int32_t born_emitter, born_spectator;
    int32_t has_tensor;
    int32_t needs_born; /* 0 if its correlators were found with those of an earlier dipole */
    /* 1 / T_ij^2 of 5.2. With a provider it includes the ratio of the factors for identical particles. */
    precise born_factor;
} dipole_row;

/* This describes one real process, or several flavour channels on the same events. It is followed in memory
 * by its mapping rows, its dipole rows, a closed_form for each Born and then for each channel's real, and any
 * recursions in that order. */
typedef struct plan_table {
    leg_table legs;
    int32_t mapping_count;
    int32_t dipole_count;
    int32_t born_count;
    int32_t channel_count;
    int32_t has_reals;
    double kappa;
    double alpha_cut[4]; /* by dipolar_kind */
} plan_table;

#define MAPPING_ROWS(table) ((const mapping_row *)((table) + 1))
#define DIPOLE_ROWS(table) ((const dipole_row *)(MAPPING_ROWS(table) + (table)->mapping_count))
#define BORN_FORMS(table) ((const closed_form *)(DIPOLE_ROWS(table) + (table)->dipole_count))
#define REAL_FORMS(table) (BORN_FORMS(table) + (table)->born_count)
#define PLAN_RECURSION(table, number) \
    RECURSION_AT((const int64_t *)(REAL_FORMS(table) + (table)->channel_count), number)

#endif
