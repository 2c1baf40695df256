#include "host/integrator/run/statistics.h"

#include <math.h>

#include "kernels/integrator/run/tables.h"

void dp_move_sums(exact_sum *to, exact_sum *from, int count) {
    for (int n = 0; n < count; n++) {
        for (int place = 0; place < DIGITS; place++) {
            to[n].digits[place] += from[n].digits[place];
            from[n].digits[place] = 0;
        }
        carry_digits(&to[n]);
    }
}

weight_sum dp_sum_replicas(double sum, double squares, int64_t replicas) {
    const double count = (double)replicas;
    return (weight_sum){sum, replicas < 2 ? squares : fmax(count * squares - sum * sum, 0) / (count - 1)};
}

weight_sum dp_add_round(weight_sum earlier, int64_t earlier_points, const exact_sum *round, round_size size) {
    const int64_t replicas = (size.points + size.replica - 1) / size.replica;
    weight_sum own = dp_sum_replicas(round_sum(&round[0]), round_sum(&round[1]), replicas);
    if (replicas == 1 && earlier_points > 0)
        own.variance = square(own.value - earlier.value * (double)size.points / (double)earlier_points);
    return (weight_sum){earlier.value + own.value, earlier.variance + own.variance};
}

/* For n normal samples, the mean of sum d^4 / (sum d^2)^2 over their deviations d is 3 (n - 1) / (n (n + 1)).
 */
double dp_fourth_cumulant(const exact_sum *subsamples, round_size size) {
    const int64_t replicas = (size.points + size.replica - 1) / size.replica;
    const int count = replicas < SUBSAMPLES ? (int)replicas : SUBSAMPLES;
    double total = 0, squares = 0, fourth_powers = 0;
    for (int n = 0; n < count; n++)
        total += round_sum(&subsamples[n]);
    for (int n = 0; n < count; n++) {
        const int64_t members = (replicas - n + SUBSAMPLES - 1) / SUBSAMPLES;
        const double deviation2 =
            square(round_sum(&subsamples[n]) - total * (double)members / (double)replicas);
        squares += deviation2;
        fourth_powers += square(deviation2);
    }
    return fourth_powers - square(squares) * 3 * (count - 1) / (count * (count + 1));
}
