/* Sequential recombination with the E scheme. Every lane takes the same steps: a jet stays in the place of
 * its first constituent, and masks say which places are in use. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_ANALYSIS_JETS_H
#define DIPOLAR_KERNELS_INTEGRATOR_ANALYSIS_JETS_H

#include "kernels/base/math/lanes.h"
#include "kernels/integrator/analysis/directions.h"
#include "kernels/integrator/analysis/tables.h"

enum { JET_ROOM = LEG_ROOM - FIRST_OUTGOING };

/* Ordered by pT for anti-kT and by energy for Durham. */
typedef struct jet_list {
    int places; /* no lane has more jets */
    real count;
    real y23, y34; /* Durham's distance at which 3 jets become 2, and 4 become 3 */
    vec4 p[JET_ROOM];
} jet_list;

typedef struct clusters {
    vec4 p[JET_ROOM];
    mask in_use[JET_ROOM];
    int places;
} clusters;

/* The least distance so far, and the places that have it: the same one twice for a distance to the beam. */
typedef struct nearest {
    real distance, first, second;
} nearest;

/* A place is a whole number, kept as a real so that each lane can have its own. */
KERNEL mask is_place(real place, int i) { return less(real_abs(place - (uniform)i), splat(0.5)); }

KERNEL nearest nothing_near(void) {
    const nearest none = {splat(INFINITY), splat(-1), splat(-1)};
    return none;
}

KERNEL void consider_distance(nearest *best, mask eligible, real distance, int i, int j) {
    const mask nearer = eligible & less(distance, best->distance);
    best->distance = choose(nearer, distance, best->distance);
    best->first = choose(nearer, splat(i), best->first);
    best->second = choose(nearer, splat(j), best->second);
}

KERNEL void merge_nearest(clusters *c, const nearest *best) {
    vec4 absorbed = zero_vec4();
    for (int j = 1; j < c->places; j++) {
        const mask leaves = is_place(best->second, j) & less(best->first, best->second);
        absorbed = choose_vec4(leaves, c->p[j], absorbed);
        c->in_use[j] &= mask_not(leaves);
    }
    for (int i = 0; i < c->places - 1; i++)
        c->p[i] = choose_vec4(is_place(best->first, i), add(c->p[i], absorbed), c->p[i]);
}

/* d_ij = min(1/p_Ti^2, 1/p_Tj^2) (dy^2 + dphi^2) / R^2 and d_iB = 1/p_Ti^2. Returns whether any lane has a
 * pair left within the radius; if none has, all open clusters are jets. */
KERNEL bool find_anti_kt_nearest(const clusters *c, const mask *open, uniform radius, nearest *best) {
    real y[JET_ROOM], phi[JET_ROOM], to_beam[JET_ROOM];
    mask close = no_lanes();
    *best = nothing_near();
    for (int j = 0; j < c->places; j++) {
        y[j] = rapidity(c->p[j]);
        phi[j] = azimuth(c->p[j]);
        to_beam[j] = 1 / nonzero(pt_squared(c->p[j]));
        consider_distance(best, open[j], to_beam[j], j, j);
        for (int i = 0; i < j; i++) {
            const real separation =
                (square(y[i] - y[j]) + square(azimuth_between(phi[i], phi[j]))) * (1 / (radius * radius));
            const mask within = open[i] & open[j] & less(separation, splat(1));
            consider_distance(best, within, real_min(to_beam[i], to_beam[j]) * separation, i, j);
            close |= within;
        }
    }
    return any(close);
}

KERNEL void cluster_anti_kt(clusters *c, uniform radius) {
    mask open[JET_ROOM]; /* in use, and not yet declared a jet */
    for (int i = 0; i < c->places; i++)
        open[i] = c->in_use[i];
    nearest best;
    for (int left = c->places; left > 1 && find_anti_kt_nearest(c, open, radius, &best); left--) {
        merge_nearest(c, &best);
        for (int j = 0; j < c->places; j++)
            open[j] &= mask_not(is_place(best.second, j));
    }
}

