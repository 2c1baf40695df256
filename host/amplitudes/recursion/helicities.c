/* A wave is written when an amplitude first needs it, and then serves every colour structure and helicity
 * that agrees with it on its own legs. Chirality makes some waves zero; no step is written for them.
 *
 * Amplitudes are written for two helicities at once, which differ in the state of one leg, the twin. */
#include "host/amplitudes/recursion/helicities.h"

#include "host/amplitudes/recursion/rules.h"

typedef struct cached_wave {
    bool is_written;
    wave value;
} cached_wave;

typedef struct expander {
    rule_book book;
    unsigned states;          /* one bit per leg */
    unsigned twin;            /* its bit, or 0 if no leg suits */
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
        const int leg = lowest_leg(current->legs);
        return dp_leg_wave(&self->book, leg, (int)(self->states >> leg & 1));
    }
    cached_wave *entry = cache_entry(self, current, colour);
    if (!entry->is_written) {
        const int mark = open_sum(self->book.code);
        add_vertices(self, current, colour);
        const wave source = dp_close_wave(&self->book, mark);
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
            branches[n] = wave_of(self, vertex->branch[n], part->colour[n], true);
        dp_apply_vertex(&self->book, vertex, branches, part->factor);
    }
}
// NOLINTEND(misc-no-recursion)

static void add_closure(expander *self, const contribution *part, quad factor) {
    const tree_current *const *side = part->vertex->branch;
    const int twinned = side[1]->legs & self->twin ? 1 : 0, other = 1 - twinned;
    const wave common = wave_of(self, side[other], part->colour[other], other == 0);
    wave twins[2] = {wave_of(self, side[twinned], part->colour[twinned], twinned == 0)};
    if (self->twin) {
        self->states ^= self->twin;
        twins[1] = wave_of(self, side[twinned], part->colour[twinned], twinned == 0);
        self->states ^= self->twin;
    }
    dp_apply_closure(&self->book, part->vertex, common, twins, twinned, factor);
}

typedef struct shared_product {
    bool is_written;
    value_id value;
} shared_product;

/* A product that holds a commutator belongs to several colour structures, and is computed once. */
static void add_shared_closure(expander *self, const contribution *part, shared_product *product) {
    assembler *code = self->book.code;
    if (!product->is_written) {
        const int mark = open_sum(code);
        add_closure(self, part, 1);
        *product = (shared_product){true, dp_close_complex_sum(code, mark, ZERO_VALUE)};
    }
    if (product->value != ZERO_VALUE)
        add_to_sum(code, (sum_term){ADD_COPY, part->factor, false, {product->value}});
}

/* False if all amplitudes vanish for the present states and their twins. */
static bool write_pair(expander *self, const tree_current *amplitude, value_id first_amplitude) {
    assembler *code = self->book.code;
    shared_product *products = TAKE(code->arena, amplitude->product_count, shared_product);
    bool *exists = TAKE(code->arena, amplitude->basis.count, bool), any_exists = false;
    const int mark = open_sum(code);
    for (int colour = 0; colour < amplitude->basis.count; colour++) {
        const contribution_list parts = amplitude->contributions[colour];
        for (const contribution *part = parts.items; part < parts.items + parts.count; part++)
            if (part->is_shared)
                add_shared_closure(self, part, &products[part->product]);
            else
                add_closure(self, part, part->factor);
        exists[colour] = dp_close_complex_sum(code, mark, first_amplitude + colour) != ZERO_VALUE;
        any_exists |= exists[colour];
    }
    if (!any_exists)
        return false;
    for (int colour = 0; colour < amplitude->basis.count; colour++)
        if (!exists[colour]) {
            add_to_sum(code, (sum_term){.kind = ADD_CONSTANT, .factor = 0});
            dp_close_complex_sum(code, mark, first_amplitude + colour);
        }
    dp_end_pair(code, self->states, self->states | self->twin);
    return true;
}

/* The first free leg from the root on whose state chirality does not tie to another's. */
static unsigned choose_twin(const recursion_table *head, int root, unsigned fixed) {
    for (int n = 0; n < head->legs; n++) {
        const int leg = (root + n) % head->legs;
        if (!(fixed >> leg & 1) && head->leg[leg].spin != LEG_MASSLESS_FERMION)
            return 1U << leg;
    }
    return 0;
}

helicity_count dp_write_helicities(assembler *code, const current_graph *graph, const recursion_table *head) {
    const int count = head->legs;
    unsigned fixed = 0, last_fermion = 0;
    for (int leg = 0; leg < count; leg++) {
        if (head->leg[leg].spin == LEG_SCALAR)
            fixed |= 1U << leg;
        else if (head->leg[leg].spin != LEG_GLUON)
            last_fermion = 1U << leg;
    }
    /* Without chiral couplings and widths, flipping all fermions' spins at fixed linear polarisations only
     * conjugates the amplitudes. So one fermion needs one state. */
    const bool mirrors = last_fermion && graph->model->order < 2;
    fixed |= mirrors ? last_fermion : 0;

    expander self = {.book = dp_rule_book(code, graph, head->leg),
                     .twin = choose_twin(head, graph->root, fixed),
                     .of_current = TAKE(code->arena, graph->current_count, cached_wave *)};
    helicity_count helicities = {0, mirrors ? 2 : 1};
    for (unsigned number = 0; number < 1U << count; number++) {
        /* The root's state changes fastest, so that the many waves without it are soon done with. */
        self.states = (number << graph->root | number >> (count - graph->root)) & ((1U << count) - 1);
        if (!(self.states & (fixed | self.twin)))
            helicities.pairs += write_pair(&self, graph->amplitude, head->first_amplitude);
    }
    return helicities;
}
