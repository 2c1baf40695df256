/* A wave is written when an amplitude first needs it, and then serves every colour structure and helicity
 * that agrees with it on its own legs. Chirality makes some waves zero; no step is written for them. */
#include "host/recursion/helicities.h"

#include "host/recursion/rules.h"

typedef struct cached_wave {
    bool is_written;
    wave value;
} cached_wave;

typedef struct expander {
    rule_book book;
    unsigned states;          /* one bit per leg */
    cached_wave **of_current; /* by current, then colour structure, then the states of its legs */
} expander;

static cached_wave *cache_entry(expander *self, const tree_current *current, int colour) {
    cached_wave **cache = &self->of_current[current->number];
    if (!*cache)
        *cache =
            TAKE(self->book.code->arena, current->basis.count << count_legs_in(current->legs), cached_wave);
    unsigned index = (unsigned)colour;
    for (int leg = 0; leg < RECURSION_LEGS; leg++)
        if (current->legs >> leg & 1)
            index = 2 * index + (self->states >> leg & 1);
    return &(*cache)[index];
}

// NOLINTBEGIN(misc-no-recursion): each level has fewer legs.
static void add_vertices(expander *self, const tree_current *current, int colour);

/* A current is either propagated wherever it is used, or nowhere. */
static wave wave_of(expander *self, const tree_current *current, int colour, bool propagated) {
    if (!current->contributions) {
        const int leg = __builtin_ctz(current->legs);
        return dp_leg_wave(&self->book, leg, (int)(self->states >> leg & 1));
    }
    cached_wave *entry = cache_entry(self, current, colour);
    if (!entry->is_written) {
        const int mark = self->book.code->terms.count;
        add_vertices(self, current, colour);
        const wave source = dp_close_sum(&self->book, mark);
        *entry = (cached_wave){true, propagated ? dp_propagate(&self->book, current, source) : source};
    }
    return entry->value;
}

static void add_vertices(expander *self, const tree_current *current, int colour) {
    const contribution_list parts = current->contributions[colour];
    for (const contribution *part = parts.items; part < parts.items + parts.count; part++) {
        const tree_vertex *vertex = part->vertex;
        wave branches[MOST_BRANCHES] = {0};
        for (int n = 0; n < MOST_BRANCHES && vertex->branch[n]; n++)
            branches[n] =
                wave_of(self, vertex->branch[n], part->colour[n], vertex->kind != CLOSURE || n == 0);
        dp_apply_vertex(&self->book, vertex, branches, part->factor);
    }
}
// NOLINTEND(misc-no-recursion)

/* False if all amplitudes vanish for the present states. */
static bool write_helicity(expander *self, const tree_current *amplitude, bool *exists) {
    assembler *code = self->book.code;
    bool any_exists = false;
    for (int colour = 0; colour < amplitude->basis.count; colour++) {
        add_vertices(self, amplitude, colour);
        exists[colour] = dp_store_amplitude(code, 0, colour);
        any_exists |= exists[colour];
    }
    if (!any_exists)
        return false;
    for (int colour = 0; colour < amplitude->basis.count; colour++)
        if (!exists[colour])
            dp_add_step(code, STORE_AMPLITUDE, colour);
    dp_add_step(code, END_HELICITY, (int)self->states);
    return true;
}

helicity_count dp_write_helicities(assembler *code, const current_graph *graph, const recursion_leg *legs) {
    const int count = graph->model->process->legs;
    expander self = {.book = dp_rule_book(code, graph, legs),
                     .of_current = TAKE(code->arena, graph->current_count, cached_wave *)};
    unsigned fixed = 0, last_fermion = 0;
    for (int leg = 0; leg < count; leg++) {
        if (legs[leg].spin == LEG_SCALAR)
            fixed |= 1U << leg;
        else if (legs[leg].spin != LEG_GLUON)
            last_fermion = 1U << leg;
    }
    /* Without chiral couplings and widths, flipping all fermions' spins at fixed linear polarisations only
     * conjugates the amplitudes. So one fermion needs one state. */
    const bool mirrors = last_fermion && graph->model->order < 2;
    fixed |= mirrors ? last_fermion : 0;

    helicity_count helicities = {0, mirrors ? 2 : 1};
    bool *exists = TAKE(code->arena, graph->amplitude->basis.count, bool);
    for (unsigned number = 0; number < 1U << count; number++) {
        /* The root's state changes fastest, so that the many waves without it are soon done with. */
        self.states = (number << graph->root | number >> (count - graph->root)) & ((1U << count) - 1);
        if (!(self.states & fixed))
            helicities.written += write_helicity(&self, graph->amplitude, exists);
    }
    return helicities;
}
