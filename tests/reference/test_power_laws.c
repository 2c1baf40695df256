/* In a limit, sum / real - 1 falls as a power of lambda. Doubles alone lose it near 1e-9. */
#include <math.h>

#include "tests/support/harness.h"

/* The `stability` examples of tests/data/mcfm_ttbar_points.json: g g > t t~ g at 1 TeV, with
 * sum / real - 1 from MCFM 10.3 compiled in quadruple precision. */
static const struct {
    double quad;
    double outgoing[3][4];
} MCFM[] = {
    /* soft, 0.01 */
    {-0.0007450485499295534,
     {{495.35861451422255, -360.7400654224313, -275.86264285027323, -96.00814784242364},
      {499.64138548577745, 365.1073982382391, 277.100383424886, 98.1044308256885},
      {5.0, -4.3673328158077656, -1.2377405746127732, -2.096282983264869}}},
    /* soft, 1e-05 */
    {-7.929407537867733e-07,
     {{499.9953571436359, -364.9938808710765, -278.06189400001244, -97.60843814439511},
      {499.9996428563641, 364.99824820389233, 278.0631317405871, 97.61053442737837},
      {0.005, -0.004367332815807765, -0.0012377405746127734, -0.002096282983264869}}},
    /* soft, 1e-08 */
    {-7.929887710864398e-10,
     {{499.99999535714215, -364.9981334658248, -278.0640900750887, -97.61003910622664},
      {499.9999996428578, 364.9981378331576, 278.0640913128293, 97.61004120250962},
      {5e-06, -4.367332815807765e-06, -1.2377405746127733e-06, -2.096282983264869e-06}}},
    /* soft, 1e-09 */
    {-7.929888143453999e-11,
     {{499.9999995357142, -364.99813729699014, -278.06409205353185, -97.6100405485352},
      {499.9999999642858, 364.99813773372347, 278.06409217730595, 97.61004075816349},
      {5e-07, -4.367332815807765e-07, -1.2377405746127734e-07, -2.096282983264869e-07}}},
    /* soft, 1e-10 */
    {-7.929888186714255e-12,
     {{499.99999995357143, -364.9981376801067, -278.0640922513762, -97.61004069276605},
      {499.9999999964286, 364.99813772378, 278.0640922637536, 97.61004071372888},
      {5e-08, -4.367332815807765e-08, -1.2377405746127733e-08, -2.096282983264869e-08}}},
    /* soft, 1e-12 */
    {-7.929888173558012e-14,
     {{499.9999999995357, -364.9981377222495, -278.06409227313907, -97.61004070863144},
      {499.9999999999643, 364.99813772268624, 278.0640922732629, 97.61004070884107},
      {5e-10, -4.367332815807765e-10, -1.2377405746127733e-10, -2.096282983264869e-10}}},
    /* collinear, 0.01 */
    {0.02892832648197453,
     {{384.52471026734366, -224.31943859413258, -179.02709613025624, -188.57449754981656},
      {367.73689668729276, 257.9429863419582, 188.55630561923272, -56.68651156509339},
      {247.7383930453636, -33.623547747825654, -9.529209488976484, 245.26100911490997}}},
    /* collinear, 1e-05 */
    {0.00078695992866048,
     {{398.199298560463, -240.77513280350504, -183.69078476251215, -192.1424273574987},
      {354.06230839417344, 241.8410682623616, 183.9928802571742, -55.59348830393446},
      {247.7383930453636, -1.065935458856555, -0.3020954946620482, 247.73591566143315}}},
    /* collinear, 1e-08 */
    {2.4753686321112367e-05,
     {{398.6259421094141, -241.30681197283715, -183.84146732056607, -192.2159699700964},
      {353.6356648452223, 241.34051989591003, 183.85102044276508, -55.52242059788326},
      {247.7383930453636, -0.03370792307287757, -0.009553122199025715, 247.73839056797968}}},
    /* collinear, 1e-09 */
    {7.82686894288553e-06,
     {{398.63546378717865, -241.31869067625607, -183.84483384970764, -192.21758396642548},
      {353.62614316745777, 241.32935005749047, 183.84785481220592, -55.520808831199716},
      {247.7383930453636, -0.01065938123438711, -0.0030209624982809294, 247.7383927976252}}},
    /* collinear, 1e-10 */
    {2.4749798803615453e-06,
     {{398.63847476227266, -241.32244711456954, -183.84589845740132, -192.21809410099192},
      {353.62313219236376, 241.32581790688516, 183.84685376962358, -55.52029891959784},
      {247.7383930453636, -0.003370792315630468, -0.0009553122222669692, 247.73839302058977}}},
    /* collinear, 1e-12 */
    {2.474941004251929e-07,
     {{398.6397280075064, -241.3240106573425, -183.84634157919027, -192.21830639692263},
      {353.62187894713, 241.32434773657408, 183.8464371104125, -55.520086648193235},
      {247.7383930453636, -0.0003370792315713895, -9.553122222906132e-05, 247.73839304511586}}},
};

