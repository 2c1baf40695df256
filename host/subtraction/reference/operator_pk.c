/* P and K: 6.53 to 6.62, 6.67, 6.68, C.14, C.15 and appendix B. The emitter of a pair is a', and colour
 * conservation turns the terms without colour charges into -T_a'.T_j / T_a'^2 for each j. */
#include "host/subtraction/reference/operators.h"

/* regular + [plus]_+ + endpoint delta(1 - x), at one value of s_ja. */
typedef struct distribution {
    quad regular, plus, endpoint;
} distribution;

static void accumulate(distribution *sum, quad factor, distribution term) {
    sum->regular += factor * term.regular;
    sum->plus += factor * term.plus;
    sum->endpoint += factor * term.endpoint;
}

static dipolar_splitting splitting_of(const reference_pair *pair, dipolar_parent parent) {
    if (pair->emitter.spin == SPIN_GLUON)
        return parent == DIPOLAR_PARENT_SAME ? DIPOLAR_GLUON_IN_GLUON_OUT : DIPOLAR_QUARK_IN_QUARK_OUT;
    return parent == DIPOLAR_PARENT_SAME ? DIPOLAR_QUARK_IN_GLUON_OUT : DIPOLAR_GLUON_IN_QUARK_OUT;
}

static bool has_heavy_terms(const reference_pair *pair) {
    return pair->spectator.spin == SPIN_GLUON && !pair->spectator.incoming;
}

/* 6.53 and 6.67, with 5.94 */
static reference_pieces p_with_logarithm(const reference_pair *pair, dipolar_parent parent, quad x,
                                         quad logarithm) {
    const reference_transition ab = dp_reference_transition(splitting_of(pair, parent), x);
    const quad factor = logarithm / pair->emitter.casimir;
    const quad plus = ab.diagonal ? factor * 2 * ab.casimir / (1 - x) : 0;
    return (reference_pieces){
        {factor * ab.regular, plus, plus, ab.diagonal ? factor * pair->emitter.gamma : 0}};
}

reference_pieces dp_reference_p(const reference_pair *pair, dipolar_parent parent, quad x, quad mu_f) {
    return p_with_logarithm(pair, parent, x, quad_log(squared(mu_f) / pair->s));
}

/* 6.56 */
static distribution k_bar(const reference_transition *ab, const reference_parton *a, quad x) {
    const quad logarithm = quad_log((1 - x) / x);
    distribution sum = {ab->regular * logarithm + ab->prime, 0, 0};
    if (ab->diagonal) {
        sum.plus = a->casimir * 2 / (1 - x) * logarithm;
        sum.endpoint = -(a->gamma + a->k - 5 * PI2 / 6 * a->casimir);
    }
    return sum;
}

/* K_F.S. of the DIS scheme. */
static distribution k_scheme(const reference_transition *ab, int nf, quad x) {
    const quad logarithm = quad_log((1 - x) / x);
    const quad qq = CF * ((1 + squared(x)) / (1 - x) * (logarithm - QUAD(0.75)) + (9 + 5 * x) / 4);
    const quad gq = TR * ((squared(x) + squared(1 - x)) * logarithm + 8 * x * (1 - x) - 1);
    if (ab->diagonal)
        return ab->to_gluon ? (distribution){-2 * nf * gq, 0, 0} : (distribution){0, qq, 0};
    return ab->to_gluon ? (distribution){0, -qq, 0} : (distribution){gq, 0, 0};
}

/* 6.58, and C.15 */
static distribution massive_diagonal(bool squark, quad x, quad mu2) {
    distribution sum = {0, 0, 0};
    dp_reference_j_gq(false, x, mu2, &sum.plus, &sum.regular);
    const quad at_one = quad_log(1 / (1 + mu2));
    const quad mass_terms = mu2 * quad_log(mu2 / (1 + mu2)) + mu2 / (2 * (1 + mu2));
    sum.plus += 2 * quad_log(1 - x) / (1 - x) + 2 / (1 - x) * at_one;
    sum.regular +=
        -2 * quad_log(2 - x) / (1 - x) + 2 / (1 - x) * (quad_log((2 - x) / (2 - x + mu2)) - at_one);
    sum.endpoint = -QUAD(1.5) + mass_terms;
    if (squark) {
        sum.plus -= (1 - x) / (2 * squared(1 - x + mu2));
        sum.endpoint += -mass_terms + QUAD(1.5) - 2;
    }
    return sum;
}

/* The square bracket in the second line of 6.61. */
static quad heavy_bracket(quad mu2) {
    return 2 * (quad_log(mu2) + (quad)5 / 3) / 3 - dp_reference_j_qq_nonsingular(mu2);
}

