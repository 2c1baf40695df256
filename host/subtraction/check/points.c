/* An event near a limit is a Born configuration, drawn without regard to lambda, and one emission. The Born's
 * three-momenta are scaled by a common factor until they fill the energy that the emission leaves them. */
#include "host/subtraction/check/points.h"

#include "host/subtraction/reference/dipoles.h"
#include "kernels/base/math/philox.h"

enum { LIMITS_PART = 0x6c696d }; /* keeps these random numbers apart from a generator's */

static const double least_separation = 0.02; /* in 1 - cos(theta) */
static const double least_momentum = 0.25;   /* over the root mean square */

/* Final particles in their rest frame, up to a common scale. */
typedef struct configuration {
    int count;
    int leg[DIPOLAR_MAX_LEGS];
    quad mass[DIPOLAR_MAX_LEGS];
    reference_vector p[DIPOLAR_MAX_LEGS + 1]; /* the one after the last is a direction clear of them all */
    quad share;                               /* a momentum fraction, in (1/4, 3/4) */
    quad azimuth;
} configuration;

quad dp_mass_sum(const dipolar_process *process, int first, int end) {
    quad sum = 0;
    for (int leg = first; leg < end; leg++)
        sum += process->masses[leg];
    return sum;
}

static double draw(random_stream *stream) {
    double number = 0, unused = 0;
    draw_two(stream, &number, &unused);
    return number;
}

static reference_vector draw_in_ball(random_stream *stream) {
    reference_vector p = {{0}};
    do {
        for (int axis = 1; axis < 4; axis++)
            p.c[axis] = 2 * draw(stream) - 1;
    } while (euclidean(p, p) > 1);
    return p;
}

static reference_vector direction_of(reference_vector p) {
    p.c[0] = 0;
    return times(1 / quad_sqrt(euclidean(p, p)), p);
}

static bool is_clear(const configuration *born) {
    reference_vector directions[DIPOLAR_MAX_LEGS + 3] = {{{0, 0, 0, 1}}, {{0, 0, 0, -1}}};
    int seen = 2;
    quad mean_square = 0;
    for (int n = 0; n < born->count; n++)
        mean_square += euclidean(born->p[n], born->p[n]) / born->count;
    for (int n = born->count == 1 ? 1 : 0; n <= born->count; n++) { /* a lone particle is at rest */
        if (euclidean(born->p[n], born->p[n]) <= squared(least_momentum) * mean_square)
            return false;
        directions[seen] = direction_of(born->p[n]);
        for (int other = 0; other < seen; other++)
            if (1 - euclidean(directions[seen], directions[other]) <= least_separation)
                return false;
        seen++;
    }
    return true;
}

/* A configuration of the final legs other than `absent`. */
static configuration draw_configuration(const dipolar_process *process, const dipolar_approach *approach,
                                        int absent, uint32_t attempt) {
    random_stream stream = {
        .seed = approach->seed, .event = approach->first_event, .part = LIMITS_PART + attempt};
    configuration born = {0};
    born.share = 0.25 + 0.5 * draw(&stream);
    born.azimuth = 2 * QUAD_PI * draw(&stream);
    for (int leg = process->incoming; leg < process->legs; leg++)
        if (leg != absent) {
            born.leg[born.count] = leg;
            born.mass[born.count++] = process->masses[leg];
        }
    do {
        reference_vector total = {{0}};
        for (int n = 0; n < born.count; n++) {
            born.p[n] = draw_in_ball(&stream);
            total = plus(total, born.p[n]);
        }
        for (int n = 0; n < born.count; n++)
            born.p[n] = minus(born.p[n], times(1 / (quad)born.count, total));
        born.p[born.count] = draw_in_ball(&stream);
    } while (!is_clear(&born));
    return born;
}

/* The scale at which the energies sum to `energy`. The sum is convex, so Newton's steps fall until they end.
 */
static quad scale_to_fill(const configuration *born, quad energy) {
    quad lengths = 0;
    for (int n = 0; n < born->count; n++)
        lengths += quad_sqrt(euclidean(born->p[n], born->p[n]));
    for (quad scale = energy / lengths;;) {
        quad excess = -energy, slope = 0;
        for (int n = 0; n < born->count; n++) {
            const quad p2 = euclidean(born->p[n], born->p[n]);
            const quad e = quad_sqrt(squared(born->mass[n]) + squared(scale) * p2);
            excess += e;
            slope += scale * p2 / e;
        }
        const quad next = scale - excess / slope;
        if (!(next < scale))
            return scale;
        scale = next;
    }
}

