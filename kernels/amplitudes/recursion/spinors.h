/* Weyl spinors, kept in a vec4 as (e + i x, y + i z).
 *
 * A Dirac spinor is (left, right), gamma^mu = ((0, sigma^mu), (sigmabar^mu, 0)), and epsilon = i sigma_2. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_RECURSION_SPINORS_H
#define DIPOLAR_KERNELS_AMPLITUDES_RECURSION_SPINORS_H

#include "kernels/base/math/vec4.h"

KERNEL vec4 times_i(vec4 s) { return make_vec4(-s.x, s.e, -s.z, s.y); }

/* sum + (a^0 + a.sigma) s, with the Pauli matrices. */
KERNEL vec4 add_sigma_bar(vec4 sum, vec4 a, vec4 s) {
    const real plus = a.e + a.z, minus = a.e - a.z;
    const vec4 diagonal = make_vec4(multiply_add(plus, s.e, sum.e), multiply_add(plus, s.x, sum.x),
                                    multiply_add(minus, s.y, sum.y), multiply_add(minus, s.z, sum.z));
    const vec4 sigma_x_s = make_vec4(s.y, s.z, s.e, s.x), sigma_y_s = make_vec4(s.z, -s.y, -s.x, s.e);
    return add_scaled(add_scaled(diagonal, a.x, sigma_x_s), a.y, sigma_y_s);
}

KERNEL vec4 add_sigma(vec4 sum, vec4 a, vec4 s) {
    return add_sigma_bar(sum, make_vec4(a.e, -a.x, -a.y, -a.z), s);
}

/* a.e b.e + a.x b.x + a.y b.y + a.z b.z */
KERNEL real sum_of_products(vec4 a, vec4 b) {
    return multiply_add(a.z, b.z, multiply_add(a.y, b.y, multiply_add(a.e, b.e, a.x * b.x)));
}

/* The real part of a epsilon b = a_1 b_2 - a_2 b_1, and its imaginary part. */
KERNEL real spinor_product_re(vec4 a, vec4 b) { return sum_of_products(a, make_vec4(b.y, -b.z, -b.e, b.x)); }
KERNEL real spinor_product_im(vec4 a, vec4 b) { return sum_of_products(a, make_vec4(b.z, b.y, -b.x, -b.e)); }

/* a epsilon b, a epsilon c */
KERNEL vec4 spinor_products(vec4 a, vec4 b, vec4 c) {
    return make_vec4(spinor_product_re(a, b), spinor_product_im(a, b), spinor_product_re(a, c),
                     spinor_product_im(a, c));
}

/* Re (a epsilon sigma^mu b) = Re (a_1 b_2 - a_2 b_1, a_1 b_1 - a_2 b_2, i a_1 b_1 + i a_2 b_2, -a_1 b_2 -
 * a_2 b_1) */
KERNEL vec4 spinor_current_re(vec4 a, vec4 b) {
    const real re_12 = a.e * b.y - a.x * b.z, re_21 = a.y * b.e - a.z * b.x;
    return make_vec4(re_12 - re_21, a.e * b.e - a.x * b.x - a.y * b.y + a.z * b.z,
                     -(a.e * b.x + a.x * b.e + a.y * b.z + a.z * b.y), -(re_12 + re_21));
}

/* Im w = Re (-i w) */
KERNEL vec4 spinor_current_im(vec4 a, vec4 b) {
    return spinor_current_re(make_vec4(a.x, -a.e, a.z, -a.y), b);
}

#endif
