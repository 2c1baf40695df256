#include "tests/loops/points.h"

#include <string.h>

point scatter(const char *born, const setup *choices, double sqrt_s, double angle) {
    dipolar_operators *operators = operators_of(born, choices);
    const double *masses = dipolar_operators_describe(operators)->borns[0]->masses;
    const double sum = masses[2] + masses[3], gap = masses[2] - masses[3], beam = sqrt_s / 2;
    const double p = sqrt((sqrt_s - sum) * (sqrt_s + sum) * (sqrt_s - gap) * (sqrt_s + gap)) / (2 * sqrt_s);
    const point at = {{{beam, 0, 0, beam},
                       {beam, 0, 0, -beam},
                       {hypot(p, masses[2]), p * sin(angle), 0, p * cos(angle)},
                       {hypot(p, masses[3]), -p * sin(angle), 0, -p * cos(angle)}}};
    dipolar_operators_destroy(operators);
    return at;
}

loop_result evaluate_loop(dipolar_engine *engine, dipolar_operators *operators, const point *at, double mu) {
    sample one = make_sample(operators, 1);
    memcpy(one.momenta, at->momenta, sizeof at->momenta);
    one.mu_r[0] = mu;
    want(&one, "born i one_loop");
    evaluate(engine, &one);
    loop_result result = {.born = one.batch.born[0], .status = one.batch.status[0]};
    memcpy(result.loop, one.batch.one_loop, sizeof result.loop);
    memcpy(result.i, one.batch.i, sizeof result.i);
    free_sample(&one);
    return result;
}

loop_result loop_at(dipolar_engine *engine, const char *born, const setup *choices, const point *at,
                    double mu) {
    return evaluate_loop(engine, operators_of(born, choices), at, mu);
}

double remainder_of(loop_result result) { return (result.loop[2] + result.i[2]) / (COUPLING * result.born); }