/* Takes p from the rest frame of `frame`, whose mass is `mass`, to the frame in which that is given. */
static reference_vector boost(reference_vector p, reference_vector frame, quad mass) {
    const quad energy = (p.c[0] * frame.c[0] + euclidean(p, frame)) / mass;
    reference_vector boosted = plus(p, times((p.c[0] + energy) / (frame.c[0] + mass), frame));
    boosted.c[0] = energy;
    return boosted;
}

/* Gives the configuration's legs the momentum `total`. */
static void place(const configuration *born, reference_vector total, reference_vector *momenta) {
    if (born->count == 1) {
        momenta[born->leg[0]] = total;
        return;
    }
    const quad mass = quad_sqrt(minkowski(total, total)), scale = scale_to_fill(born, mass);
    for (int n = 0; n < born->count; n++)
        momenta[born->leg[n]] = boost(on_shell(times(scale, born->p[n]), born->mass[n]), total, mass);
}

/* The direction at a polar angle and an azimuth about `axis`, which is a unit vector other than +-z. */
static reference_vector tilt(reference_vector axis, quad cosine, quad azimuth) {
    const quad x = axis.c[1], y = axis.c[2], z = axis.c[3], sine = quad_sqrt(1 - squared(cosine));
    const reference_vector first = direction_of((reference_vector){{0, -y, x, 0}});
    const reference_vector second = direction_of((reference_vector){{0, -z * x, -z * y, x * x + y * y}});
    return plus(times(cosine, axis),
                plus(times(sine * quad_cos(azimuth), first), times(sine * quad_sin(azimuth), second)));
}

/* The three-momentum of either of two particles in their rest frame. */
static quad pair_momentum(quad mass, quad m1, quad m2) {
    return quad_sqrt((squared(mass) - squared(m1 + m2)) * (squared(mass) - squared(m1 - m2))) / (2 * mass);
}

/* A massless leg that is soft, or collinear to a beam. Returns sqrt(s). */
static quad radiate(const dipolar_process *process, const dipolar_approach *approach,
                    reference_vector *momenta) {
    const dipolar_limit limit = approach->limit;
    const configuration born = draw_configuration(process, approach, limit.emitted, 0);
    const quad lambda = approach->lambda, masses = dp_mass_sum(process, process->incoming, process->legs);
    const bool soft = limit.region == DIPOLAR_REGION_SOFT, lone = born.count == 1;
    const quad sqrt_s = soft && lone ? masses / quad_sqrt(1 - lambda) : approach->sqrt_s;
    const quad fraction = lone ? 1 : soft ? lambda : born.share;
    const quad energy = fraction * (squared(sqrt_s) - squared(masses)) / (2 * sqrt_s);

    const quad sine = quad_sqrt(lambda * (2 - lambda)), side = limit.partner == 0 ? 1 : -1;
    const reference_vector near_beam = {
        {0, sine * quad_cos(born.azimuth), sine * quad_sin(born.azimuth), side * (1 - lambda)}};
    momenta[limit.emitted] = on_shell(times(energy, soft ? direction_of(born.p[born.count]) : near_beam), 0);
    place(&born, minus((reference_vector){{sqrt_s}}, momenta[limit.emitted]), momenta);
    return sqrt_s;
}

/* Two final legs as the decay of one, at a fixed angle to its line of flight. Returns sqrt(s). */
static quad split(const dipolar_process *process, const dipolar_approach *approach,
                  reference_vector *momenta) {
    const int i = approach->limit.emitted, j = approach->limit.partner;
    configuration born = draw_configuration(process, approach, i, 0);
    const quad mi = process->masses[i], mj = process->masses[j], heavier = mi > mj ? mi : mj;
    const quad lambda = approach->lambda, masses = dp_mass_sum(process, process->incoming, process->legs);
    const bool quasi = approach->limit.region == DIPOLAR_REGION_QUASI_COLLINEAR;
    const quad sqrt_s = quasi ? masses + heavier / lambda : approach->sqrt_s;
    const quad excess = quasi ? 2 * squared(heavier) : lambda * squared(sqrt_s - masses);
    const quad pair_mass = quad_sqrt(squared(mi + mj) + excess);

    for (int n = 0; n < born.count; n++)
        if (born.leg[n] == j)
            born.mass[n] = pair_mass;
    place(&born, (reference_vector){{sqrt_s}}, momenta);
    const reference_vector pair = momenta[j];
    const reference_vector k =
        times(pair_momentum(pair_mass, mi, mj), tilt(direction_of(pair), 2 * born.share - 1, born.azimuth));
    momenta[i] = boost(on_shell(k, mi), pair, pair_mass);
    momenta[j] = boost(on_shell(times(-1, k), mj), pair, pair_mass);
    return sqrt_s;
}

