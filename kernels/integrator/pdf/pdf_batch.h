/* A PDF set at the points of a batch. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PDF_PDF_BATCH_H
#define DIPOLAR_KERNELS_INTEGRATOR_PDF_PDF_BATCH_H

#include "kernels/base/event/arrays.h"
#include "kernels/integrator/pdf/coupling.h"
#include "kernels/integrator/pdf/pdf.h"

KERNEL void evaluate_pdf_points(const pdf_table *pdf, const event_arrays *arrays, int64_t index) {
    const field *xf = &arrays->fields[FIELD_PDF_XF], *alpha_s = &arrays->fields[FIELD_PDF_ALPHA_S];
    const real x = load_or(&arrays->fields[FIELD_PDF_X], index, 1);
    const real given_q2 = load(&arrays->fields[FIELD_PDF_Q2], 0, index);
    const mask valid =
        less(splat(0), x) & less_equal(x, splat(1)) & less(splat(0), given_q2) & is_finite(given_q2);
    const real q2 = choose(valid, given_q2, splat(NAN));
    store_bytes(arrays->status + index,
                choose(valid, splat(DIPOLAR_EVENT_OK), splat(DIPOLAR_EVENT_BAD_PARAMETER)));
    if (in_use(alpha_s))
        store(alpha_s, 0, index, running_alpha_s(&pdf->coupling, q2));
    if (!in_use(xf))
        return;
    axis_point at_x, at_q2;
    densities f;
    locate(&pdf->x, x, &at_x);
    locate(&pdf->q2, q2, &at_q2);
    evaluate_densities(pdf, &at_x, &at_q2, PDF_SLOTS, &f);
    for (int code = -DIPOLAR_PDF_GLUON; code <= DIPOLAR_PDF_GLUON; code++)
        store(xf, DIPOLAR_PDF_GLUON + code, index, f.xf[PDF_SLOT(code)]);
    store(xf, DIPOLAR_PDF_PHOTON, index, f.xf[PDF_PHOTON_SLOT]);
}

#endif
