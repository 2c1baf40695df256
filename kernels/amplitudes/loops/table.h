/* A process, as a crossing of one of the built-in one-loop amplitudes. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_LOOPS_TABLE_H
#define DIPOLAR_KERNELS_AMPLITUDES_LOOPS_TABLE_H

#include "kernels/amplitudes/closed/closed_form_table.h"

typedef enum loop_family {
    NO_LOOP = 0,
    PAIR_FROM_GLUONS,     /* g g -> Q Qbar */
    PAIR_FROM_QUARKS,     /* q qbar -> Q Qbar */
    NEUTRAL_CURRENT_LOOP, /* Q Qbar l lbar; Q may be massless */
    CHARGED_CURRENT_LOOP, /* two fermion lines and a W; one quark may be massive */
} loop_family;

enum { MAX_LOOP_MASSES = 5 };

typedef struct loop_form {
    loop_family family;
    int32_t light_flavours;

    /* The massive quarks that run in loops, besides Q. */
    int32_t loop_masses;
    double loop_mass[MAX_LOOP_MASSES];

    /* A charged current has no closed form, but uses the slots, the mass and the factor of `tree`. Its QUARK
     * is the one that may be massive, even if an antiquark, and its FERMION has the same fermion number. */
    closed_form tree;
    precise log_mass2; /* 0 if Q is massless */
    double mw, ww;
    int32_t quark_lines;
} loop_form;

#endif
