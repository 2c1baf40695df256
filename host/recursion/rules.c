/* The currents solve the classical field equations, with i D = k + A and every momentum incoming:
 *
 *     fermion   (kslash - m) psi = -source        source = Aslash psi - (m / v) h psi
 *     squark    (k^2 - m^2) phi  = -source        source = 2 A.k phi + A.A phi
 *     vector    (k^2 - M^2) A    = source - k k.source / M^2
 *
 * Gluons are in Feynman gauge, where their currents are conserved, so no rule has a term in k.A(k). An
 * antifermion is the charge-conjugate field, and obeys the same rules as a fermion; a gluino is both. */
#include "host/recursion/rules.h"

enum { LEFT, RIGHT };

static const wave NO_WAVE = {{ZERO_VALUE, ZERO_VALUE}};

static wave real_wave(value_id value) { return (wave){{value, ZERO_VALUE}}; }
static bool is_known(wave cached) { return cached.part[0] != ZERO_VALUE; }
static int open_sum(const rule_book *book) { return book->code->terms.count; }

wave dp_close_sum(rule_book *book, int mark) {
    wave sum;
    dp_store_sums(book->code, mark, sum.part);
    return sum;
}

rule_book dp_rule_book(assembler *code, const current_graph *graph, const recursion_leg *legs) {
    const int sets = 1 << graph->model->process->legs;
    return (rule_book){.code = code,
                       .model = graph->model,
                       .legs = legs,
                       .momenta = TAKE(code->arena, sets, wave),
                       .differences = TAKE(code->arena, sets * sets, wave),
                       .poles = TAKE(code->arena, graph->current_count, wave),
                       .scaled_momenta = TAKE(code->arena, graph->current_count, wave)};
}

static value_id leg_value(const rule_book *book, int leg, int slot) {
    return value_of_leg_slot(book->legs[leg].first_slot + slot);
}

wave dp_leg_wave(const rule_book *book, int leg, int state) {
    const value_id first = leg_value(book, leg, LEG_STATES);
    if (book->legs[leg].spin == LEG_MASSIVE_FERMION)
        return (wave){{first + 2 * state, first + 2 * state + 1}};
    if (book->legs[leg].spin == LEG_MASSLESS_FERMION && state == RIGHT)
        return (wave){{ZERO_VALUE, first + 1}};
    return real_wave(first + state);
}

/* Adds to a boson the product of up to three bosons, multiplying out their real and imaginary parts. */
static void add_bosons(rule_book *book, step_kind kind, quad factor, wave a, wave b, wave c) {
    for (int parts = 0; parts < 1 << dp_operand_count(kind); parts++) {
        const int power_of_i = count_legs_in((unsigned)parts);
        const sum_term term = {.target = power_of_i % 2,
                               .kind = kind,
                               .operand = {a.part[parts & 1], b.part[parts >> 1 & 1], c.part[parts >> 2]},
                               .factor = power_of_i < 2 ? factor : -factor};
        dp_add_term(book->code, term);
    }
}

/* Adds to one half of a fermion the product of a boson and a Weyl spinor. */
static void add_spinor(rule_book *book, int hand, step_kind kind, quad factor, wave boson, value_id spinor) {
    for (int part = 0; part < 2; part++)
        dp_add_term(book->code, (sum_term){hand, part == 1, kind, {boson.part[part], spinor}, factor});
}

static void add_slashed(rule_book *book, wave vector, wave fermion, quad left, quad right) {
    add_spinor(book, RIGHT, ADD_SIGMA_BAR, left, vector, fermion.part[LEFT]);
    add_spinor(book, LEFT, ADD_SIGMA, right, vector, fermion.part[RIGHT]);
}

static void add_scaled_fermion(rule_book *book, quad factor, wave scalar, wave fermion) {
    for (int hand = LEFT; hand <= RIGHT; hand++)
        add_spinor(book, hand, ADD_SCALED, factor, scalar, fermion.part[hand]);
}

static void add_spinor_current(rule_book *book, quad factor, value_id left, value_id right) {
    dp_add_term(book->code, (sum_term){0, false, ADD_CURRENT_RE, {left, right}, factor});
    dp_add_term(book->code, (sum_term){1, false, ADD_CURRENT_IM, {left, right}, factor});
}

static wave product_of(rule_book *book, step_kind kind, wave a, wave b) {
    const int mark = open_sum(book);
    add_bosons(book, kind, 1, a, b, NO_WAVE);
    return dp_close_sum(book, mark);
}

/* The momentum of one set of legs, less that of another. */
static wave sum_momenta(rule_book *book, unsigned added, unsigned subtracted) {
    const int mark = open_sum(book);
    for (int leg = 0; leg < RECURSION_LEGS; leg++)
        if ((added | subtracted) >> leg & 1)
            add_bosons(book, ADD_COPY, added >> leg & 1 ? 1 : -1,
                       real_wave(leg_value(book, leg, LEG_MOMENTUM)), NO_WAVE, NO_WAVE);
    return dp_close_sum(book, mark);
}

static wave momentum_of(rule_book *book, const tree_current *current) {
    if (count_legs_in(current->legs) == 1)
        return real_wave(leg_value(book, __builtin_ctz(current->legs), LEG_MOMENTUM));
    wave *cached = &book->momenta[current->legs];
    return is_known(*cached) ? *cached : (*cached = sum_momenta(book, current->legs, 0));
}

static wave momentum_difference(rule_book *book, const tree_current *a, const tree_current *b) {
    wave *cached = &book->differences[a->legs << book->model->process->legs | b->legs];
    return is_known(*cached) ? *cached : (*cached = sum_momenta(book, a->legs, b->legs));
}

