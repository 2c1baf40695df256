/* The AlphaS_ keys of a set. */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "host/integrator/pdf/axis.h"
#include "host/integrator/pdf/lhapdf/lhapdf.h"
#include "host/integrator/pdf/running_coupling.h"

enum { KEY_SIZE = 40 };

static void tabulate(coupling_table *coupling, const double *q2, const double *alpha_s, int count) {
    coupling->kind = COUPLING_TABULATED;
    dp_build_axis(&coupling->q2, q2, count);
    memcpy(coupling->values + 1, alpha_s, (size_t)count * sizeof *alpha_s);
    /* The power law below the table goes through the first two knots that differ. */
    int second = 1;
    while (second < count - 1 && q2[second] == q2[0])
        second++;
    coupling->low_power = log(alpha_s[second] / alpha_s[0]) / log(q2[second] / q2[0]);
}

static dipolar_status read_knots(const metadata *keys, double q2[MAX_KNOTS], int *count,
                                 dipolar_error *error) {
    const metadata_entry *entry = dp_metadata_find(keys, "AlphaS_Qs");
    TRY(dp_metadata_list(keys, "AlphaS_Qs", LOWEST_PDF_SCALE, HIGHEST_PDF_SCALE, q2, MAX_KNOTS, count,
                         error));
    for (int n = 0; n < *count; n++) {
        q2[n] *= q2[n];
        if (n > 0 && q2[n] != q2[n - 1] && q2[n] <= q2[n - 1] * CLOSEST_KNOTS)
            return FAIL_AT_KEY(entry, error, "does not ascend at %g", sqrt(q2[n]));
    }
    if (*count > 0 && q2[0] == q2[*count - 1])
        return FAIL_AT_KEY(entry, error, "needs %s", "two different scales");
    return DIPOLAR_OK;
}

static dipolar_status read_table(const metadata *keys, const metadata_entry *type, coupling_table *coupling,
                                 dipolar_error *error) {
    double q2[MAX_KNOTS], alpha_s[MAX_KNOTS];
    int knots = 0, values = 0;
    TRY(read_knots(keys, q2, &knots, error));
    TRY(dp_metadata_list(keys, "AlphaS_Vals", 1e-10, 1e10, alpha_s, MAX_KNOTS, &values, error));
    if (knots < 2 || knots != values)
        return FAIL_AT_KEY(type, error, "is ipol, but there are %d AlphaS_Qs and %d AlphaS_Vals", knots,
                           values);
    tabulate(coupling, q2, alpha_s, knots);
    return DIPOLAR_OK;
}

/* A key with the prefix AlphaS_ overrides the one without. */
static const char *preferred(const metadata *keys, const char *stem, const char *ending, char key[KEY_SIZE]) {
    (void)snprintf(key, KEY_SIZE, "AlphaS_%s%s", stem, ending);
    return dp_metadata_find(keys, key) ? key : key + strlen("AlphaS_");
}

static dipolar_status read_scheme(const metadata *keys, const metadata_entry *type, running_scheme *scheme,
                                  dipolar_error *error) {
    static const char *const QUARKS[] = {"", "Down", "Up", "Strange", "Charm", "Bottom", "Top"};
    static const double DEFAULT_MASSES[] = {0, 0.005, 0.002, 0.1, 1.29, 4.19, 172.9};
    char key[KEY_SIZE];
    *scheme = (running_scheme){.most_flavours = 5};
    TRY(dp_metadata_integer(keys, "AlphaS_OrderQCD", 1, MAX_LOOPS, &scheme->loops, error));
    if (scheme->loops == 0)
        return FAIL_AT_KEY(type, error, "is %s, which needs the number of loops in AlphaS_OrderQCD",
                           type->value);
    TRY(dp_metadata_integer(keys, preferred(keys, "NumFlavors", "", key), 0, QUARK_FLAVOURS,
                            &scheme->most_flavours, error));
    const metadata_entry *kind = dp_metadata_find(keys, preferred(keys, "FlavorScheme", "", key));
    if (kind && strcasecmp(kind->value, "fixed") == 0)
        scheme->fewest_flavours = scheme->most_flavours;
    for (int quark = 1; quark <= QUARK_FLAVOURS; quark++) {
        double mass = DEFAULT_MASSES[quark];
        TRY(dp_metadata_real(keys, preferred(keys, "M", QUARKS[quark], key), 0, HIGHEST_PDF_SCALE, &mass,
                             error));
        double threshold = mass;
        TRY(dp_metadata_real(keys, preferred(keys, "Threshold", QUARKS[quark], key), 0, HIGHEST_PDF_SCALE,
                             &threshold, error));
        scheme->mass2[quark] = mass * mass;
        scheme->threshold2[quark] = threshold < LOWEST_PDF_SCALE ? 0 : threshold * threshold;
    }
    return DIPOLAR_OK;
}

