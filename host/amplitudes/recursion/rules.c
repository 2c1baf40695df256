/* The currents solve the classical field equations, with i D = k + A and every momentum incoming:
 *
 *     fermion   (kslash - m) psi = -source        source = Aslash psi - (m / v) h psi
 *     squark    (k^2 - m^2) phi  = -source        source = 2 A.k phi + A.A phi
 *     vector    (k^2 - M^2) A    = source - k k.source / M^2
 *
 * Gluons are in Feynman gauge, where their currents are conserved, so no rule has a term in k.A(k). An
 * antifermion is the charge-conjugate field, and obeys the same rules as a fermion; a gluino is both. */
#include "host/amplitudes/recursion/rules.h"

enum { LEFT, RIGHT };

static wave real_wave(value_id value) { return (wave){{value, ZERO_VALUE}}; }
static bool is_known(wave cached) { return cached.part[0] != ZERO_VALUE; }

wave dp_close_wave(rule_book *book, int mark) {
    wave sum;
    dp_close_sum(book->code, mark, sum.part);
    return sum;
}

rule_book dp_rule_book(assembler *code, const current_graph *graph, const recursion_leg *legs) {
    const int sets = 1 << graph->model->process->legs;
    return (rule_book){.code = code,
                       .model = graph->model,
                       .legs = legs,
                       .momenta = TAKE(code->arena, sets, wave),
                       .poles = TAKE(code->arena, graph->current_count, wave),
                       .scaled_momenta = TAKE(code->arena, graph->current_count, wave)};
}

static value_id leg_value(const rule_book *book, int leg, int slot) {
    return book->legs[leg].first_slot + slot;
}

wave dp_leg_wave(const rule_book *book, int leg, int state) {
    const value_id first = leg_value(book, leg, LEG_STATES);
    if (book->legs[leg].spin == LEG_MASSIVE_FERMION)
        return (wave){{first + 2 * state, first + 2 * state + 1}};
    if (book->legs[leg].spin == LEG_MASSLESS_FERMION && state == RIGHT)
        return (wave){{ZERO_VALUE, first + 1}};
    return real_wave(first + state);
}

/* Adds to a boson a product of bosons, multiplying out their real and imaginary parts. */
static void add_bosons(rule_book *book, step_kind kind, quad factor, const wave *operands, int count) {
    for (unsigned parts = 0; parts < 1U << count; parts++) {
        const int power_of_i = count_legs_in(parts);
        sum_term term = {kind, power_of_i % 4 < 2 ? factor : -factor, power_of_i % 2 == 1, {ZERO_VALUE}};
        bool is_zero = false;
        for (int n = 0; n < count; n++) {
            term.operand[n] = operands[n].part[parts >> n & 1];
            is_zero |= term.operand[n] == ZERO_VALUE;
        }
        if (!is_zero)
            add_to_sum(book->code, term);
    }
}

#define ADD_BOSONS(book, kind, factor, ...) \
    add_bosons(book, kind, factor, (const wave[]){__VA_ARGS__}, sizeof((wave[]){__VA_ARGS__}) / sizeof(wave))

/* Adds to the halves of a fermion the products of a boson with two Weyl spinors. */
static void add_spinors(rule_book *book, step_kind kind, quad factor, wave boson, value_id to_left,
                        value_id to_right) {
    if (factor == 0 || (to_left == ZERO_VALUE && to_right == ZERO_VALUE))
        return;
    for (int part = 0; part < 2; part++)
        if (boson.part[part] != ZERO_VALUE)
            add_to_sum(book->code,
                       (sum_term){kind, factor, part == 1, {boson.part[part], to_left, to_right}});
}

static void add_slashed(rule_book *book, wave vector, wave fermion, quad left, quad right) {
    if (left == right) {
        add_spinors(book, ADD_SLASHED, left, vector, fermion.part[RIGHT], fermion.part[LEFT]);
        return;
    }
    add_spinors(book, ADD_SLASHED, left, vector, ZERO_VALUE, fermion.part[LEFT]);
    add_spinors(book, ADD_SLASHED, right, vector, fermion.part[RIGHT], ZERO_VALUE);
}

static void add_scaled_fermion(rule_book *book, quad factor, wave scalar, wave fermion) {
    add_spinors(book, ADD_SCALED_FERMION, factor, scalar, fermion.part[LEFT], fermion.part[RIGHT]);
}

