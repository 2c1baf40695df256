/* A run takes its amplitudes as any caller would, and with them every provider, back end and rescue. */
#include "host/integrator/run/run.h"

static double *row_at(const run_arrays *arrays, int row) {
    return arrays->rows.data + row * arrays->rows.row_stride;
}

static dipolar_status evaluate_plan(dipolar_engine *engine, const integral *of, const run_arrays *arrays,
                                    dipolar_memory memory, dipolar_error *error) {
    const integral_table *table = of->table;
    const dipolar_batch batch = {.size = sizeof batch,
                                 .count = arrays->rows.row_stride,
                                 .layout = DIPOLAR_EVENTS_LAST,
                                 .input_memory = memory,
                                 .output_memory = memory,
                                 .momenta = row_at(arrays, ROW_MOMENTA),
                                 .status = arrays->status,
                                 .real = row_at(arrays, ROW_SQUARED),
                                 .value = table->first_mapped_row > table->first_dipole_row
                                              ? row_at(arrays, table->first_dipole_row)
                                              : NULL,
                                 .mapped = table->first_subevent_row > table->first_mapped_row
                                               ? row_at(arrays, table->first_mapped_row)
                                               : NULL};
    return dipolar_evaluate(engine, of->class->plan, &batch, error);
}

static dipolar_status evaluate_operators(dipolar_engine *engine, const integral *of, const run_arrays *arrays,
                                         dipolar_memory memory, dipolar_error *error) {
    dipolar_operator_batch batch = {.size = sizeof batch,
                                    .count = arrays->rows.row_stride,
                                    .layout = DIPOLAR_EVENTS_LAST,
                                    .input_memory = memory,
                                    .output_memory = memory,
                                    .momenta = row_at(arrays, ROW_MOMENTA),
                                    .status = arrays->status};
    if (of->table->part == DIPOLAR_PART_VIRTUAL) {
        batch.mu_r = row_at(arrays, ROW_SCALE);
        batch.born = row_at(arrays, ROW_SQUARED);
        batch.i = row_at(arrays, ROW_INSERTION);
        batch.one_loop = of->table->has_loop && !of->blha ? row_at(arrays, ROW_LOOP) : NULL;
    } else {
        batch.mu_f = row_at(arrays, ROW_SCALE);
        batch.fractions = row_at(arrays, ROW_FRACTIONS);
        batch.random = row_at(arrays, ROW_RANDOM);
        batch.weights = row_at(arrays, ROW_COLLINEAR);
        batch.slopes = row_at(arrays, ROW_SLOPES);
        batch.shifted_fractions = row_at(arrays, ROW_SHIFTED_FRACTIONS);
    }
    return dipolar_operators_evaluate(engine, of->class->operators, &batch, error);
}

dipolar_status dp_evaluate_amplitudes(dipolar_engine *engine, const integral *of, const run_arrays *arrays,
                                      dipolar_error *error) {
    const dipolar_memory memory =
        engine->info.backend == DIPOLAR_BACKEND_CUDA ? DIPOLAR_DEVICE : DIPOLAR_HOST;
    if (HAS_OPERATOR(of->table))
        return evaluate_operators(engine, of, arrays, memory, error);
    return evaluate_plan(engine, of, arrays, memory, error);
}
