#include "host/amplitudes/recursion/currents.h"

#include <stdlib.h>

/* A contribution that waits for the basis of its current to be complete. */
typedef struct pending {
    tree_current *current;
    contribution part;
    colour_tensor colour;
} pending;

typedef struct builder {
    planner_arena *arena;
    current_graph graph;
    int largest_branch;
    unsigned fermions;      /* one bit per leg */
    tree_current **of_legs; /* by set of legs, the first of its currents */
    LIST(pending) waiting;
} builder;

static tree_current *current_of(builder *self, unsigned legs, int field, int order) {
    for (tree_current *known = self->of_legs[legs]; known; known = known->next)
        if (known->field == field && known->order == order)
            return known;
    tree_current *made = TAKE(self->arena, 1, tree_current);
    *made = (tree_current){.number = self->graph.current_count++,
                           .legs = legs,
                           .field = field,
                           .order = order,
                           .next = self->of_legs[legs]};
    return self->of_legs[legs] = made;
}

/* The sign of the permutation that puts the fermions of two sets, one after the other, in order. */
static int fermi_sign(const builder *self, unsigned first, unsigned second) {
    int swaps = 0;
    for (int leg = 0; leg < RECURSION_LEGS; leg++)
        if ((second & self->fermions) >> leg & 1)
            swaps += count_legs_in((first & self->fermions) >> leg);
    return swaps % 2 ? -1 : 1;
}

static colour_tensor colour_of(planner_arena *arena, const contribution *part, int field) {
    const tree_current *const *branch = part->vertex->branch;
    const colour_tensor a = branch[0]->basis.items[part->colour[0]];
    colour_tensor b = branch[1]->basis.items[part->colour[1]];
    const int representation = dp_particle_colour(branch[branch[2] ? 2 : 1]->field);
    /* A quartic vertex is a cubic one whose last branch first absorbs a gluon. */
    if (branch[2])
        b = dp_colour_absorb(arena, b, branch[2]->basis.items[part->colour[2]], representation);
    const vertex_kind kind = part->vertex->kind;
    if (kind == CLOSURE || (kind == FERMION_FERMION && field != GLUON_CODE))
        return dp_colour_close(arena, a, b, representation);
    if (branch[0]->field == GLUON_CODE)
        return dp_colour_absorb(arena, a, b, representation);
    return field == GLUON_CODE ? dp_colour_emit(arena, a, b, representation) : dp_colour_product(arena, a, b);
}

/* Enters a vertex that makes `field`, with every choice of its branches' colour structures. */
static void add_vertex(builder *self, tree_vertex vertex, int field, int order) {
    unsigned legs = 0;
    int sign = 1, choices = 1;
    int64_t diagrams = 1;
    for (int n = 0; n < MOST_BRANCHES && vertex.branch[n]; n++) {
        sign *= fermi_sign(self, legs, vertex.branch[n]->legs);
        legs |= vertex.branch[n]->legs;
        order += vertex.branch[n]->order;
        choices *= vertex.branch[n]->basis.count;
        diagrams *= vertex.branch[n]->diagrams;
    }
    const tree_model *model = self->graph.model;
    if (order > model->order || dp_excludes_line(model->excluded, model->process, legs, field))
        return;
    tree_vertex *kept = TAKE(self->arena, 1, tree_vertex);
    *kept = vertex;
    for (int choice = 0; choice < choices; choice++) {
        contribution part = {.vertex = kept, .factor = sign};
        for (int n = 0, rest = choice; n < MOST_BRANCHES && vertex.branch[n]; n++) {
            part.colour[n] = rest % vertex.branch[n]->basis.count;
            rest /= vertex.branch[n]->basis.count;
        }
        const colour_tensor colour = colour_of(self->arena, &part, field);
        if (colour.count == 0)
            continue;
        tree_current *current = current_of(self, legs, field, order);
        current->diagrams += diagrams;
        diagrams = 0; /* They count once, whatever their colours. */
        part.product = current->product_count++;
        dp_basis_extend(self->arena, &current->basis, colour);
        APPEND(self->arena, self->waiting) = (pending){current, part, colour};
    }
}

