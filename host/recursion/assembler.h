/* Writing a schedule: sums of terms become steps, and the values that they yield get slots. */
#ifndef DIPOLAR_HOST_RECURSION_ASSEMBLER_H
#define DIPOLAR_HOST_RECURSION_ASSEMBLER_H

#include <stdbool.h>

#include "host/recursion/arena.h"
#include "kernels/recursion/tables.h"

/* The contents of a slot, computed once. Those of the legs' slots come first. */
typedef int value_id;
enum { ZERO_VALUE = 0 };
static inline value_id value_of_leg_slot(int slot) { return slot + 1; }

typedef struct sum_term {
    int target;     /* tells apart the sums that are built together */
    bool imaginary; /* the term is multiplied by i */
    step_kind kind;
    value_id operand[3];
    quad factor;
} sum_term;

typedef struct draft_step {
    step_kind kind;
    int constant;
    int operand[3];
} draft_step;

typedef struct assembler {
    planner_arena *arena;
    int leg_slots;
    int value_count;
    LIST(sum_term) terms; /* a stack, since operands are computed while a sum is open */
    LIST(draft_step) steps;
    LIST(precise) constants;
} assembler;

assembler dp_assembler(planner_arena *arena, int leg_slots);

int dp_operand_count(step_kind kind);

/* A sum is the terms added since its mark, which is terms.count as it was. One with a zero in it is dropped.
 */
void dp_add_term(assembler *self, sum_term term);

/* Closes the sums of the targets 0 and 1, and gives their values. */
void dp_store_sums(assembler *self, int mark, value_id values[2]);

/* Closes the sum of target 0 as an amplitude. If it is empty, nothing is written and the result is false. */
bool dp_store_amplitude(assembler *self, int mark, int colour);

/* For a step that takes a number, not values. */
void dp_add_step(assembler *self, step_kind kind, int number);

typedef struct finished_schedule {
    const schedule_step *steps;
    int step_count;
    int slots;
} finished_schedule;

/* Drops the values that nothing uses, and lets the others share slots. */
finished_schedule dp_finish_schedule(const assembler *self);

#endif
