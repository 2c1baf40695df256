#include "dipolar/splitting.h"

#include <inttypes.h>

#include "host/base/error.h"
#include "kernels/subtraction/dipoles/quasi_collinear.h"

static collinear_kernel evaluate_point(const dipolar_splitting_batch *batch, int64_t point) {
    const double z = batch->z[point], zbar = 1 - z, kt2 = batch->kt2[point];
    const double mass = batch->mass, epsilon = batch->epsilon;
    switch (batch->function) {
    case DIPOLAR_P_QUARK_QUARK:
        return fermion_splitting(C_F, z, zbar, kt2, mass, epsilon);
    case DIPOLAR_P_QUARK_GLUON:
        return fermion_splitting(C_F, zbar, z, kt2, mass, epsilon);
    case DIPOLAR_P_GLUON_QUARK:
        return gluon_to_quarks_splitting(z, zbar, kt2, mass, epsilon);
    case DIPOLAR_P_GLUON_GLUON:
        return gluon_to_gluons_splitting(z, zbar, kt2, epsilon);
    case DIPOLAR_P_SQUARK_SQUARK:
        return squark_splitting(z, zbar, kt2, mass);
    case DIPOLAR_P_SQUARK_GLUON:
        return squark_splitting(zbar, z, kt2, mass);
    case DIPOLAR_P_GLUINO_GLUINO:
        return fermion_splitting(C_A, z, zbar, kt2, mass, epsilon);
    default:
        return fermion_splitting(C_A, zbar, z, kt2, mass, epsilon);
    }
}

static dipolar_status check_settings(const dipolar_splitting_batch *batch, dipolar_error *error) {
    if ((unsigned)batch->function > DIPOLAR_P_GLUINO_GLUON)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%d is no splitting function", (int)batch->function);
    if (batch->count < 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the count of points is %" PRId64, batch->count);
    if (!isfinite(batch->mass) || batch->mass < 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the mass is %g; it must be finite and not negative",
                    batch->mass);
    if (batch->function == DIPOLAR_P_GLUON_GLUON && batch->mass != 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the mass is %g, but g > g g has none", batch->mass);
    if (!isfinite(batch->epsilon) || batch->epsilon >= 1)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "epsilon is %g; it must be finite and below 1",
                    batch->epsilon);
    if (batch->count > 0 && (!batch->z || !batch->kt2))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a splitting function needs both z and kt2");
    return DIPOLAR_OK;
}

static dipolar_status check_point(const dipolar_splitting_batch *batch, int64_t point, dipolar_error *error) {
    const double z = batch->z[point], kt2 = batch->kt2[point];
    if (!(z > 0 && z < 1))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "point %" PRId64 ": z is %g; it must lie in (0, 1)", point,
                    z);
    if (!isfinite(kt2) || kt2 < 0 || (kt2 == 0 && batch->mass == 0))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "point %" PRId64 ": kt2 is %g; it must be finite and positive, or 0 with a mass", point,
                    kt2);
    const collinear_kernel p = evaluate_point(batch, point);
    if (!isfinite(p.diagonal) || !isfinite(p.tensor) || !isfinite(p.average))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "point %" PRId64 ": at z = %g and kt2 = %g the function is beyond the range of a double",
                    point, z, kt2);
    return DIPOLAR_OK;
}

dipolar_status dipolar_splitting_evaluate(const dipolar_splitting_batch *batch, dipolar_error *error) {
    REQUIRE(batch, error);
    dipolar_splitting_batch ours;
    TRY(dp_adopt_struct(&ours, sizeof ours, batch, "dipolar_splitting_batch", error));
    TRY(check_settings(&ours, error));
    for (int64_t point = 0; point < ours.count; point++)
        TRY(check_point(&ours, point, error));

    for (int64_t point = 0; point < ours.count; point++) {
        const collinear_kernel p = evaluate_point(&ours, point);
        if (ours.diagonal)
            ours.diagonal[point] = p.diagonal;
        if (ours.tensor)
            ours.tensor[point] = p.tensor;
        if (ours.average)
            ours.average[point] = p.average;
    }
    return DIPOLAR_OK;
}