static bool is_complex(wave boson) { return boson.part[0] != ZERO_VALUE && boson.part[1] != ZERO_VALUE; }

/* The amplitude is one complex number, not two parts. */
static void close_fermions(rule_book *book, quad factor, wave a, wave b) {
    for (int hand = LEFT; hand <= RIGHT; hand++)
        dp_add_term(
            book->code,
            (sum_term){
                0, false, ADD_SPINOR_PRODUCT, {a.part[hand], b.part[hand]}, hand == LEFT ? factor : -factor});
}

static void close_bosons(rule_book *book, step_kind kind, quad factor, wave first, wave second) {
    const wave a = is_complex(first) ? second : first, b = is_complex(first) ? first : second;
    for (int i = 0; i < 2; i++) {
        if (kind == ADD_DOT && is_complex(b)) {
            dp_add_term(book->code,
                        (sum_term){0, i == 1, ADD_COMPLEX_DOT, {a.part[i], b.part[0], b.part[1]}, factor});
            continue;
        }
        for (int j = 0; j < 2; j++)
            dp_add_term(book->code,
                        (sum_term){0, i != j, kind, {a.part[i], b.part[j]}, i && j ? -factor : factor});
    }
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
    case GLUON_GLUON:
        add_bosons(book, ADD_DOT_TIMES, -2 * factor, a, momentum_of(book, second), b);
        add_bosons(book, ADD_DOT_TIMES, 2 * factor, b, momentum_of(book, first), a);
        add_bosons(book, ADD_DOT_TIMES, -factor, a, b, momentum_difference(book, first, second));
        break;
    case GLUON_GLUON_GLUON:
        add_bosons(book, ADD_DOT_TIMES, -factor, a, b, c);
        break;
    case GLUON_SQUARK:
        add_bosons(book, ADD_DOT_TIMES, 2 * factor, a, momentum_of(book, second), b);
        break;
    case GLUON_GLUON_SQUARK:
        add_bosons(book, ADD_DOT_TIMES, factor, a, b, c);
        break;
    case SQUARK_SQUARK:
        add_bosons(book, ADD_SCALED, factor, product_of(book, ADD_SCALED, a, b), momentum_of(book, second),
                   NO_WAVE);
        break;
    case SQUARK_GLUON_SQUARK:
        add_bosons(book, ADD_SCALED, factor, product_of(book, ADD_SCALED, a, c), b, NO_WAVE);
        break;
    case CLOSURE:
        if (dp_field_spin(first->field) == FERMION_FIELD)
            close_fermions(book, factor, a, b);
        else
            close_bosons(book, dp_field_spin(first->field) == VECTOR_FIELD ? ADD_DOT : ADD_SCALED, factor, a,
                         b);
        break;
    }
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
    const int mark = open_sum(book);
    dp_add_term(book->code, (sum_term){.kind = ADD_CONSTANT, .factor = mass_term(book, legs, mass)});
    for (int i = 0; i < process->legs; i++)
        for (int j = 0; j < i; j++)
            if (legs >> i & legs >> j & 1)
                dp_add_term(
                    book->code,
                    (sum_term){
                        .kind = ADD_INVARIANT,
                        .operand = {leg_value(book, i, LEG_DIRECTION), leg_value(book, j, LEG_DIRECTION)},
                        .factor = (i < process->incoming) == (j < process->incoming) ? 2 : -2});
    return dp_close_sum(book, mark);
}

/* 1 / (k^2 - m^2 + i m Gamma) */
static wave pole_of(rule_book *book, const tree_current *current, quad mass) {
    wave *cached = &book->poles[current->number];
    if (is_known(*cached))
        return *cached;
    const value_id denominator = denominator_of(book, current->legs, mass).part[0];
    const quad damping = mass * dp_field_width(book->model, current->field);
    const int mark = open_sum(book);
    dp_add_term(book->code, (sum_term){0, false, ADD_POLE_RE, {denominator}, damping});
    dp_add_term(book->code, (sum_term){1, false, ADD_POLE_IM, {denominator}, damping});
    return *cached = dp_close_sum(book, mark);
}

/* What the unitary gauge makes of a vector's source. Massless legs on either side make a conserved current,
 * against which the term in k k would be rounding errors alone. */
static wave project(rule_book *book, const tree_current *current, quad mass, wave source) {
    if (mass == 0 || mass_term(book, current->legs, 0) == 0 || mass_term(book, ~current->legs, 0) == 0)
        return source;
    const wave k = momentum_of(book, current);
    const int mark = open_sum(book);
    add_bosons(book, ADD_COPY, 1, source, NO_WAVE, NO_WAVE);
    add_bosons(book, ADD_DOT_TIMES, -1 / (mass * mass), k, source, k);
    return dp_close_sum(book, mark);
}

wave dp_propagate(rule_book *book, const tree_current *current, wave source) {
    const field_spin spin = dp_field_spin(current->field);
    const quad mass =
        current->field == PHOTON_CODE ? 0 : dipolar_options_mass(book->model->options, current->field);
    const wave pole = pole_of(book, current, mass);
    const int mark = open_sum(book);
    if (spin == FERMION_FIELD) {
        wave *scaled = &book->scaled_momenta[current->number];
        if (!is_known(*scaled))
            *scaled = product_of(book, ADD_SCALED, pole, momentum_of(book, current));
        add_slashed(book, *scaled, source, -1, -1);
        add_scaled_fermion(book, -mass, pole, source);
    } else if (spin == SCALAR_FIELD) {
        add_bosons(book, ADD_SCALED, -1, pole, source, NO_WAVE);
    } else {
        add_bosons(book, ADD_SCALED, 1, pole, project(book, current, mass, source), NO_WAVE);
    }
    return dp_close_sum(book, mark);
}
