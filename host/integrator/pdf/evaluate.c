/* From a caller's batch of points to a back end's task. */
#include "host/backends/arrays.h"
#include "host/backends/engine.h"
#include "host/base/error.h"
#include "host/integrator/pdf/pdf.h"
#include "kernels/targets/cpu/kernels.h"

/* The rules are LHAPDF's and not the paper's, so the reference is the kernel itself, in binary128. */
static void evaluate_in_binary128(const task *job, const event_arrays *arrays, int64_t index) {
    const event_arrays point = dp_arrays_from(arrays, index);
    dp_kernels_binary128.run[KERNEL_DENSITIES](job->table, &point, 1);
}

dipolar_status dipolar_pdf_evaluate(dipolar_engine *engine, const dipolar_pdf *pdf,
                                    const dipolar_pdf_batch *batch, dipolar_error *error) {
    REQUIRE(engine, error);
    REQUIRE(pdf, error);
    REQUIRE(batch, error);
    dipolar_pdf_batch given;
    TRY(dp_adopt_struct(&given, sizeof given, batch, "dipolar_pdf_batch", error));
    const dipolar_pdf_info *info = dipolar_pdf_describe(pdf);
    if (given.count > 0 && (!given.q2 || (given.xf && !given.x)))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the batch has no `%s`", given.q2 ? "x" : "q2");
    if (given.alpha_s && !info->has_alpha_s)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "the PDF set %s has no AlphaS_Type, so no alpha_s",
                    info->name);

    const densities_table *table = dp_densities_table(pdf);
    task job = {.kernel = KERNEL_DENSITIES,
                .table = &table->legs,
                .table_bytes = offsetof(densities_table, pdf) + (size_t)table->pdf.bytes,
                .reference = evaluate_in_binary128,
                .arrays.status = given.status};
    const event_source source = {.count = given.count,
                                 .layout = given.layout,
                                 .input_memory = given.input_memory,
                                 .output_memory = given.output_memory};
    TRY(dp_task_set_shape(&job, &source, error));
    dp_task_set_field(&job, FIELD_PDF_X, given.x, 1, given.layout);
    dp_task_set_field(&job, FIELD_PDF_Q2, given.q2, 1, given.layout);
    dp_task_set_field(&job, FIELD_PDF_XF, given.xf, DIPOLAR_PDF_FLAVOURS, given.layout);
    dp_task_set_field(&job, FIELD_PDF_ALPHA_S, given.alpha_s, 1, given.layout);
    return dp_engine_run(engine, &job, error);
}
