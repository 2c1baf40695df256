#include "host/subtraction/reference/analysis.h"

/* For 0 <= x <= 1/2. */
static quad power_series(quad x) {
    quad sum = 0;
    quad power = x;
    for (int n = 1; power > QUAD(1e-34) * x; n++) {
        sum += power / (n * n);
        power *= x;
    }
    return sum;
}

static quad positive_dilog(quad x) {
    if (x >= 1)
        return PI2 / 6;
    return 2 * x <= 1 ? power_series(x) : PI2 / 6 - quad_log(x) * quad_log(1 - x) - power_series(1 - x);
}

quad dp_reference_dilog(quad x) {
    return x >= 0 ? positive_dilog(x) : -positive_dilog(x / (x - 1)) - squared(quad_log1p(-x)) / 2;
}

/* The tanh-sinh rule in the logarithm of the variable. Each halving of the step doubles the digits. */
quad dp_reference_integrate(quad (*f)(quad, const void *), const void *context, quad low, quad high) {
    enum { FIRST_LEVEL = 2, LAST_LEVEL = 10 };
    if (!(low < high))
        return 0;
    const quad range = quad_log(high / low);
    quad sum = 0;
    quad previous = 0;
    for (int level = FIRST_LEVEL; level <= LAST_LEVEL; level++) {
        const int steps = 1 << level;
        const int last = 7 * steps / 2;
        for (int node = -last; node <= last; node++) {
            if (level > FIRST_LEVEL && node % 2 == 0)
                continue;
            const quad growth = quad_exp((quad)node / steps);
            const quad odds = quad_exp(QUAD_PI / 2 * (growth - 1 / growth));
            const quad point = low * quad_exp(range * odds / (1 + odds));
            const quad weight = QUAD_PI / 2 * (growth + 1 / growth) * odds / squared(1 + odds);
            sum += weight * point * f(point, context);
        }
        const quad estimate = range * sum / steps;
        const quad change = quad_abs(estimate - previous);
        previous = estimate;
        if (level > FIRST_LEVEL && change <= QUAD(1e-13) * (1 + quad_abs(estimate)))
            break;
    }
    return previous;
}