/* The flavours run from the first that has a Lambda to the last. */
static dipolar_status read_analytic(const metadata *keys, const metadata_entry *type,
                                    coupling_table *coupling, dipolar_error *error) {
    running_scheme scheme;
    double lambda[QUARK_FLAVOURS + 1] = {0};
    TRY(read_scheme(keys, type, &scheme, error));
    TRY(dp_metadata_real(keys, "AlphaS_Lambda3", LOWEST_PDF_SCALE, 100, &lambda[3], error));
    TRY(dp_metadata_real(keys, "AlphaS_Lambda4", LOWEST_PDF_SCALE, 100, &lambda[4], error));
    TRY(dp_metadata_real(keys, "AlphaS_Lambda5", LOWEST_PDF_SCALE, 100, &lambda[5], error));
    /* Four flavours fall back on the Lambda of three. */
    if (lambda[4] == 0 && lambda[5] > 0)
        lambda[4] = lambda[3];
    for (int flavours = scheme.fewest_flavours; flavours <= scheme.most_flavours; flavours++) {
        if (lambda[flavours] == 0)
            continue;
        coupling_region *region = &coupling->regions[coupling->region_count++];
        region->above_q2 = scheme.threshold2[flavours];
        region->lambda2 = lambda[flavours] * lambda[flavours];
        dp_beta_coefficients(flavours, region->beta);
    }
    if (coupling->region_count == 0)
        return FAIL_AT_KEY(type, error, "is analytic, but there is no AlphaS_Lambda for %d flavours",
                           scheme.most_flavours);
    coupling->kind = COUPLING_ANALYTIC;
    coupling->loops = scheme.loops;
    return DIPOLAR_OK;
}

static dipolar_status read_ode(const metadata *keys, const metadata_entry *type, coupling_table *coupling,
                               dipolar_error *error) {
    running_scheme scheme;
    double mz = 91.1876, start = 0, q2[MAX_KNOTS], alpha_s[MAX_KNOTS];
    int count = 0;
    TRY(read_scheme(keys, type, &scheme, error));
    TRY(dp_metadata_real(keys, "MZ", 1, 150, &mz, error));
    double start_q = mz;
    const bool has_reference =
        dp_metadata_find(keys, "AlphaS_MassReference") && dp_metadata_find(keys, "AlphaS_Reference");
    if (has_reference)
        TRY(dp_metadata_real(keys, "AlphaS_MassReference", LOWEST_PDF_SCALE, HIGHEST_PDF_SCALE, &start_q,
                             error));
    TRY(dp_metadata_real(keys, has_reference ? "AlphaS_Reference" : "AlphaS_MZ", 1e-10, 2, &start, error));
    if (start == 0)
        return FAIL_AT_KEY(type, error, "is ode, which needs %s",
                           "AlphaS_MZ, or AlphaS_Reference and AlphaS_MassReference");
    TRY(read_knots(keys, q2, &count, error));
    if (count == 0)
        count = dp_default_coupling_knots(&scheme, mz, q2);
    else if (q2[count - 1] < mz * mz && count < MAX_KNOTS)
        q2[count++] = mz * mz;
    const int first = dp_solve_coupling(&scheme, start_q * start_q, start, q2, count, alpha_s);
    if (first >= count || q2[first] == q2[count - 1])
        return FAIL_AT_KEY(type, error, "is ode, but from %g at %g GeV the coupling diverges", start,
                           start_q);
    tabulate(coupling, q2 + first, alpha_s + first, count - first);
    return DIPOLAR_OK;
}

dipolar_status dp_read_coupling(const metadata *keys, coupling_table *coupling, dipolar_error *error) {
    const metadata_entry *type = dp_metadata_find(keys, "AlphaS_Type");
    if (!type)
        return DIPOLAR_OK;
    if (strcasecmp(type->value, "ipol") == 0)
        return read_table(keys, type, coupling, error);
    if (strcasecmp(type->value, "analytic") == 0)
        return read_analytic(keys, type, coupling, error);
    if (strcasecmp(type->value, "ode") == 0)
        return read_ode(keys, type, coupling, error);
    return FAIL_AT_KEY(type, error, "is '%.40s'; it must be ipol, analytic or ode", type->value);
}