/* Expands the waiting contributions in their bases. */
static void settle_contributions(builder *self) {
    for (const pending *next = self->waiting.items; next < self->waiting.items + self->waiting.count;
         next++) {
        tree_current *current = next->current;
        if (!current->contributions)
            current->contributions = TAKE(self->arena, current->basis.count, contribution_list);
        int members = 0;
        for (int n = 0; n < next->colour.count; n++)
            members += dp_basis_member(&current->basis, next->colour.items[n].flow) >= 0;
        for (int n = 0; n < next->colour.count; n++) {
            const int member = dp_basis_member(&current->basis, next->colour.items[n].flow);
            contribution part = next->part;
            part.factor *= next->colour.items[n].factor;
            part.is_shared = members > 1;
            if (member >= 0)
                APPEND(self->arena, current->contributions[member]) = part;
        }
    }
    self->waiting.count = 0;
}

static bool is_gluon(const tree_current *current) { return current->field == GLUON_CODE; }
static bool is_squark(const tree_current *current) { return dp_particle_type(current->field) == TYPE_SQUARK; }
static bool is_fermion(const tree_current *current) { return dp_field_spin(current->field) == FERMION_FIELD; }

static void absorb_boson(builder *self, const tree_current *boson, const tree_current *fermion) {
    const fermion_coupling coupling = dp_fermion_coupling(self->graph.model, fermion->field, boson->field);
    const tree_vertex vertex = {boson->field == HIGGS_CODE ? HIGGS_FERMION : VECTOR_FERMION,
                                {boson, fermion},
                                {coupling.chiral[0], coupling.chiral[1]}};
    if (coupling.becomes)
        add_vertex(self, vertex, coupling.becomes, !is_gluon(boson));
}

/* A pair makes a boson if b, absorbing its antiparticle, would become the antiparticle of a. */
static void annihilate(builder *self, const tree_current *a, const tree_current *b) {
    static const int BOSONS[] = {GLUON_CODE, PHOTON_CODE, Z_CODE, W_CODE, -W_CODE};
    for (const int *boson = BOSONS; boson < BOSONS + sizeof BOSONS / sizeof *BOSONS; boson++) {
        const fermion_coupling coupling =
            dp_fermion_coupling(self->graph.model, b->field, dp_antiparticle(*boson));
        const tree_vertex vertex = {FERMION_FERMION, {a, b}, {coupling.chiral[0], coupling.chiral[1]}};
        if (coupling.becomes == dp_antiparticle(a->field))
            add_vertex(self, vertex, *boson, *boson != GLUON_CODE);
    }
}

/* Each pair comes in both orders; the rules of two gluons and of two fermions hold both at once. */
static void join_two(builder *self, const tree_current *a, const tree_current *b) {
    if (is_fermion(b) && !is_fermion(a))
        absorb_boson(self, a, b);
    else if (is_fermion(a) && is_fermion(b) && a->legs < b->legs)
        annihilate(self, a, b);
    else if (is_gluon(a) && is_gluon(b) && a->legs < b->legs)
        add_vertex(self, (tree_vertex){GLUON_GLUON, {a, b}, {0}}, GLUON_CODE, 0);
    else if (is_gluon(a) && is_squark(b))
        add_vertex(self, (tree_vertex){GLUON_SQUARK, {a, b}, {0}}, b->field, 0);
    else if (is_squark(a) && b->field == -a->field)
        add_vertex(self, (tree_vertex){SQUARK_SQUARK, {a, b}, {0}}, GLUON_CODE, 0);
}

/* Each triple comes in all six orders. By Jacobi's identity two colour factors serve three gluons, and those
 * that end on the lowest leg give each member of a basis one term. */
