/* The single integrated dipoles. The operators need only sums of them, so these come from the reference. */
#include "dipolar/integrals.h"

#include "host/base/error.h"
#include "host/subtraction/reference/integrals.h"

static void write_series(reference_series from, double to[3]) {
    for (int order = 0; order < 3; order++)
        to[order] = (double)from.c[order];
}

static dipolar_status check_flavours(const dipolar_integral *dipole, dipolar_error *error) {
    const char *const kind = dipolar_kind_name(dipole->kind);
    const char *const splitting = dipolar_splitting_name(dipole->splitting);
    if (!kind || !splitting)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "there is no dipole of kind %d and splitting %d",
                    (int)dipole->kind, (int)dipole->splitting);
    const bool incoming = dipole->splitting >= DIPOLAR_QUARK_IN_GLUON_OUT;
    if (incoming != (dipole->kind == DIPOLAR_IF || dipole->kind == DIPOLAR_II))
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "an %s dipole cannot have the splitting \"%s\"", kind,
                    splitting);
    if (dipole->mass != 0 && (incoming || dipole->splitting == DIPOLAR_GLUON_TO_GLUONS))
        return FAIL(error, DIPOLAR_ERROR_PROCESS,
                    "the partons of the splitting \"%s\" are massless, not %g GeV", splitting, dipole->mass);
    if (dipole->mass == 0 && (dipole->splitting == DIPOLAR_SQUARK_TO_GLUON_SQUARK ||
                              dipole->splitting == DIPOLAR_GLUINO_TO_GLUON_GLUINO))
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "the splitting \"%s\" needs a mass", splitting);
    if (dipole->spectator_mass != 0 && (dipole->kind == DIPOLAR_FI || dipole->kind == DIPOLAR_II))
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "an incoming spectator is massless, not %g GeV",
                    dipole->spectator_mass);
    return DIPOLAR_OK;
}

/* Beyond these ratios the printed forms run out of digits even in binary128. */
static bool is_mass(double mass, double unit) {
    return mass == 0 || (mass >= 1e-10 * unit && mass <= 1e5 * unit);
}

static quad parent_mass(const dipolar_integral *dipole) {
    return dipole->splitting == DIPOLAR_GLUON_TO_QUARKS ? 0 : dipole->mass;
}

static dipolar_status check_numbers(const dipolar_integral *dipole, dipolar_error *error) {
    if (!(dipole->s > 0 && isfinite(dipole->s)))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "s is %g; it must be positive and finite", dipole->s);
    if (!is_mass(dipole->mass, sqrt(dipole->s)) || !is_mass(dipole->spectator_mass, sqrt(dipole->s)))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "the masses are %g and %g; each must be 0, or 1e-10 to 1e5 times sqrt(s)", dipole->mass,
                    dipole->spectator_mass);
    if (dipole->kind != DIPOLAR_FF && !(dipole->x > 0 && dipole->x < 1))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "x is %g; it must lie in (0, 1)", dipole->x);
    if (dipole->s <= 2 * parent_mass(dipole) * dipole->spectator_mass)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "s is %g; it must exceed twice the product of the masses",
                    dipole->s);
    return DIPOLAR_OK;
}

static reference_distribution integrate_ff(const dipolar_options *options, const dipolar_integral *dipole) {
    const quad q = quad_sqrt(dipole->s + squared(parent_mass(dipole)) + squared(dipole->spectator_mass));
    const reference_ff scaled = {dipole->splitting, dipole->mass / q, dipole->spectator_mass / q,
                                 dipolar_options_get(options, DIPOLAR_KAPPA)};
    reference_distribution whole = {.endpoint = dp_reference_ff_integral(&scaled), .x_plus = 1};
    whole.endpoint.c[2] -=
        dp_reference_ff_removed(&scaled, dipolar_options_get(options, DIPOLAR_ALPHA_CUT_FF));
    return whole;
}

static reference_distribution integrate(const dipolar_options *options, const dipolar_integral *dipole) {
    const dipolar_splitting splitting = dipole->splitting;
    const quad x = dipole->x;
    const quad mu2 = squared(dipole->kind == DIPOLAR_FI ? dipole->mass : dipole->spectator_mass) / dipole->s;
    reference_distribution whole;
    switch (dipole->kind) {
    case DIPOLAR_FF:
        return integrate_ff(options, dipole);
    case DIPOLAR_FI:
        whole = dp_reference_fi_integral(splitting, x, mu2);
        whole.regular.c[2] -=
            dp_reference_fi_removed(splitting, x, mu2, dipolar_options_get(options, DIPOLAR_ALPHA_CUT_FI));
        return whole;
    case DIPOLAR_IF:
        whole = dp_reference_if_integral(splitting, x, mu2);
        whole.regular.c[2] -=
            dp_reference_if_removed(splitting, x, mu2, dipolar_options_get(options, DIPOLAR_ALPHA_CUT_IF));
        return whole;
    default:
        whole = dp_reference_ii_integral(splitting, x);
        whole.regular.c[2] -=
            dp_reference_ii_removed(splitting, x, dipolar_options_get(options, DIPOLAR_ALPHA_CUT_II));
        return whole;
    }
}

dipolar_status dipolar_integrate_dipole(const dipolar_options *options, dipolar_integral *integral,
                                        dipolar_error *error) {
    REQUIRE(integral, error);
    dipolar_integral dipole;
    TRY(dp_adopt_struct(&dipole, sizeof dipole, integral, "dipolar_integral", error));
    if (integral->size < offsetof(dipolar_integral, x_plus) + sizeof dipole.x_plus)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "dipolar_integral.size is %zu, which leaves no room for results", integral->size);
    TRY(check_flavours(&dipole, error));
    TRY(check_numbers(&dipole, error));
    const reference_distribution result = integrate(options, &dipole);
    write_series(result.regular, integral->regular);
    write_series(result.plus, integral->plus);
    write_series(result.endpoint, integral->endpoint);
    integral->x_plus = (double)result.x_plus;
    return DIPOLAR_OK;
}

dipolar_status dipolar_eikonal_integral(double mu_j, double mu_k, double laurent[3], dipolar_error *error) {
    REQUIRE(laurent, error);
    if (!is_mass(mu_j, 1) || !is_mass(mu_k, 1) || !((quad)mu_j + mu_k < 1))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "mu_j and mu_k are %g and %g; each must be 0 or at least 1e-10, and their sum below 1",
                    mu_j, mu_k);
    write_series(dp_reference_eikonal(mu_j, mu_k), laurent);
    return DIPOLAR_OK;
}