/* sum / real - 1, from the weight, which is taken before rounding. */
static double remainder_at(dipolar_engine *engine, const dipolar_plan *plan, const double *momenta) {
    double real = 0, weight = 0;
    const dipolar_batch batch = {
        .size = sizeof batch, .count = 1, .momenta = momenta, .real = &real, .weight = &weight};
    assert_succeeds(dipolar_evaluate(engine, plan, &batch, &error));
    return -weight / real;
}

static void remainders_are_those_of_mcfm_in_quadruple_precision(void **state) {
    dipolar_plan *const plan = plan_of("g g > t t~ g", NULL);
    for (size_t n = 0; n < COUNT_OF(MCFM); n++) {
        double momenta[20] = {500, 0, 0, 500, 500, 0, 0, -500};
        for (int at = 0; at < 12; at++)
            momenta[8 + at] = MCFM[n].outgoing[at / 4][at % 4];
        assert_close(remainder_at(*state, plan, momenta), MCFM[n].quad, 1e-6);
    }
    dipolar_plan_destroy(plan);
}

/* The remainder over lambda^power must settle to a constant, with corrections of one more such power. */
static void follow(dipolar_engine *engine, const dipolar_plan *plan, dipolar_limit limit, double power) {
    double settled = 0;
    for (int decade = 12; decade >= 6; decade--) {
        double momenta[20];
        const dipolar_approach approach = {
            .size = sizeof approach, .limit = limit, .lambda = pow(10, -decade), .seed = 11};
        assert_succeeds(dipolar_approach_limit(plan, &approach, 1, momenta, &error));
        const double step = pow(approach.lambda, power),
                     coefficient = remainder_at(engine, plan, momenta) / step;
        if (decade == 12)
            settled = coefficient;
        assert_true(fabs(settled) > 1e-4 && fabs(settled) < 100);
        assert_near(coefficient, settled, 1e-3 * fabs(settled) + 100 * step, 1);
    }
}

static void remainders_follow_their_power_laws_to_1e_12(void **state) {
    static const char *const processes[] = {"g g > t t~ g",   "u u~ > t t~ g",  "u g > t t~ u",
                                            "g u~ > t t~ u~", "e+ e- > t t~ g", "e+ e- > u u~ g"};
    int followed = 0;
    for (size_t n = 0; n < COUNT_OF(processes); n++) {
        dipolar_plan *const plan = plan_of(processes[n], NULL);
        const double *const masses = dipolar_plan_process(plan)->masses;
        dipolar_limit limits[8];
        for (int soft = dipolar_plan_limits(plan, DIPOLAR_REGION_SOFT, limits, 8); soft-- > 0; followed++)
            follow(*state, plan, limits[soft], 1);
        for (int pair = dipolar_plan_limits(plan, DIPOLAR_REGION_COLLINEAR, limits, 8); pair-- > 0;)
            if (masses[limits[pair].partner] == 0) {
                follow(*state, plan, limits[pair], 0.5);
                followed++;
            }
        dipolar_plan_destroy(plan);
    }
    assert_int_equal(followed, 14);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(remainders_are_those_of_mcfm_in_quadruple_precision),
        cmocka_unit_test(remainders_follow_their_power_laws_to_1e_12),
    };
    return RUN_WITH_ENGINE(tests);
}