static void add_spinor_current(rule_book *book, quad factor, value_id left, value_id right) {
    if (factor == 0 || left == ZERO_VALUE || right == ZERO_VALUE)
        return;
    add_to_sum(book->code, (sum_term){ADD_CURRENT_RE, factor, false, {left, right}});
    add_to_sum(book->code, (sum_term){ADD_CURRENT_IM, factor, true, {left, right}});
}

static wave product_of(rule_book *book, wave scalar, wave boson) {
    const int mark = open_sum(book->code);
    ADD_BOSONS(book, ADD_SCALED, 1, scalar, boson);
    return dp_close_wave(book, mark);
}

static wave momentum_of(rule_book *book, const tree_current *current) {
    if (count_legs_in(current->legs) == 1)
        return real_wave(leg_value(book, lowest_leg(current->legs), LEG_MOMENTUM));
    wave *cached = &book->momenta[current->legs];
    if (is_known(*cached))
        return *cached;
    const int mark = open_sum(book->code);
    for (int leg = 0; leg < RECURSION_LEGS; leg++)
        if (current->legs >> leg & 1)
            ADD_BOSONS(book, ADD_COPY, 1, real_wave(leg_value(book, leg, LEG_MOMENTUM)));
    return *cached = dp_close_wave(book, mark);
}

void dp_apply_vertex(rule_book *book, const tree_vertex *vertex, const wave *branch, quad factor) {
    const tree_current *first = vertex->branch[0], *second = vertex->branch[1];
    const wave a = branch[0], b = branch[1], c = branch[2];
    switch (vertex->kind) {
    case VECTOR_FERMION:
        add_slashed(book, a, b, factor * vertex->chiral[LEFT], factor * vertex->chiral[RIGHT]);
        break;
    case HIGGS_FERMION:
        add_scaled_fermion(book, factor * vertex->chiral[LEFT], a, b);
        break;
    case FERMION_FERMION:
        add_spinor_current(book, factor * vertex->chiral[LEFT], b.part[LEFT], a.part[RIGHT]);
        add_spinor_current(book, factor * vertex->chiral[RIGHT], a.part[LEFT], b.part[RIGHT]);
        break;
    case GLUON_GLUON: {
        const wave p = momentum_of(book, first), q = momentum_of(book, second);
        ADD_BOSONS(book, ADD_THREE_GLUONS, factor, a, b, p, q);
        break;
    }
    case GLUON_GLUON_GLUON:
        ADD_BOSONS(book, ADD_FOUR_GLUONS, factor, a, b, c);
        break;
    case GLUON_SQUARK:
        ADD_BOSONS(book, ADD_DOT_TIMES, 2 * factor, a, momentum_of(book, second), b);
        break;
    case GLUON_GLUON_SQUARK:
        ADD_BOSONS(book, ADD_DOT_TIMES, factor, a, b, c);
        break;
    case SQUARK_SQUARK: {
        const wave pair = product_of(book, a, b);
        ADD_BOSONS(book, ADD_SCALED, factor, pair, momentum_of(book, second));
        break;
    }
    case SQUARK_GLUON_SQUARK:
        ADD_BOSONS(book, ADD_SCALED, factor, product_of(book, a, c), b);
        break;
    case CLOSURE: /* see dp_apply_closure() */
        break;
    }
}

static bool vanishes(wave any) { return any.part[0] == ZERO_VALUE && any.part[1] == ZERO_VALUE; }

static void close_fermions(rule_book *book, quad factor, wave common, const wave twins[2]) {
    sum_term term = {.kind = ADD_SPINOR_PRODUCTS, .factor = factor};
    bool exists = false;
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        const value_id product[3] = {common.part[hand], twins[0].part[hand], twins[1].part[hand]};
        if (product[0] == ZERO_VALUE || (product[1] == ZERO_VALUE && product[2] == ZERO_VALUE))
            continue;
        for (int n = 0; n < 3; n++)
            term.operand[3 * hand + n] = product[n];
        exists = true;
    }
    if (exists)
        add_to_sum(book->code, term);
}

/* A scalar is a vector without a spatial part. */
static void close_bosons(rule_book *book, quad factor, wave common, const wave twins[2]) {
    const wave u = twins[0], v = twins[1];
    for (int part = 0; part < 2; part++)
        if (common.part[part] != ZERO_VALUE && !(vanishes(u) && vanishes(v)))
            add_to_sum(book->code,
                       (sum_term){ADD_DOTS,
                                  factor,
                                  part == 1,
                                  {common.part[part], u.part[0], u.part[1], v.part[0], v.part[1]}});
}