static void join_three(builder *self, const tree_current *a, const tree_current *gluon,
                       const tree_current *c) {
    if (is_gluon(a) && is_gluon(c) && lowest_leg(c->legs) < lowest_leg(a->legs | gluon->legs))
        add_vertex(self, (tree_vertex){GLUON_GLUON_GLUON, {a, gluon, c}, {0}}, GLUON_CODE, 0);
    else if (is_gluon(a) && is_squark(c))
        add_vertex(self, (tree_vertex){GLUON_GLUON_SQUARK, {a, gluon, c}, {0}}, c->field, 0);
    else if (is_squark(a) && c->field == -a->field)
        add_vertex(self, (tree_vertex){SQUARK_GLUON_SQUARK, {a, gluon, c}, {0}}, GLUON_CODE, 0);
}

/* The currents of a set of legs, if it is small enough to be a branch. */
static const tree_current *branches_of(const builder *self, unsigned legs) {
    return count_legs_in(legs) <= self->largest_branch ? self->of_legs[legs] : NULL;
}

/* Counts down through the subsets of a set, and ends with the empty one. */
static unsigned next_subset(unsigned subset, unsigned set) { return (subset - 1) & set; }

/* All vertices whose first branch is `a`. */
static void join_rest(builder *self, const tree_current *a, unsigned rest) {
    for (const tree_current *b = branches_of(self, rest); b; b = b->next)
        join_two(self, a, b);
    for (unsigned middle = next_subset(rest, rest); middle; middle = next_subset(middle, rest))
        for (const tree_current *b = branches_of(self, middle); b; b = b->next)
            for (const tree_current *c = branches_of(self, rest & ~middle); c && is_gluon(b); c = c->next)
                join_three(self, a, b, c);
}

static void build_set(builder *self, unsigned legs) {
    for (unsigned first = next_subset(legs, legs); first; first = next_subset(first, legs))
        for (const tree_current *a = branches_of(self, first); a; a = a->next)
            join_rest(self, a, legs & ~first);
    settle_contributions(self);
}

static void close_diagrams(builder *self, unsigned behind, unsigned ahead) {
    for (const tree_current *a = self->of_legs[behind]; a; a = a->next)
        for (const tree_current *b = self->of_legs[ahead]; b; b = b->next)
            if (a->field == dp_antiparticle(b->field) && a->order + b->order == self->graph.model->order)
                add_vertex(self, (tree_vertex){CLOSURE, {a, b}, {0}}, 0, 0);
}

/* Any root gives the same amplitude. The first quark or gluino tends to give the shortest schedule. */
static int choose_root(const builder *self) {
    const dipolar_process *process = self->graph.model->process;
    unsigned coloured = 0;
    for (int leg = 0; leg < process->legs; leg++)
        coloured |= (unsigned)(process->colours[leg] != 1) << leg;
    const unsigned best = coloured & self->fermions ? coloured & self->fermions : coloured;
    return best ? lowest_leg(best) : 0;
}

current_graph dp_build_currents(planner_arena *arena, const tree_model *model) {
    const int count = model->process->legs;
    const unsigned all = (1U << count) - 1;
    builder self = {.arena = arena,
                    .graph.model = model,
                    .largest_branch = (count - 1) / 2,
                    .of_legs = TAKE(arena, all + 1, tree_current *)};
    for (int leg = 0; leg < count; leg++) {
        tree_current *current = current_of(&self, 1U << leg, dp_field_of_leg(model->process, leg), 0);
        APPEND(arena, current->basis) = dp_colour_of_leg(arena, leg, dp_particle_colour(current->field));
        current->diagrams = 1;
        self.fermions |= (unsigned)is_fermion(current) << leg;
    }
    self.graph.root = choose_root(&self);
    const unsigned root = 1U << self.graph.root;

    /* A set is a larger number than its subsets, so they come first. */
    for (unsigned legs = 1; legs < all; legs++)
        if (!(legs & root) || count - count_legs_in(legs) > self.largest_branch)
            build_set(&self, legs);
    for (unsigned legs = 1; legs < all; legs++)
        if (legs & root)
            close_diagrams(&self, legs, all & ~legs);
    settle_contributions(&self);
    self.graph.amplitude = self.of_legs[all];
    return self.graph;
}
