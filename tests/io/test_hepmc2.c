/* A file and the HepMC3 library's conversion of it, between HepMC2 and HepMC3, must give the same events. */
#include <math.h>

#include "tests/io/convert.h"
#include "tests/support/scratch.h"

static dipolar_reader *open_as(const char *path, const char *format, dipolar_level level) {
    const dipolar_reader_settings settings = {.size = sizeof settings, .level = level};
    dipolar_reader *reader = NULL;
    assert_succeeds(dipolar_reader_open(path, &settings, &reader, &error));
    assert_string_equal(dipolar_reader_describe(reader)->format, format);
    return reader;
}

/* The library may change the order of the particles. */
static bool has_leg_of(const dipolar_record *record, const dipolar_record *other, int wanted) {
    for (int leg = 0; leg < record->legs; leg++) {
        double distance = fabs(record->masses[leg] - other->masses[wanted]);
        for (int mu = 0; mu < 4; mu++)
            distance += fabs(record->momenta[4 * leg + mu] - other->momenta[4 * wanted + mu]);
        if (record->flavours[leg] == other->flavours[wanted] &&
            (leg < record->incoming) == (wanted < other->incoming) &&
            distance <= 1e-12 * record->momenta[4 * leg])
            return true;
    }
    return false;
}

static void assert_same_record(const dipolar_record *one, const dipolar_record *other) {
    assert_int_equal(one->obstacle, other->obstacle);
    assert_int_equal(one->legs, other->legs);
    assert_int_equal(one->group, other->group);
    assert_int_equal(one->resonance_count, other->resonance_count);
    assert_true(one->weight == other->weight || (isnan(one->weight) && isnan(other->weight)));
    for (int leg = 0; leg < one->legs; leg++)
        assert_true(has_leg_of(other, one, leg));
}

static void assert_same_events(const char *hepmc2, const char *hepmc3, int events) {
    assert_true(events > 0);
    for (dipolar_level level = DIPOLAR_LEVEL_HARD; level <= DIPOLAR_LEVEL_FINAL; level++) {
        dipolar_reader *old = open_as(hepmc2, "hepmc2", level), *current = open_as(hepmc3, "hepmc3", level);
        for (int n = 0; n <= events; n++) {
            const dipolar_record *one = NULL, *other = NULL;
            assert_succeeds(dipolar_reader_next(old, &one, &error));
            assert_succeeds(dipolar_reader_next(current, &other, &error));
            assert_int_equal(one != NULL, n < events);
            assert_int_equal(other != NULL, n < events);
            if (one && other)
                assert_same_record(one, other);
        }
        dipolar_reader_close(old);
        dipolar_reader_close(current);
    }
}

static void is_read_as_the_library_reads_it(void **state) {
    (void)state;
    const char *path = SEEDS "/hepmc2/decay.hepmc";
    assert_same_events(path, "current.hepmc", convert_to_hepmc3(path, "current.hepmc"));
    assert_same_events("old.hepmc", "current.hepmc", convert_to_hepmc2("current.hepmc", "old.hepmc"));
}

static void public_events_survive_conversion(void **state) {
    (void)state;
    static const char *const names[] = {"samples/ee_z_tautau.hepmc3", "samples/ppbar_converted.hepmc3",
                                        "samples/pythia6_noweights.hepmc3"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const char *path = public_data(names[i]);
        assert_same_events("old.hepmc", path, convert_to_hepmc2(path, "old.hepmc"));
    }
}

int main(void) {
    enter_scratch_folder();
    const struct CMUnitTest tests[] = {cmocka_unit_test(is_read_as_the_library_reads_it),
                                       cmocka_unit_test(public_events_survive_conversion)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