/* 2 min(E_i^2, E_j^2) (1 - cos theta). For unit vectors 2 (1 - cos theta) = |n_i - n_j|^2, which does not
 * cancel at small angles. */
KERNEL nearest find_durham_nearest(const clusters *c) {
    vec4 direction[JET_ROOM];
    nearest best = nothing_near();
    for (int j = 0; j < c->places; j++) {
        direction[j] = scale(1 / real_sqrt(nonzero(dot3(c->p[j], c->p[j]))), c->p[j]);
        for (int i = 0; i < j; i++) {
            const vec4 chord = subtract(direction[i], direction[j]);
            const real distance = square(real_min(c->p[i].e, c->p[j].e)) * dot3(chord, chord);
            consider_distance(&best, c->in_use[i] & c->in_use[j], distance, i, j);
        }
    }
    return best;
}

/* The merging goes on past y_cut, for y23 and y34; `c` keeps what there was when it got there. */
KERNEL void cluster_durham(clusters *c, uniform y_cut, jet_list *jets) {
    clusters merging;
    real energy = splat(0);
    merging.places = c->places;
    for (int i = 0; i < c->places; i++) {
        merging.p[i] = c->p[i];
        merging.in_use[i] = c->in_use[i];
        energy += c->p[i].e;
    }
    mask resolved = no_lanes();
    for (int left = c->places; left > 1; left--) {
        const nearest best = find_durham_nearest(&merging);
        const real y = best.distance / square(energy);
        if (left == 3)
            jets->y23 = y;
        if (left == 4)
            jets->y34 = y;
        resolved |= less(splat(y_cut), y);
        merge_nearest(&merging, &best);
        for (int i = 0; i < c->places; i++) {
            c->p[i] = choose_vec4(resolved, c->p[i], merging.p[i]);
            c->in_use[i] &= resolved | merging.in_use[i];
        }
    }
}

/* An insertion sort. A cluster that is not accepted as a jet has a negative hardness, and so comes last. */
KERNEL void accept_and_order(const jet_table *table, const clusters *c, jet_list *jets) {
    real hardness[JET_ROOM];
    jets->places = c->places;
    jets->count = splat(0);
    for (int j = 0; j < c->places; j++) {
        vec4 p = c->p[j];
        mask accepted = c->in_use[j] & less_equal(splat(table->pt_min * table->pt_min), pt_squared(p));
        if (table->rapidity_max < INFINITY)
            accepted &= less_equal(real_abs(rapidity(p)), splat(table->rapidity_max));
        jets->count += choose(accepted, splat(1), splat(0));
        real own = choose(accepted, table->algorithm == DIPOLAR_JETS_DURHAM ? p.e : pt_squared(p), splat(-1));
        for (int i = 0; i < j; i++) {
            const mask harder = less(hardness[i], own);
            const vec4 displaced = choose_vec4(harder, jets->p[i], p);
            const real softer = real_min(hardness[i], own);
            jets->p[i] = choose_vec4(harder, p, jets->p[i]);
            hardness[i] = real_max(hardness[i], own);
            p = displaced;
            own = softer;
        }
        jets->p[j] = p;
        hardness[j] = own;
    }
}

KERNEL bool is_clustered(const jet_table *table, int flavour) {
    for (int n = 0; n < table->flavour_count; n++)
        if (table->flavours[n] == flavour || table->flavours[n] == -flavour)
            return true;
    return false;
}

OUTLINED_KERNEL void find_jets(const jet_table *table, particle_list particles, jet_list *jets) {
    clusters c;
    c.places = 0;
    for (int leg = FIRST_OUTGOING; leg < particles.count; leg++) {
        if (is_clustered(table, particles.flavours[leg])) {
            c.p[c.places] = particles.p[leg];
            c.in_use[c.places++] = mask_not(no_lanes());
        }
    }
    jets->y23 = jets->y34 = splat(0);
    if (table->algorithm == DIPOLAR_JETS_DURHAM)
        cluster_durham(&c, table->y_cut, jets);
    else
        cluster_anti_kt(&c, table->radius);
    accept_and_order(table, &c, jets);
}

#endif
