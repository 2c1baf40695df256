/* Writing a schedule: sums of terms become steps, and the values that they yield get slots. */
#ifndef DIPOLAR_HOST_AMPLITUDES_RECURSION_ASSEMBLER_H
#define DIPOLAR_HOST_AMPLITUDES_RECURSION_ASSEMBLER_H

#include <stdbool.h>

#include "host/amplitudes/recursion/arena.h"
#include "kernels/amplitudes/recursion/tables.h"

/* The contents of a slot, computed once. The first values have the slots of the same numbers to themselves:
 * zero, the legs' and the amplitudes. */
typedef int value_id;
enum { ZERO_VALUE = ZERO_SLOT };

typedef struct sum_term {
    step_kind kind;
    quad factor;
    bool imaginary; /* the term is multiplied by i */
    value_id operand[STEP_OPERANDS];
} sum_term;

typedef struct draft_step {
    step_kind kind;
    int constant;
    int in[STEP_OPERANDS];
    value_id out[2];
} draft_step;

typedef struct assembler {
    planner_arena *arena;
    int fixed_slots;
    int value_count;
    LIST(sum_term) terms; /* a stack, since operands are computed while a sum is open */
    LIST(draft_step) steps;
    LIST(precise) constants;
} assembler;

assembler dp_assembler(planner_arena *arena, int fixed_slots);

/* A sum is the terms added since it was opened. Closing it takes the mark that this gives. */
static inline int open_sum(const assembler *self) { return self->terms.count; }
static inline void add_to_sum(assembler *self, sum_term term) { APPEND(self->arena, self->terms) = term; }

/* Gives a boson's real and imaginary part, or a fermion's two halves. A part without terms is ZERO_VALUE. */
void dp_close_sum(assembler *self, int mark, value_id parts[2]);

/* Closes a sum of complex numbers as `value`, or as a new value if that is ZERO_VALUE. An empty sum gives
 * ZERO_VALUE, and no step. */
value_id dp_close_complex_sum(assembler *self, int mark, value_id value);

void dp_end_pair(assembler *self, unsigned first_states, unsigned second_states);

typedef struct finished_schedule {
    const schedule_step *steps;
    int step_count;
    int slots;
} finished_schedule;

/* Drops the values that nothing uses, and lets the others share slots. */
finished_schedule dp_finish_schedule(const assembler *self);

#endif
