/* A run takes its amplitudes as any caller would, and with them every provider, back end and rescue. */
#include "host/integrator/run/run.h"

static double *row_at(const run_arrays *arrays, int row) {
    return arrays->rows.data + row * arrays->rows.row_stride;
}

static dipolar_status evaluate_plan(dipolar_engine *engine, const run_integral *integral,
                                    const run_arrays *arrays, dipolar_memory memory, dipolar_error *error) {
    const integral_table *table = integral->table;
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
    return dipolar_evaluate(engine, integral->class->plan, &batch, error);
}

static dipolar_operator_batch operator_batch(const run_arrays *arrays, dipolar_memory memory) {
    return (dipolar_operator_batch){.size = sizeof(dipolar_operator_batch),
                                    .count = arrays->rows.row_stride,
                                    .layout = DIPOLAR_EVENTS_LAST,
                                    .input_memory = memory,
                                    .output_memory = memory,
                                    .momenta = row_at(arrays, ROW_MOMENTA),
                                    .status = arrays->status};
}

static dipolar_status evaluate_virtual(dipolar_engine *engine, const run_integral *integral,
                                       const run_arrays *arrays, dipolar_memory memory,
                                       dipolar_error *error) {
    dipolar_operator_batch batch = operator_batch(arrays, memory);
    batch.mu_r = row_at(arrays, ROW_SCALE);
    batch.born = row_at(arrays, ROW_SQUARED);
    batch.i = row_at(arrays, ROW_INSERTION);
    batch.one_loop = integral->table->has_loop && !integral->blha ? row_at(arrays, ROW_LOOP) : NULL;
    return dipolar_operators_evaluate(engine, integral->class->operators, &batch, error);
}

static dipolar_status evaluate_collinear(dipolar_engine *engine, const run_integral *integral,
                                         const run_arrays *arrays, dipolar_memory memory,
                                         dipolar_error *error) {
    dipolar_operator_batch batch = operator_batch(arrays, memory);
    batch.mu_f = row_at(arrays, ROW_SCALE);
    batch.fractions = row_at(arrays, ROW_FRACTIONS);
    batch.random = row_at(arrays, ROW_RANDOM);
    batch.weights = row_at(arrays, ROW_COLLINEAR);
    batch.slopes = row_at(arrays, ROW_SLOPES);
    batch.shifted_fractions = row_at(arrays, ROW_SHIFTED_FRACTIONS);
    return dipolar_operators_evaluate(engine, integral->class->operators, &batch, error);
}

dipolar_status dp_evaluate_amplitudes(dipolar_engine *engine, const run_integral *integral,
                                      const run_arrays *arrays, dipolar_error *error) {
    const dipolar_memory memory =
        engine->info.backend == DIPOLAR_BACKEND_CUDA ? DIPOLAR_DEVICE : DIPOLAR_HOST;
    switch ((dipolar_part)integral->table->part) {
    case DIPOLAR_PART_BORN:
    case DIPOLAR_PART_REAL:
        return evaluate_plan(engine, integral, arrays, memory, error);
    case DIPOLAR_PART_VIRTUAL:
        return evaluate_virtual(engine, integral, arrays, memory, error);
    case DIPOLAR_PART_COLLINEAR:
        return evaluate_collinear(engine, integral, arrays, memory, error);
    case DIPOLAR_PART_SUM: /* is no integral's part */
        break;
    }
    return DIPOLAR_OK;
}
