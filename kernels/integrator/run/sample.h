/* The first stage of a run: from a point's number to its momenta and Jacobian. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_RUN_SAMPLE_H
#define DIPOLAR_KERNELS_INTEGRATOR_RUN_SAMPLE_H

#include "kernels/integrator/phase_space/lattice.h"
#include "kernels/integrator/phase_space/phase_space.h"
#include "kernels/integrator/phase_space/vegas.h"
#include "kernels/integrator/run/tables.h"

/* In pb GeV^2. */
#define HBAR_C_SQUARED 0.3893793721e9

/* Rotates the event about the beams by 2 pi `azimuth`. Where it is `mirrored`, a half turn about x then swaps
 * the beams. The boost to their frame takes leg 0 to the energy eta_0 E_0. */
KERNEL void store_rotated(const run_arrays *arrays, int64_t index, const sampled_event *ev, real azimuth,
                          mask mirrored) {
    const phase_space_table *space = &arrays->table->space;
    const real sign = choose(mirrored, splat(-1), splat(1));
    real sine, cosine;
    real_sincospi(2 * azimuth, &sine, &cosine);
    field momenta = arrays->rows;
    momenta.data += ROW_MOMENTA * momenta.row_stride;
    for (int leg = 0; leg < space->legs.count; leg++) {
        const vec4 p = ev->p[leg];
        store_vec4(&momenta, leg, index,
                   make_vec4(p.e, cosine * p.x - sine * p.y, sign * (sine * p.x + cosine * p.y), sign * p.z));
    }
    const real boost = ev->fraction[0] * space->beam_energy[0] * reciprocal(ev->p[0].e);
    store(&arrays->rows, ROW_BOOST, index, choose(mirrored, reciprocal(boost), boost));
}

/* A point needs one number for each dimension, one for its azimuth, and perhaps one to draw its channel. */
KERNEL void draw_numbers(const run_arrays *arrays, int64_t index, real *numbers) {
    const integral_table *table = arrays->table;
    const int wanted = table->dimensions + 1 + table->keeps_events;
    const int32_t place = PLACE_IN_REPLICA(arrays, index);
    random_stream stream = {arrays->seed, arrays->first_point + (uint64_t)(index - place), arrays->stream, 0};
    if (arrays->replicas.points > 1)
        draw_from_lattice(&stream, place, wanted, numbers);
    else
        for (int n = 0; n < wanted; n += 2)
            draw_two(&stream, &numbers[n], &numbers[n + 1]);
}

KERNEL void sample_point(const run_arrays *arrays, int64_t index) {
    const integral_table *table = arrays->table;
    const field *rows = &arrays->rows;
    real numbers[LATTICE_DIMENSIONS - 3 * (MAX_LEGS - LEG_ROOM)]; /* three fewer for each leg fewer */
    draw_numbers(arrays, index, numbers);

    unit_point point = {numbers, splat(1), arrays->analysis->cut_count > 0};
    for (int n = 0; n < table->dimensions; n++) {
        real cell;
        numbers[n] = vegas_map(&arrays->grid[n], numbers[n], &cell, &point.weight);
        store(rows, table->first_cell_row + n, index, cell);
    }
    /* The azimuth runs over two whole turns, so that the same number can decide on the mirror image. */
    const real azimuth = 2 * numbers[table->dimensions];
    const mask mirrored = table->space.mirrors ? less(splat(1), azimuth) : no_lanes();
    sampled_event ev;
    sample_event(&table->space, &point, mirrored, &ev);
    if (table->part == DIPOLAR_PART_COLLINEAR)
        store(rows, ROW_RANDOM, index, next_coordinate(&point));
    store_rotated(arrays, index, &ev, azimuth, mirrored);
    if (table->keeps_events)
        store(rows, ROW_CHANNEL, index, numbers[table->dimensions + 1]);

    store(rows, ROW_FRACTIONS, index, ev.fraction[0]);
    store(rows, ROW_FRACTIONS + 1, index, ev.fraction[1]);
    store(rows, ROW_SCALE, index, real_sqrt(ev.s));
    /* The flux is 1 / (2 s), and the 1 / (eta_0 eta_1) turns x f into f. */
    store(rows, ROW_JACOBIAN, index,
          HBAR_C_SQUARED * table->helicities * ev.weight *
              reciprocal(2 * ev.s * ev.fraction[0] * ev.fraction[1]));
}

#endif
