/* MCFM 10.3 in quadruple precision, from tests/data/mcfm_ttbar_points.json: a point of g g > t t~ g,
 * its matrix element and the sum of its dipoles. */
#ifndef CONSUMER_MCFM_H
#define CONSUMER_MCFM_H

static const double MCFM_MOMENTA[5][4] = {
    {1006.8763537352382, 0, 0, 1006.8763537352382},
    {248.29265189570475, 0, 0, -248.29265189570475},
    {288.7373523231911, -9.796800554962179, 219.33561668758514, 72.36137490242699},
    {519.2057352448287, 174.00160036395107, -352.25332404715914, 292.0387547563406},
    {447.2259180629233, -164.2047998089889, 132.917707359574, 394.1835721807659}};
static const double MCFM_REAL = 0.00033685096901548236, MCFM_SUM = 0.00041845982462166337;

static inline int agrees(double value, double expected) {
    return value / expected > 1 - 1e-12 && value / expected < 1 + 1e-12;
}

#endif