/* 6.57 to 6.62, without the terms at x_+ */
static distribution k_spectator(const reference_pair *pair, const reference_transition *ab, quad x, quad s) {
    const reference_parton *const j = &pair->spectator;
    const quad mu2 = squared(j->mass) / s;
    distribution sum = {0, 0, 0};
    if (ab->diagonal && mu2 > 0)
        sum = massive_diagonal(j->spin == SPIN_SCALAR, x, mu2);
    else if (ab->diagonal)
        sum = (distribution){0, -j->gamma / j->casimir / (1 - x), -j->gamma / j->casimir};
    if (ab->to_gluon && mu2 > 0)
        sum.regular += 2 * ab->casimir / CA * mu2 / x * quad_log(mu2 / (1 - x + mu2));
    if (!ab->diagonal || !has_heavy_terms(pair))
        return sum;
    for (int flavour = 0; flavour < pair->model->heavy_flavours; flavour++) {
        const quad heavy = squared(pair->model->heavy_mass[flavour]) / s;
        if (4 * heavy < 1)
            sum.endpoint += TR / CA * (heavy_bracket(heavy) + 2 * cubed(quad_sqrt(1 - 4 * heavy)) / 3);
    }
    return sum;
}

/* 6.55 and 6.68 */
static distribution k_at(const reference_pair *pair, dipolar_parent parent, quad x, quad s) {
    const reference_parton *const a = &pair->emitter;
    const reference_transition ab = dp_reference_transition(splitting_of(pair, parent), x);
    distribution sum = {0, 0, 0};
    accumulate(&sum, -1 / a->casimir, k_bar(&ab, a, x));
    if (pair->model->scheme == DIPOLAR_DIS)
        accumulate(&sum, 1 / a->casimir, k_scheme(&ab, pair->model->light_flavours, x));
    if (pair->spectator.incoming) {
        sum.regular -= ab.regular * quad_log(1 - x) / a->casimir;
        if (ab.diagonal)
            accumulate(&sum, -1, (distribution){0, 2 * quad_log(1 - x) / (1 - x), -PI2 / 3});
        return sum;
    }
    const quad m = pair->spectator.mass;
    const quad q = quad_sqrt(s + squared(m));
    accumulate(&sum, -1, k_spectator(pair, &ab, x, s));
    sum.regular -= ab.regular * quad_log((1 - x) * s / ((1 - x) * s + squared(m))) / a->casimir;
    if (ab.diagonal)
        sum.endpoint -=
            a->gamma / a->casimir * (quad_log((s - 2 * m * q + 2 * squared(m)) / s) + 2 * m / (q + m));
    return sum;
}

/* What the FI, IF and II cuts take out of K. */
static quad removed(const reference_pair *pair, dipolar_parent parent, quad x, quad s) {
    const operator_model *const model = pair->model;
    const reference_parton *const j = &pair->spectator;
    const dipolar_splitting splitting = splitting_of(pair, parent);
    if (j->incoming)
        return -dp_reference_ii_removed(splitting, x, model->alpha_cut[DIPOLAR_II]) / pair->emitter.casimir;
    const quad mu2 = squared(j->mass) / s;
    const quad initial = dp_reference_if_removed(splitting, x, mu2, model->alpha_cut[DIPOLAR_IF]);
    const quad alpha = model->alpha_cut[DIPOLAR_FI];
    quad final = 0;
    if (parent == DIPOLAR_PARENT_SAME)
        final = dp_reference_fi_removed(gluon_emission(j), x, mu2, alpha);
    if (parent == DIPOLAR_PARENT_SAME && j->spin == SPIN_GLUON) {
        final =
            final / 2 + model->light_flavours * dp_reference_fi_removed(DIPOLAR_GLUON_TO_QUARKS, x, 0, alpha);
        for (int flavour = 0; flavour < model->heavy_flavours; flavour++)
            final += dp_reference_fi_removed(DIPOLAR_GLUON_TO_QUARKS, x,
                                             squared(model->heavy_mass[flavour]) / s, alpha);
    }
    return -initial / pair->emitter.casimir - final / j->casimir;
}

/* B.12 for r = m^2 / (x s_ja); a squark has its dilogarithms alone. The pole of mubar at r = 1 cancels. */
static quad endpoint_shift(bool squark, quad r) {
    const quad mubar2 = quad_abs(1 - r) > QUAD(1e-17) ? r / (1 - r) : QUAD(1e17);
    const quad dilogs =
        PI2 / 3 - 2 * dp_reference_dilog(1 / (1 + mubar2)) + 2 * dp_reference_dilog(-mubar2 / (1 + mubar2));
    if (squark)
        return dilogs;
    return dilogs + quad_log((1 + mubar2) / (1 + 2 * mubar2)) / 2 +
           mubar2 * (2 + mubar2) / 2 * quad_log1p(1 / mubar2) - mubar2 * (1 + mubar2) / (1 + 2 * mubar2);
}

