/* A point is a chain of two-body decays, of which the first parts the pole's legs from the others. */
#include "host/integrator/run/poles/pole.h"

#include <math.h>

/* In GeV, at a distance of 1. It is below any mass of a propagator that matters. */
#define VANISHING_ENERGY 10.0

/* Lepton beams are on a resonance if their energy is within this part of its mass. */
#define SAME_ENERGY 1e-12

double dp_threshold_of(const dipolar_process *process, unsigned legs) {
    double sum = 0;
    for (int leg = 0; leg < process->legs; leg++)
        sum += has_leg(legs, leg) ? process->masses[leg] : 0;
    return sum;
}

unsigned dp_partons_of(const collision *beams, const dipolar_process *process, unsigned legs) {
    unsigned partons = 0;
    for (int leg = 0; leg < process->legs; leg++)
        partons |= (unsigned)dp_is_light(beams, process->flavours[leg]) << leg;
    return partons & legs;
}

static double collision_energy(const collision *beams) {
    return 2 * sqrt(beams->energy[0] * beams->energy[1]);
}

static unsigned other_legs(const pole *at) { return outgoing_legs(at->process) & ~at->legs; }

static double resonance_mass(const pole *at, double distance) { return at->mass * sqrt(1 + distance); }

bool dp_is_reachable(const collision *beams, const pole *at, double distance) {
    const unsigned others = other_legs(at);
    const double own = dp_threshold_of(at->process, at->legs), rest = dp_threshold_of(at->process, others);
    const double sqrt_s = collision_energy(beams);
    const bool has_hadron = dp_count_hadrons(beams) > 0;
    switch (at->kind) {
    case POLE_SOFT: /* A single particle must take all the energy. */
        return own == 0 && (count_of(others) > 1 || (has_hadron && rest > 0));
    case POLE_COLLINEAR:
        return own == 0 && others && count_of(at->legs) > 1;
    case POLE_BEAM:
        return own == 0 && others;
    case POLE_NO_ENERGY:
        return own == 0 && !others &&
               (at->beam == NO_BEAM ? dp_count_hadrons(beams) == 2 : beams->hadron[1 - at->beam] != 0);
    case POLE_RESONANCE:
        if (count_of(at->legs) < 2 || resonance_mass(at, distance) <= own)
            return false;
        return others || has_hadron ? resonance_mass(at, distance) + rest < sqrt_s
                                    : fabs(resonance_mass(at, distance) / sqrt_s - 1) < SAME_ENERGY;
    case POLE_NONE:
        break;
    }
    return true;
}

int dp_phase_space_power(const pole *at) {
    const int count = count_of(at->legs);
    switch (at->kind) {
    case POLE_SOFT: /* E dE or dk_T^2 for each */
    case POLE_BEAM:
        return 2 * count;
    case POLE_COLLINEAR:
        return 2 * (count - 1);
    case POLE_NO_ENERGY: /* s^(count - 2) over the flux, and the root of s from the densities */
        return 2 * (count - 3) + 1;
    case POLE_RESONANCE:
        return 1;
    case POLE_NONE:
        break;
    }
    return 0;
}

/* Kronecker's sequence: the fractional parts of the multiples of square roots of primes fill a cube evenly.
 * The hyperbolic tangent is undone, so that angles come out nearly isotropic. */
pole_position dp_numbered_position(int number) {
    pole_position made;
    for (int n = 0, prime = 2; n < MOST_COORDINATES; prime++) {
        int divisor = 2;
        while (divisor * divisor <= prime && prime % divisor != 0)
            divisor++;
        if (divisor * divisor <= prime)
            continue;
        const double multiple = (number + 1) * sqrt(prime);
        made.at[n++] = atanh(1.98 * (multiple - floor(multiple) - 0.5));
    }
    return made;
}

/* A momentum by E + p_z, p_x, p_y and its mass. A boost only multiplies and adds these. */
typedef struct cluster {
    double plus, x, y, mass;
} cluster;

typedef struct builder {
    const collision *beams;
    const pole *at;
    const pole_position *where;
    double distance;
    pole_point point;
} builder;

static double next_coordinate(builder *self) { return self->where->at[self->point.dimensions++]; }

/* From 0 to 1. One less it is fraction_of(-coordinate). */
static double fraction_of(double coordinate) { return 1 / (1 + exp(-2 * coordinate)); }

/* Small fractions are the typical ones for a parton in a hadron. */
static double next_small_fraction(builder *self) { return fraction_of(next_coordinate(self) - 1.5); }

/* Of these legs together, which may weigh up to `most`. */
static double next_mass(builder *self, unsigned legs, double most) {
    const double least = dp_threshold_of(self->at->process, legs);
    return count_of(legs) > 1 ? least + (most - least) * fraction_of(next_coordinate(self)) : least;
}

/* A decay in the parent's rest frame. The first child has the rapidity `polar` if it is massless. */
typedef struct decay {
    double masses[2];
    double momentum, polar, azimuth;
} decay;

static double decay_momentum(double mass, const double masses[2]) {
    const double sum = masses[0] + masses[1], difference = masses[0] - masses[1];
    const double gap = fmax(mass - sum, 1e-16 * mass);
    return sqrt(gap * (mass + sum)) * sqrt(fmax(mass - difference, gap) * fmax(mass + difference, gap)) /
           (2 * mass);
}

