/* The first stage of a run: from a point's number to its momenta and Jacobian. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_RUN_SAMPLE_H
#define DIPOLAR_KERNELS_INTEGRATOR_RUN_SAMPLE_H

#include "kernels/integrator/phase_space/lattice.h"
#include "kernels/integrator/phase_space/phase_space.h"
#include "kernels/integrator/run/tables.h"

/* (hbar c)^2 in pb GeV^2 */
#define PICOBARNS 0.3893793721e9

/* VEGAS: maps a uniform number through the grid of one dimension. */
KERNEL real adapt(const grid_row *grid, real u, real *cell, real *weight) {
    const real position = GRID_BINS * u;
    double cells[LANES], lower[LANES], upper[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        const int32_t bin = (int32_t)lane_of(&position, lane);
        cells[lane] = bin;
        lower[lane] = grid->edges[bin];
        upper[lane] = grid->edges[bin + 1];
    }
    const real width = load_lanes(upper) - load_lanes(lower);
    *cell = load_lanes(cells);
    *weight *= GRID_BINS * width;
    return load_lanes(lower) + (position - *cell) * width;
}

/* Turns the event about the beams and, where `mirrored`, end over end. */
KERNEL void store_turned(const run_arrays *arrays, int64_t index, const sampled_event *ev, real turn,
                         mask mirrored) {
    const space_table *space = &arrays->table->space;
    const real sign = choose(mirrored, splat(-1), splat(1));
    real sine, cosine;
    real_sincospi(2 * turn, &sine, &cosine);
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
    real numbers[LATTICE_DIMENSIONS - 3 * (MAX_LEGS - LEG_ROOM)];
    draw_numbers(arrays, index, numbers);

    unit_point point = {numbers, splat(1)};
    for (int n = 0; n < table->dimensions; n++) {
        real cell;
        numbers[n] = adapt(&arrays->grid[n], numbers[n], &cell, &point.weight);
        store(rows, table->cell_rows + n, index, cell);
    }
    sampled_event ev;
    sample_event(&table->space, &point, &ev);
    if (table->part == DIPOLAR_PART_COLLINEAR)
        store(rows, ROW_RANDOM, index, take(&point));
    /* One number makes two whole turns, of which the second is mirrored. */
    const real turn = 2 * take(&point);
    store_turned(arrays, index, &ev, turn, table->space.mirrors ? less(splat(1), turn) : no_lanes());
    if (table->keeps_events)
        store(rows, ROW_CHANNEL, index, take(&point));

    store(rows, ROW_FRACTIONS, index, ev.fraction[0]);
    store(rows, ROW_FRACTIONS + 1, index, ev.fraction[1]);
    store(rows, ROW_SCALE, index, real_sqrt(ev.s));
    store(rows, ROW_JACOBIAN, index,
          PICOBARNS * table->helicities * ev.weight * reciprocal(2 * ev.s * ev.fraction[0] * ev.fraction[1]));
}

#endif