/* Gives light and heavy legs a like share of a small kinetic energy, and the recoil to the heavy ones. */
static void slow_down(configuration *born, quad kinetic, quad masses) {
    reference_vector total = {{0}};
    for (int n = 0; n < born->count; n++) {
        born->p[n] = times(quad_sqrt(kinetic * (kinetic + 2 * born->mass[n])), born->p[n]);
        total = plus(total, born->p[n]);
    }
    for (int n = 0; n < born->count; n++)
        born->p[n] = minus(born->p[n], times(born->mass[n] / masses, total));
}

/* A generic event, or one at threshold. Returns sqrt(s). */
static quad scatter(const dipolar_process *process, const dipolar_approach *approach, uint32_t attempt,
                    reference_vector *momenta) {
    configuration all = draw_configuration(process, approach, -1, attempt);
    quad sqrt_s = approach->sqrt_s;
    if (approach->limit.region == DIPOLAR_REGION_THRESHOLD) {
        const quad masses = dp_mass_sum(process, process->incoming, process->legs);
        slow_down(&all, approach->lambda * masses, masses);
        sqrt_s = masses * (1 + (quad)approach->lambda);
    }
    place(&all, (reference_vector){{sqrt_s}}, momenta);
    return sqrt_s;
}

static void make_event(const dipolar_process *process, const dipolar_approach *approach, uint32_t attempt,
                       reference_vector *momenta) {
    const dipolar_limit limit = approach->limit;
    quad sqrt_s = 0;
    if (limit.region == DIPOLAR_REGION_GENERIC || limit.region == DIPOLAR_REGION_THRESHOLD)
        sqrt_s = scatter(process, approach, attempt, momenta);
    else if (limit.region == DIPOLAR_REGION_SOFT || limit.partner < process->incoming)
        sqrt_s = radiate(process, approach, momenta);
    else
        sqrt_s = split(process, approach, momenta);

    momenta[0] = (reference_vector){{sqrt_s}};
    if (process->incoming == 2) {
        const quad p = pair_momentum(sqrt_s, process->masses[0], process->masses[1]);
        momenta[0] = on_shell((reference_vector){{0, 0, 0, p}}, process->masses[0]);
        momenta[1] = on_shell((reference_vector){{0, 0, 0, -p}}, process->masses[1]);
    }
}

/* A mapping can take an event that is clear of every limit close to a pole of the Born. */
static bool has_clear_borns(const dipolar_plan *plan, const reference_vector *momenta) {
    for (int index = 0; index < dipolar_plan_dipole_count(plan); index++) {
        const dipolar_dipole *const dipole = dipolar_plan_dipole(plan, index);
        reference_dipole result;
        dp_reference_dipole(dipolar_plan_process(plan), dipole, NULL, 0, momenta, &result);
        const reference_vector *const p = result.mapped;
        for (int i = 0; i < dipole->born->legs; i++)
            for (int j = 0; j < i; j++)
                if (minkowski(p[i], p[j]) <= least_separation * p[i].c[0] * p[j].c[0])
                    return false;
    }
    return true;
}

void dp_limit_point(const dipolar_plan *plan, const dipolar_approach *approach, reference_vector *momenta) {
    const dipolar_process *const process = dipolar_plan_process(plan);
    /* A Born with one final leg lies along the beams, and in a larger plan hardly any event would pass. */
    const bool screens_borns = approach->limit.region == DIPOLAR_REGION_GENERIC &&
                               process->legs - process->incoming >= 3 && process->legs <= 6 &&
                               dipolar_plan_dipole_count(plan) <= 30;
    uint32_t attempt = 0;
    do
        make_event(process, approach, attempt++, momenta);
    while (screens_borns && !has_clear_borns(plan, momenta));

    const quad rise = quad_exp(approach->rapidity);
    const reference_vector frame = {{(rise + 1 / rise) / 2, 0, 0, (rise - 1 / rise) / 2}};
    for (int leg = 0; leg < process->legs; leg++)
        momenta[leg] = boost(momenta[leg], frame, 1);
}
