#include "host/amplitudes/recursion/assembler.h"

assembler dp_assembler(planner_arena *arena, int fixed_slots) {
    assembler self = {.arena = arena, .fixed_slots = fixed_slots, .value_count = fixed_slots};
    APPEND(arena, self.constants) = make_precise(1);
    return self;
}

static int constant_number(assembler *self, quad value) {
    const precise wanted = make_precise(value);
    for (int n = 0; n < self->constants.count; n++)
        if (self->constants.items[n].high == wanted.high && self->constants.items[n].low == wanted.low)
            return n;
    APPEND(self->arena, self->constants) = wanted;
    return self->constants.count - 1;
}

static bool adds_to_fermion(step_kind kind) { return kind == ADD_SLASHED || kind == ADD_SCALED_FERMION; }

/* Writes the real or the imaginary terms, without their i; false if there are none. Like kinds in a row
 * predict well. */
static bool write_terms(assembler *self, int mark, bool imaginary) {
    const int before = self->steps.count;
    for (step_kind kind = 0; kind < TIMES_I; kind++)
        for (int n = mark; n < self->terms.count; n++) {
            const sum_term *term = &self->terms.items[n];
            if (term->kind != kind || term->imaginary != imaginary)
                continue;
            draft_step step = {.kind = kind, .constant = constant_number(self, term->factor)};
            for (int operand = 0; operand < STEP_OPERANDS; operand++)
                step.in[operand] = term->operand[operand];
            APPEND(self->arena, self->steps) = step;
        }
    return self->steps.count > before;
}

static void write_complex_terms(assembler *self, int mark) {
    if (write_terms(self, mark, true))
        APPEND(self->arena, self->steps) = (draft_step){.kind = TIMES_I};
    write_terms(self, mark, false);
}

/* Has the last step move an accumulator out. */
static value_id store(assembler *self, int accumulator, value_id value) {
    return self->steps.items[self->steps.count - 1].out[accumulator] =
               value == ZERO_VALUE ? self->value_count++ : value;
}

static bool has_half(const assembler *self, int mark, int half) {
    for (int n = mark; n < self->terms.count; n++)
        if (self->terms.items[n].operand[1 + half] != ZERO_VALUE)
            return true;
    return false;
}

void dp_close_sum(assembler *self, int mark, value_id parts[2]) {
    const bool is_fermion = mark < self->terms.count && adds_to_fermion(self->terms.items[mark].kind);
    if (is_fermion)
        write_complex_terms(self, mark);
    for (int part = 0; part < 2; part++) {
        const bool exists = is_fermion ? has_half(self, mark, part) : write_terms(self, mark, part == 1);
        parts[part] = exists ? store(self, is_fermion ? part : 0, ZERO_VALUE) : ZERO_VALUE;
    }
    self->terms.count = mark;
}

value_id dp_close_complex_sum(assembler *self, int mark, value_id value) {
    if (mark == self->terms.count)
        return ZERO_VALUE;
    write_complex_terms(self, mark);
    self->terms.count = mark;
    return store(self, 0, value);
}

void dp_end_pair(assembler *self, unsigned first_states, unsigned second_states) {
    APPEND(self->arena, self->steps) =
        (draft_step){.kind = END_PAIR, .in = {(int)first_states, (int)second_states}};
}

typedef struct slot_pool {
    const assembler *code;
    int *of_value;    /* ZERO_SLOT before a value's last use */
    LIST(int) vacant; /* the last one vacated is taken first, and is likeliest to be in the cache */
    int count;
} slot_pool;

static uint16_t occupy(slot_pool *pool, value_id value) {
    if (value != ZERO_VALUE && pool->of_value[value] == ZERO_SLOT)
        pool->of_value[value] = pool->vacant.count ? pool->vacant.items[--pool->vacant.count] : pool->count++;
    return (uint16_t)pool->of_value[value];
}

static uint16_t vacate(slot_pool *pool, value_id value) {
    const int slot = pool->of_value[value];
    if (slot >= pool->code->fixed_slots)
        APPEND(pool->code->arena, pool->vacant) = slot;
    return (uint16_t)slot;
}

/* Leaves out what a step adds to an accumulator that nothing reads; false if that is all of it. */
static bool prune(draft_step *draft, const bool is_read[2]) {
    if (!adds_to_fermion(draft->kind))
        return is_read[0] || is_read[1] || draft->kind == END_PAIR;
    for (int half = 0; half < 2; half++)
        if (!is_read[half])
            draft->in[1 + half] = ZERO_VALUE;
    return draft->in[1] != ZERO_VALUE || draft->in[2] != ZERO_VALUE;
}

/* Backwards, a value takes a slot at its last use and gives it up where it is stored. */
finished_schedule dp_finish_schedule(const assembler *self) {
    slot_pool pool = {self, TAKE(self->arena, self->value_count, int), .count = self->fixed_slots};
    for (int slot = 0; slot < self->fixed_slots; slot++)
        pool.of_value[slot] = slot;

    schedule_step *const end = TAKE(self->arena, self->steps.count, schedule_step) + self->steps.count;
    schedule_step *first = end, next = {0};
    bool is_read[2] = {false, false};
    for (int n = self->steps.count - 1; n >= 0; n--) {
        draft_step draft = self->steps.items[n];
        if (draft.out[0] != ZERO_VALUE || draft.out[1] != ZERO_VALUE)
            for (int half = 0; half < 2; half++) {
                next.out[half] = vacate(&pool, draft.out[half]);
                is_read[half] = next.out[half] != ZERO_SLOT;
            }
        if (!prune(&draft, is_read))
            continue;
        next.kind = (uint16_t)draft.kind;
        next.constant = (uint16_t)draft.constant;
        for (int operand = 0; operand < STEP_OPERANDS; operand++)
            next.in[operand] =
                draft.kind == END_PAIR ? (uint16_t)draft.in[operand] : occupy(&pool, draft.in[operand]);
        *--first = next;
        next = (schedule_step){0};
    }
    return (finished_schedule){first, (int)(end - first), pool.count};
}
