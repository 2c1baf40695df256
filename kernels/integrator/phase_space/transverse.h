/* Two hadrons make some products. All but the last have their own pT and rapidity, on which cuts act, and the
 * last takes the recoil:
 *
 *     d eta_0 d eta_1 d phi = d tau dY d phi = (2 pi / S)  dY  prod [dp_T^2 dy d azimuth / (32 pi^3)],
 *
 * with dM^2 / (2 pi) for each product that is a cluster. Y is the rapidity of the whole event. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_TRANSVERSE_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_TRANSVERSE_H

#include "kernels/integrator/phase_space/tree.h"

/* The products, in the order of the table. */
typedef struct transverse_plane {
    real mass[LEG_ROOM], x[LEG_ROOM], y[LEG_ROOM];
    real spare; /* the collision energy less all masses */
} transverse_plane;

KERNEL real squared_transverse_mass(const transverse_plane *plane, int n) {
    return real_max(square(plane->mass[n]) + square(plane->x[n]) + square(plane->y[n]), splat(1e-60));
}

/* Returns the distance of a value from its cuts, or `limit` if that is less. The floor only keeps it from 0.
 */
KERNEL real distance_from(const double cuts[2], real value, real limit) {
    for (int side = 0; side < 2; side++)
        if (cuts[side] > 0)
            limit = real_min(limit, 1e-4 * cuts[side] + real_abs(value - cuts[side]));
    return limit;
}

/* An emission as soft as this can take a counter-event across a cut on product n. Sampling the emission down
 * to that scale bounds the weights which the two then leave. */
KERNEL real distance_from_cuts(const phase_space_table *space, const transverse_plane *plane, int n,
                               real limit) {
    const decay_node *node = &space->nodes[space->products[n]];
    const real pt = real_sqrt(square(plane->x[n]) + square(plane->y[n]));
    return distance_from(node->mass_cuts, plane->mass[n], distance_from(node->pt_cuts, pt, limit));
}

/* The scale of an emission is half the least transverse mass of the Born's products, or less near a cut. */
KERNEL real hardness_of_born(const phase_space_table *space, const transverse_plane *plane) {
    real least = squared_transverse_mass(plane, space->product_count - 1);
    for (int n = 0; n < space->product_count - 1; n++)
        if (space->products[n] >= FIRST_CLUSTER || !space->nodes[space->products[n]].is_emission)
            least = real_min(least, squared_transverse_mass(plane, n));
    real hardness = (space->slice.legs ? space->slice.width : RATIO(1, 2)) * real_sqrt(least);
    for (int n = 0; n < space->product_count; n++)
        hardness = distance_from_cuts(space, plane, n, hardness);
    return hardness;
}

/* Gives product n a transverse momentum, and the last product its recoil. R - D goes as 1 / pT, so an emitted
 * parton is sampled flat in pT. */
KERNEL void sample_transverse(const phase_space_table *space, int n, real sqrt_S, unit_point *point,
                              transverse_plane *plane) {
    const decay_node *node = &space->nodes[space->products[n]];
    const real others = real_max(sqrt_S - plane->spare - plane->mass[n], splat(0));
    const real most = decay_momentum(plane->spare, plane->mass[n], others, reciprocal(sqrt_S));
    real pt;
    if (space->products[n] < FIRST_CLUSTER && node->is_emission) {
        pt = sample_soft(most, hardness_of_born(space, plane), point);
        point->weight *= 2 * pt;
    } else {
        const real u = next_coordinate(point);
        pt = real_sqrt(sample_peak(u, square(most), node->pt2.centre, node->pt2.width, &point->weight));
    }
    real sine = splat(0), cosine = splat(1);
    if (n > 0)
        real_sincospi(2 * next_coordinate(point), &sine, &cosine);
    point->weight *= 1 / (16 * PI * PI);
    plane->x[n] = pt * cosine;
    plane->y[n] = pt * sine;
    plane->x[space->product_count - 1] -= plane->x[n];
    plane->y[space->product_count - 1] -= plane->y[n];
}

/* Returns exp(y) for a product's rapidity y relative to the last one. The two alone have
 *
 *     s = m_T^2 + m_T'^2 + 2 m_T m_T' cosh y,
 *
 * which must be below S. */
KERNEL real sample_rapidity(real mt, real mt_last, uniform S, unit_point *point) {
    const real cosh_max =
        real_max((S - square(mt) - square(mt_last)) * reciprocal(2 * mt * mt_last), splat(1));
    const real most = real_log(cosh_max + real_sqrt(real_max(square(cosh_max) - 1, splat(1e-60))));
    point->weight *= 2 * most;
    return real_exp((2 * next_coordinate(point) - 1) * most);
}

/* Completes the momenta from their components E + p_z and E - p_z, in the frame where both sums are
 * sqrt(s). */
KERNEL void sample_longitudinal(const phase_space_table *space, const transverse_plane *plane, uniform S,
                                unit_point *point, sampled_event *ev) {
    const int last = space->product_count - 1;
    real plus[LEG_ROOM], minus[LEG_ROOM];
    plus[last] = minus[last] = real_sqrt(squared_transverse_mass(plane, last));
    real all_plus = plus[last], all_minus = minus[last];
    for (int n = 0; n < last; n++) {
        const real mt = real_sqrt(squared_transverse_mass(plane, n));
        const real boost = sample_rapidity(mt, plus[last], S, point);
        all_plus += plus[n] = mt * boost;
        all_minus += minus[n] = mt * reciprocal(boost);
    }
    set_incoming(all_plus * all_minus, ev);
    const real forward = ev->p[0].e * reciprocal(all_plus), backward = ev->p[0].e * reciprocal(all_minus);
    for (int n = 0; n <= last; n++)
        ev->p[place_of(space->products[n])] = make_vec4(forward * plus[n] + backward * minus[n], plane->x[n],
                                                        plane->y[n], forward * plus[n] - backward * minus[n]);
}

KERNEL void put_at_threshold(const phase_space_table *space, int n, transverse_plane *plane) {
    plane->mass[n] = splat(space->nodes[space->products[n]].threshold);
    plane->x[n] = plane->y[n] = splat(0);
    plane->spare -= plane->mass[n];
}

/* The mass of a jet that splits comes last, since its pT sets the scale. */
KERNEL void sample_products(const phase_space_table *space, uniform S, unit_point *point, sampled_event *ev) {
    const int last = space->product_count - 1;
    const real sqrt_S = real_sqrt(splat(S));
    transverse_plane plane;
    plane.spare = sqrt_S;
    for (int n = 0; n < last; n++)
        put_at_threshold(space, n, &plane);
    put_at_threshold(space, last, &plane);
    for (int n = 0; n <= last; n++)
        if (!space->nodes[space->products[n]].is_emission)
            plane.mass[n] = take_mass(space, space->products[n], plane.spare, &plane.spare, point, ev);
    for (int n = 0; n < last; n++)
        sample_transverse(space, n, sqrt_S, point, &plane);
    for (int n = 0; n <= last; n++) {
        if (!space->nodes[space->products[n]].is_emission)
            continue;
        const real half_mt = RATIO(1, 2) * real_sqrt(squared_transverse_mass(&plane, n));
        const real hardness = real_sqrt(half_mt * distance_from_cuts(space, &plane, n, half_mt));
        plane.mass[n] = take_mass(space, space->products[n], hardness, &plane.spare, point, ev);
    }
    sample_longitudinal(space, &plane, S, point, ev);
    point->weight *= 2 * PI / S;
}

#endif