void dp_apply_closure(rule_book *book, const tree_vertex *vertex, wave common, const wave twins[2],
                      int twinned, quad factor) {
    /* The product of spinors is antisymmetric. */
    if (dp_field_spin(vertex->branch[0]->field) == FERMION_FIELD)
        close_fermions(book, twinned == 1 ? factor : -factor, common, twins);
    else
        close_bosons(book, factor, common, twins);
}

/* The sum of the legs' squared masses, less the square of `mass`. It is exactly 0 along a heavy line. */
static quad mass_term(const rule_book *book, unsigned legs, quad mass) {
    quad sum = -mass * mass;
    for (int leg = 0; leg < book->model->process->legs; leg++)
        if (legs >> leg & 1)
            sum += (quad)book->legs[leg].mass * book->legs[leg].mass;
    return sum;
}

/* k^2 - m^2 from the legs' scalar products, on the side of the propagator where they cancel less. */
static wave denominator_of(rule_book *book, unsigned legs, quad mass) {
    const dipolar_process *process = book->model->process;
    const unsigned others = ((1U << process->legs) - 1) & ~legs;
    if (count_legs_in(others) == count_legs_in(legs) &&
        quad_abs(mass_term(book, others, mass)) < quad_abs(mass_term(book, legs, mass)))
        legs = others;
    const int mark = open_sum(book->code);
    const quad masses = mass_term(book, legs, mass);
    if (masses != 0)
        add_to_sum(book->code, (sum_term){.kind = ADD_CONSTANT, .factor = masses});
    for (int i = 0; i < process->legs; i++)
        for (int j = 0; j < i; j++)
            if (legs >> i & legs >> j & 1)
                add_to_sum(book->code,
                           (sum_term){.kind = ADD_INVARIANT,
                                      .operand = {leg_value(book, i, LEG_VELOCITY),
                                                  leg_value(book, j, LEG_VELOCITY)},
                                      .factor = (i < process->incoming) == (j < process->incoming) ? 2 : -2});
    return dp_close_wave(book, mark);
}

/* 1 / (k^2 - m^2 + i m Gamma) */
static wave pole_of(rule_book *book, const tree_current *current, quad mass) {
    wave *cached = &book->poles[current->number];
    if (is_known(*cached))
        return *cached;
    const value_id denominator = denominator_of(book, current->legs, mass).part[0];
    const quad damping = mass * dp_field_width(book->model, current->field);
    const int mark = open_sum(book->code);
    add_to_sum(book->code, (sum_term){ADD_POLE_RE, damping, false, {denominator}});
    if (damping != 0)
        add_to_sum(book->code, (sum_term){ADD_POLE_IM, damping, true, {denominator}});
    return *cached = dp_close_wave(book, mark);
}

/* What the unitary gauge makes of a vector's source. Massless legs on either side make a conserved current,
 * against which the term in k k would be rounding errors alone. */
static wave project(rule_book *book, const tree_current *current, quad mass, wave source) {
    if (mass == 0 || mass_term(book, current->legs, 0) == 0 || mass_term(book, ~current->legs, 0) == 0)
        return source;
    const wave k = momentum_of(book, current);
    const int mark = open_sum(book->code);
    ADD_BOSONS(book, ADD_COPY, 1, source);
    ADD_BOSONS(book, ADD_DOT_TIMES, -1 / (mass * mass), k, source, k);
    return dp_close_wave(book, mark);
}

wave dp_propagate(rule_book *book, const tree_current *current, wave source) {
    const field_spin spin = dp_field_spin(current->field);
    const quad mass =
        current->field == PHOTON_CODE ? 0 : dipolar_options_mass(book->model->options, current->field);
    const wave pole = pole_of(book, current, mass);
    const int mark = open_sum(book->code);
    if (spin == FERMION_FIELD) {
        wave *scaled = &book->scaled_momenta[current->number];
        if (!is_known(*scaled))
            *scaled = product_of(book, pole, momentum_of(book, current));
        add_slashed(book, *scaled, source, -1, -1);
        add_scaled_fermion(book, -mass, pole, source);
    } else if (spin == SCALAR_FIELD) {
        ADD_BOSONS(book, ADD_SCALED, -1, pole, source);
    } else {
        ADD_BOSONS(book, ADD_SCALED, 1, pole, project(book, current, mass, source));
    }
    return dp_close_wave(book, mark);
}