static reference_pieces k_in(dipolar_convention convention, const reference_pair *pair, dipolar_parent parent,
                             quad x) {
    const reference_parton *const j = &pair->spectator;
    const distribution at_x = k_at(pair, parent, x, pair->s / x);
    const distribution at_one = k_at(pair, parent, x, pair->s);
    reference_pieces pieces = {
        {at_x.regular - removed(pair, parent, x, pair->s / x), at_x.plus, at_one.plus, at_one.endpoint}};
    if (convention == DIPOLAR_FIXED_BORN) { /* B.17 */
        pieces.c[DIPOLAR_SUBTRACTION] = at_x.plus;
        if (parent == DIPOLAR_PARENT_SAME && j->mass > 0)
            pieces.c[DIPOLAR_ENDPOINT] -= endpoint_shift(j->spin == SPIN_SCALAR, squared(j->mass) / pair->s);
    }
    return pieces;
}

reference_pieces dp_reference_k(const reference_pair *pair, dipolar_parent parent, quad x) {
    return k_in(pair->model->convention, pair, parent, x);
}

/* The terms at x_+ of 6.61, and B.16 with B.18 */
reference_pieces dp_reference_threshold_k(const reference_pair *pair, quad heavy_mass, quad x) {
    if (!has_heavy_terms(pair))
        return (reference_pieces){{0}};
    const quad mubar2 = squared(heavy_mass) / pair->s;
    const quad at_threshold = reference_x_plus(pair->s, heavy_mass) * mubar2;
    const quad plus = dp_reference_j_qq(x, x * mubar2);
    quad subtraction = dp_reference_j_qq(x, at_threshold);
    quad endpoint = -heavy_bracket(at_threshold);
    if (pair->model->convention == DIPOLAR_FIXED_BORN) {
        const quad root = quad_sqrt(1 + 4 * mubar2);
        subtraction = plus;
        endpoint += 8 * mubar2 / 3 - (quad)10 / 9 + ((quad)10 / 9 + 16 * mubar2 / 3) / cubed(root) +
                    4 * ((1 - 2 * mubar2) * root - 1) / 3 * quad_log((root + 1) / (2 * quad_sqrt(mubar2)));
    }
    return (reference_pieces){{0, -TR / CA * plus, -TR / CA * subtraction, -TR / CA * endpoint}};
}

typedef struct plus_integrand {
    const reference_pair *pair;
    dipolar_parent parent;
    quad heavy_mass;
} plus_integrand;

static quad k_plus(quad t, const void *context) {
    const plus_integrand *const f = context;
    return t < 1 ? k_at(f->pair, f->parent, 1 - t, f->pair->s / (1 - t)).plus : 0;
}

static quad heavy_plus(quad t, const void *context) {
    const plus_integrand *const f = context;
    return -TR / CA * dp_reference_j_qq(1 - t, (1 - t) * squared(f->heavy_mass) / f->pair->s);
}

/* g(x) = f(eta / x) / x vanishes below eta, where the subtraction has been integrated into the endpoint. */
static void sample(const reference_pieces *pieces, quad x, quad jacobian, quad weights[2]) {
    weights[0] = pieces->c[DIPOLAR_ENDPOINT] - jacobian * pieces->c[DIPOLAR_SUBTRACTION];
    weights[1] = jacobian * (pieces->c[DIPOLAR_REGULAR] + pieces->c[DIPOLAR_PLUS]) / x;
}

void dp_reference_weights(const reference_pair *pair, dipolar_parent parent, quad eta, quad x, quad jacobian,
                          quad mu_f, quad weights[2], quad slopes[2]) {
    plus_integrand f = {pair, parent, 0};
    reference_pieces p = p_with_logarithm(pair, parent, x, 1);
    p.c[DIPOLAR_ENDPOINT] += p.c[DIPOLAR_PLUS] * (1 - x) * quad_log(1 - eta);
    sample(&p, x, jacobian, slopes);

    reference_pieces k = k_in(DIPOLAR_FIXED_BORN, pair, parent, x);
    if (parent == DIPOLAR_PARENT_SAME || pair->model->scheme == DIPOLAR_DIS)
        k.c[DIPOLAR_ENDPOINT] -= dp_reference_integrate(k_plus, &f, 1 - eta, 1);
    /* The terms at x_+ add up to the plain function J g(x). Subtract g(1) from it, and add that back. */
    const bool heavy = parent == DIPOLAR_PARENT_SAME && has_heavy_terms(pair);
    for (int flavour = 0; heavy && flavour < pair->model->heavy_flavours; flavour++) {
        f.heavy_mass = pair->model->heavy_mass[flavour];
        k.c[DIPOLAR_PLUS] += heavy_plus(1 - x, &f);
        k.c[DIPOLAR_SUBTRACTION] += heavy_plus(1 - x, &f);
        k.c[DIPOLAR_ENDPOINT] +=
            dp_reference_integrate(heavy_plus, &f, 1 - reference_x_plus(pair->s, f.heavy_mass), 1 - eta);
    }
    sample(&k, x, jacobian, weights);
    for (int at = 0; at < 2; at++)
        weights[at] += quad_log(squared(mu_f) / pair->s) * slopes[at];
}
