#include "host/recursion/assembler.h"

#include <stdlib.h>

assembler dp_assembler(planner_arena *arena, int leg_slots) {
    assembler self = {.arena = arena, .leg_slots = leg_slots, .value_count = value_of_leg_slot(leg_slots)};
    APPEND(arena, self.constants) = make_precise(1);
    return self;
}

int dp_operand_count(step_kind kind) {
    if (kind == ADD_CONSTANT || kind >= TIMES_I)
        return 0;
    if (kind == ADD_COPY || kind == ADD_POLE_RE || kind == ADD_POLE_IM)
        return 1;
    return kind == ADD_DOT_TIMES || kind == ADD_COMPLEX_DOT ? 3 : 2;
}

void dp_add_term(assembler *self, sum_term term) {
    for (int n = 0; n < dp_operand_count(term.kind); n++)
        if (term.operand[n] == ZERO_VALUE)
            return;
    if (term.factor == 0 && term.kind != ADD_POLE_RE)
        return;
    /* In one order, so that like terms meet. */
    if ((term.kind == ADD_DOT || term.kind == ADD_DOT_TIMES) && term.operand[0] > term.operand[1]) {
        const value_id first = term.operand[1];
        term.operand[1] = term.operand[0];
        term.operand[0] = first;
    }
    APPEND(self->arena, self->terms) = term;
}

void dp_add_step(assembler *self, step_kind kind, int number) {
    APPEND(self->arena, self->steps) = (draft_step){kind, 0, {number}};
}

static int constant_number(assembler *self, quad value) {
    const precise wanted = make_precise(value);
    for (int n = 0; n < self->constants.count; n++)
        if (self->constants.items[n].high == wanted.high && self->constants.items[n].low == wanted.low)
            return n;
    APPEND(self->arena, self->constants) = wanted;
    return self->constants.count - 1;
}

/* Imaginary terms come first, for one TIMES_I to serve them all. Like kinds in a row predict well. */
static int compare_terms(const void *first, const void *second) {
    const sum_term *a = first, *b = second;
    int order = a->target - b->target;
    order = order ? order : b->imaginary - a->imaginary;
    order = order ? order : (int)a->kind - (int)b->kind;
    for (int n = 0; n < 3 && !order; n++)
        order = a->operand[n] - b->operand[n];
    return order;
}

/* Sorts the terms from `mark` on, and adds like ones. */
static void collect_terms(assembler *self, int mark) {
    sum_term *terms = self->terms.items;
    if (self->terms.count - mark < 2)
        return;
    qsort(terms + mark, (size_t)(self->terms.count - mark), sizeof *terms, compare_terms);
    int kept = mark;
    for (int next = mark; next < self->terms.count;) {
        const sum_term first = terms[next++];
        sum_term sum = first;
        while (next < self->terms.count && compare_terms(&terms[next], &first) == 0)
            sum.factor += terms[next++].factor;
        if (sum.factor == first.factor || quad_abs(sum.factor) > 1e-28 * quad_abs(first.factor))
            terms[kept++] = sum;
    }
    self->terms.count = kept;
}

/* Writes the steps that leave one target's sum in the accumulator; false if there are none. */
static bool accumulate(assembler *self, int mark, int target) {
    const int before = self->steps.count;
    for (int n = mark; n < self->terms.count; n++) {
        const sum_term *term = &self->terms.items[n];
        if (term->target != target)
            continue;
        const draft_step step = {term->kind,
                                 constant_number(self, term->factor),
                                 {term->operand[0], term->operand[1], term->operand[2]}};
        APPEND(self->arena, self->steps) = step;
        const bool more_like_it = n + 1 < self->terms.count && term[1].target == target && term[1].imaginary;
        if (term->imaginary && !more_like_it)
            dp_add_step(self, TIMES_I, 0);
    }
    return self->steps.count > before;
}

void dp_store_sums(assembler *self, int mark, value_id values[2]) {
    collect_terms(self, mark);
    for (int target = 0; target < 2; target++) {
        values[target] = accumulate(self, mark, target) ? self->value_count++ : ZERO_VALUE;
        if (values[target] != ZERO_VALUE)
            dp_add_step(self, STORE_SLOT, values[target]);
    }
    self->terms.count = mark;
}

bool dp_store_amplitude(assembler *self, int mark, int colour) {
    collect_terms(self, mark);
    const bool exists = accumulate(self, mark, 0);
    if (exists)
        dp_add_step(self, STORE_AMPLITUDE, colour);
    self->terms.count = mark;
    return exists;
}

enum { NO_SLOT = -1 };

typedef struct slot_pool {
    int *of_value;
    LIST(int) vacant; /* the last one vacated is taken first, and is likeliest to be in the cache */
    int count;
} slot_pool;

static uint16_t occupy(slot_pool *pool, value_id value) {
    if (pool->of_value[value] == NO_SLOT)
        pool->of_value[value] = pool->vacant.count ? pool->vacant.items[--pool->vacant.count] : pool->count++;
    return (uint16_t)pool->of_value[value];
}

static schedule_step encode(slot_pool *pool, const draft_step *draft) {
    uint16_t fields[3] = {(uint16_t)draft->operand[0], 0, 0};
    const int values = draft->kind == STORE_SLOT ? 1 : dp_operand_count(draft->kind);
    for (int n = 0; n < values; n++)
        fields[n] = occupy(pool, draft->operand[n]);
    return (schedule_step){(uint16_t)(draft->kind | draft->constant << STEP_KIND_BITS), fields[0], fields[1],
                           fields[2]};
}

/* Backwards, a value takes a slot at its last use and gives it up where it is stored. */
finished_schedule dp_finish_schedule(const assembler *self) {
    slot_pool pool = {.of_value = TAKE(self->arena, self->value_count, int), .count = self->leg_slots};
    for (value_id value = 0; value < self->value_count; value++)
        pool.of_value[value] = NO_SLOT;
    for (int slot = 0; slot < self->leg_slots; slot++)
        pool.of_value[value_of_leg_slot(slot)] = slot;

    schedule_step *const end = TAKE(self->arena, self->steps.count, schedule_step) + self->steps.count;
    schedule_step *first = end;
    bool is_used = true;
    for (int n = self->steps.count - 1; n >= 0; n--) {
        const draft_step *draft = &self->steps.items[n];
        if (draft->kind >= STORE_SLOT)
            is_used = draft->kind != STORE_SLOT || pool.of_value[draft->operand[0]] != NO_SLOT;
        if (!is_used)
            continue;
        *--first = encode(&pool, draft);
        if (draft->kind == STORE_SLOT)
            APPEND(self->arena, pool.vacant) = first->a;
    }
    return (finished_schedule){first, (int)(end - first), pool.count};
}
