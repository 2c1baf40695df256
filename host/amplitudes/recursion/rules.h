/* The Feynman rules, as terms of a schedule. */
#ifndef DIPOLAR_HOST_AMPLITUDES_RECURSION_RULES_H
#define DIPOLAR_HOST_AMPLITUDES_RECURSION_RULES_H

#include "host/amplitudes/recursion/assembler.h"
#include "host/amplitudes/recursion/currents.h"

/* A current for one colour structure and one choice of its legs' states: the real and the imaginary part of a
 * boson, or the left- and the right-handed half of a fermion. */
typedef struct wave {
    value_id part[2];
} wave;

typedef struct rule_book {
    assembler *code;
    const tree_model *model;
    const recursion_leg *legs;
    /* Values that all helicities share; zero until they are needed. */
    wave *momenta;        /* by set of legs */
    wave *poles;          /* by current */
    wave *scaled_momenta; /* by current */
} rule_book;

rule_book dp_rule_book(assembler *code, const current_graph *graph, const recursion_leg *legs);

wave dp_leg_wave(const rule_book *book, int leg, int state);

/* Adds the terms of a vertex to the open sum, given the waves of its branches. */
void dp_apply_vertex(rule_book *book, const tree_vertex *vertex, const wave *branch, quad factor);

/* Adds to the amplitudes of a pair of helicities the product of the two sides of a CLOSURE. One side is the
 * same in both, and `twins` are the other; `twinned` is its number among the branches. */
void dp_apply_closure(rule_book *book, const tree_vertex *vertex, wave common, const wave twins[2],
                      int twinned, quad factor);

wave dp_close_wave(rule_book *book, int mark);

/* From a current's sum of vertices to its field. */
wave dp_propagate(rule_book *book, const tree_current *current, wave source);

#endif