/* E + p cos(theta) = m^2 / (E + p) + 2 p cos^2(theta / 2), which does not cancel. */
static void split(cluster parent, const decay *how, cluster children[2]) {
    const double p = how->momentum, pt = p / cosh(how->polar);
    const double x = pt * cos(how->azimuth), y = pt * sin(how->azimuth);
    for (int n = 0; n < 2; n++) {
        const double mass = how->masses[n], sign = n ? -1 : 1;
        const double plus =
            mass * mass / (sqrt(mass * mass + p * p) + p) + 2 * p * fraction_of(sign * how->polar);
        const double share = plus / parent.mass;
        children[n] =
            (cluster){share * parent.plus, share * parent.x + sign * x, share * parent.y + sign * y, mass};
    }
}

static vec4 momentum_of(cluster of) {
    const double minus = (of.mass * of.mass + of.x * of.x + of.y * of.y) / of.plus;
    return make_vec4((of.plus + minus) / 2, of.x, of.y, (of.plus - minus) / 2);
}

static void decay_into(builder *self, cluster parent, unsigned legs) {
    for (; count_of(legs) > 1; legs &= legs - 1) {
        const int leg = first_of(legs);
        decay how = {.masses = {self->at->process->masses[leg]}};
        how.masses[1] = next_mass(self, legs & (legs - 1), parent.mass - how.masses[0]);
        how.momentum = decay_momentum(parent.mass, how.masses);
        how.polar = next_coordinate(self);
        how.azimuth = PI * next_coordinate(self);
        cluster children[2];
        split(parent, &how, children);
        self->point.p[leg] = momentum_of(children[0]);
        parent = children[1];
    }
    self->point.p[first_of(legs)] = momentum_of(parent);
}

/* The energy of the partons' collision, less that of any soft legs. */
static double next_hard_energy(builder *self) {
    const pole *at = self->at;
    const unsigned others = other_legs(at);
    const double own = at->kind == POLE_RESONANCE ? resonance_mass(at, self->distance) : 0;
    const double least = own + dp_threshold_of(at->process, others), most = collision_energy(self->beams);
    if (at->kind == POLE_NO_ENERGY)
        return self->distance * VANISHING_ENERGY;
    if (!others || (at->kind == POLE_SOFT && count_of(others) == 1))
        return least;
    return dp_count_hadrons(self->beams) ? least + (most - least) * next_small_fraction(self) : most;
}

/* E + p_z of the whole event in the frame of the beams, which is 2 E of the parton from beam 0. */
static double next_total_plus(builder *self, double mass) {
    const collision *beams = self->beams;
    const double most = 2 * beams->energy[0], least = mass * mass / (2 * beams->energy[1]);
    if (dp_count_hadrons(beams) < 2)
        return beams->hadron[0] ? least : most;
    if (self->at->kind != POLE_NO_ENERGY)
        return least * pow(most / least, fraction_of(next_coordinate(self)));
    if (self->at->beam == NO_BEAM)
        return mass * exp(2 * next_coordinate(self));
    return self->at->beam == 0 ? most * next_small_fraction(self) : least / next_small_fraction(self);
}

/* The decay into the pole's legs and the others. It adds the energy of soft legs to `*energy`. */
static decay next_first_decay(builder *self, double *energy) {
    const pole *at = self->at;
    const double small = self->distance * *energy;
    decay how = {0};
    how.polar =
        next_coordinate(self) + (at->kind == POLE_BEAM ? (at->beam ? 1 : -1) * log(self->distance) : 0);
    if (at->kind == POLE_SOFT) {
        how.masses[0] = next_mass(self, at->legs, small);
        how.masses[1] = *energy;
        how.momentum = small;
        *energy = hypot(how.masses[0], small) + hypot(*energy, small);
        return how;
    }
    how.masses[0] =
        at->kind == POLE_RESONANCE ? resonance_mass(at, self->distance) : next_mass(self, at->legs, small);
    how.masses[1] = next_mass(self, other_legs(at), *energy - how.masses[0]);
    how.momentum = decay_momentum(*energy, how.masses);
    return how;
}

static void list_legs(builder *self, unsigned left_out) {
    pole_point *point = &self->point;
    for (int leg = 0; leg < self->at->process->legs; leg++)
        if (!has_leg(left_out, leg)) {
            point->flavours[point->legs] = self->at->process->flavours[leg];
            point->p[point->legs++] = point->p[leg];
        }
}

pole_point dp_point_near(const collision *beams, const pole *at, const pole_position *where, double distance,
                         point_frame frame) {
    builder self = {.beams = beams, .at = at, .where = where, .distance = distance};
    const bool is_parted = at->legs && other_legs(at);
    cluster whole = {.mass = next_hard_energy(&self)};
    const decay first = is_parted ? next_first_decay(&self, &whole.mass) : (decay){0};
    whole.plus = frame == FRAME_OF_BEAMS ? next_total_plus(&self, whole.mass) : whole.mass;
    if (is_parted) {
        cluster children[2];
        split(whole, &first, children);
        decay_into(&self, children[0], at->legs);
        decay_into(&self, children[1], other_legs(at));
    } else {
        decay_into(&self, whole, outgoing_legs(at->process));
    }
    const double forward = whole.plus / 2, backward = whole.mass * whole.mass / whole.plus / 2;
    self.point.p[0] = make_vec4(forward, 0, 0, forward);
    self.point.p[1] = make_vec4(backward, 0, 0, -backward);
    list_legs(&self, at->kind == POLE_SOFT && distance == 0 ? at->legs : 0);
    return self.point;
}
