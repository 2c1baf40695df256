/* Tables as people have them give the numbers of a clean file, or a message with the line and the cause. */
#include <stdio.h>
#include <string.h>

#include "tests/io/fixture.h"

#define NAMES "E0,px0,py0,pz0,E1,px1,py1,pz1"
#define ROW "9,1.5,2,3,8,-4,5,6.25"
#define PLAIN "9 1.5 2 3 8 -4 5 6.25"

static void assert_all_give_the_row(const char *const *files, size_t count, int events) {
    static const double EXPECTED[2][4] = {{9, 1.5, 2, 3}, {8, -4, 5, 6.25}};
    for (size_t i = 0; i < 2 * count; i++) {
        const char *file = files[i / 2];
        const reading result = read_bytes(file, strlen(file), i % 2 ? 2 : 0);
        bool is_same = result.error.status == DIPOLAR_OK && result.events == events && result.legs == 2;
        for (int n = 0; n < 8; n++)
            is_same &= result.momenta[n / 4][n % 4] == EXPECTED[n / 4][n % 4];
        if (!is_same)
            FAIL_TEST("%d events and '%s' from\n%s", result.events, result.error.message, file);
    }
}

static void separators_and_decimal_marks(void **state) {
    (void)state;
    static const char *const FILES[] = {
        ROW,
        (ROW ",,\n,,,\n\"\",\"\"\n"),
        " 9, 1.5,\t2 ,3,8,-4,5,6.25 # a, b; c\n",
        "9;1.5;2;3;8;-4;5;6.25;\n;;;;\n",
        "9;1,500;2;3;8;-4;5;6,250\n",
        "0,9D+01; 15d-1; 2; 3; 8; -4,0E0; 5; 6,25\n",
        "9\t1,5\t2\t3\t8\t-4\t5\t6,250\n",
        "9 1,5 2 3   8 -4 5 6,25\n",
        "9 1.5 2 3\t\t8 -4 5 6.25\n",
        "\"9\",\"1.5\",\" 2 \",\"3\",\"8\",\"-4\",\"5\",\"6.25\"\n",
        "9,\"1,5\",2,3,8,-4,5,\"6,25\"\n",
        "9\u00a01.5 2 3 8 \u22124 5 6.25\n\x1a",
        ("```csv\n! Fortran\n% Matlab\n// C\n" ROW "\n\"# saved, with commas\",,\n### 1 2 3 4\n```\n"),
    };
    assert_all_give_the_row(FILES, COUNT_OF(FILES), 1);
}

static void titles_and_headers(void **state) {
    (void)state;
    static const char *const FILES[] = {
        "Top pairs at 13 TeV, mt = 172.5, seed 1, run 2, 2 legs\n\n" PLAIN "\n",
        "Exported,2026-01-05 12:00\n05.01.2026\nsep=,\n" NAMES "\nGeV,GeV,GeV,GeV,GeV,GeV,GeV,GeV\n" ROW "\n",
        "Each leg has px py pz and E in some order or other\n" PLAIN "\n",
        "E px py pz\n" PLAIN "\n",
        "E0 [GeV] px0 [GeV] py0 [GeV] pz0 [GeV] E1 [GeV] px1 [GeV] py1 [GeV] pz1 [GeV]\n-----\n" PLAIN "\n",
        "a,b,c,d,e,f,g,h\n" ROW "\n",
        "0,1,2,3,4,5,6,7\n" ROW "\n",
        "p0,px,py,pz,p0,px,py,pz\n" ROW "\n",
        "# MeV were converted\n" PLAIN "\n",
    };
    assert_all_give_the_row(FILES, COUNT_OF(FILES), 1);
}

static void names_put_the_columns_in_order(void **state) {
    (void)state;
    static const char *const FILES[] = {
        "pz1,py1,px1,E1,pz0,py0,px0,E0\n6.25,5,-4,8,3,2,1.5,9\n",
        "PX,PY,PZ,E,PX.1,PY.1,PZ.1,E.1\n1.5,2,3,9,-4,5,6.25,8\n",
        "p10_E,p9_E,p10_x,p9_x,p10_y,p9_y,p10_z,p9_z\n8,9,-4,1.5,5,2,6.25,3\n",
        "t2_px,t2_py,t2_pz,t2_e,g1_px,g1_py,g1_pz,g1_e\n1.5,2,3,9,-4,5,6.25,8\n",
        "e+.px e+.py e+.pz e+.E e-.px e-.py e-.pz e-.E\n1.5 2 3 9 -4 5 6.25 8\n",
        "topPx;topPy;topPz;topE;jetPx;jetPy;jetPz;jetEnergy\n1,5;2;3;9;-4;5;6,25;8\n",
        "px py pz E\n1.5 2 3 9 -4 5 6.25 8\n",
        "# px0 py0 pz0 E0 px1 py1 pz1 E1\n1.5,2,3,9,-4,5,6.25,8\n",
        "event #,x1,y," NAMES ",weight,remark\n7,0.1,," ROW ",1e-3,\"a, \"\"b\"\"\"\n",
        "note\tE 0\tpx 0\tpy 0\tpz 0\tw\tE 1\tpx 1\tpy 1\tpz 1\na b\t9\t1.5\t2\t3\t\t8\t-4\t5\t6.25\n",
    };
    assert_all_give_the_row(FILES, COUNT_OF(FILES), 1);
}

static void an_index_is_no_momentum(void **state) {
    (void)state;
    static const char *const FILES[] = {
        "," NAMES "\n17," ROW "\n3," ROW "\n",
        ",0,1,2,3,4,5,6,7\n17," ROW "\n3," ROW "\n",
        "\t0\t1\t2\t3\t4\t5\t6\t7\n17\t" PLAIN "\n3\t" PLAIN "\n",
        "E0 px0 py0 pz0 E1 px1 py1 pz1\n\"17\" " PLAIN "\n\"3\" " PLAIN "\n",
        "index,a,b,c,d,e,f,g,h\n17," ROW "\n3," ROW "\n",
        "0," ROW "\n1," ROW "\n",
        "1 " PLAIN "\n2 " PLAIN "\n",
        ",0,1,2,3,4,5,6,7\n0," ROW "\n\ufeff,0,1,2,3,4,5,6,7\n0," ROW "\n",
    };
    assert_all_give_the_row(FILES, COUNT_OF(FILES), 2);
}

static void nothing_is_guessed_or_dropped(void **state) {
    (void)state;
    static const struct {
        const char *file;
        int events;
        const char *message;
    } CASES[] = {
        {"6,500\t0\t0\t6,500\n", 0,
         ":1: field 1, '6,500', may have a decimal comma or a separator of thousands"},
        {"1,250.5\t0\t0\t1\n", 0,
         ":1: field 1, '1,250.5', is not a number; write numbers without separators"},
        {"1.5 0 0 1\n1,250 0 0 1\n", 1, ":2: field 1, '1,250', has a comma, but line 1 has a decimal point"},
        {"1,5;0;0;1\n1;0;0;6.500\n", 1, ":2: field 4, '6.500', has a point, but line 1 has a decimal comma"},
        {"1,5,0,0,1,5\n", 0, ":1: expected 4 numbers (E px py pz) for each leg, found 6"},
        {ROW "\n" PLAIN "\n", 1, "use one separator throughout"},
        {"9,,2,3,8,-4,5,6\n" ROW "\n", 0, ":1: field 2 is empty"},
        {"n/a,1,2,3,8,-4,5,6\n" ROW "\n", 0, ":1: field 1, 'n/a', is not a number"},
        {"NA,NA,NA,NA,NA,NA,NA,NA\n" ROW "\n", 0, ":1: field 1, 'NA', is not a number"},
        {"9GeV 1GeV 2GeV 3GeV\n1 0 0 1\n", 0, ":1: field 1, '9GeV', is not a number"},
        {"9 1.5 2 3;8 -4 5 6\n" PLAIN "\n", 0, ":1: field 1, '9 1.5 2 3', is not a number"},
        {"1 0 0 \xb5\x1b\u00b5 1 0 0 1\n", 0, "field 4, '??\u00b5', is not a number; it has a character"},
        {"[9, 1, 2, 3]\n", 0, "without brackets"},
        {ROW "\n#WERT!,1,2,3,8,-4,5,6\n", 1, ":2: '#WERT!' stands where a number"},
        {ROW "\n#####,1,2,3,8,-4,5,6\n", 1, ":2: '#####' stands where a number"},
        {ROW "\n\"#N/A\",1,2,3,8,-4,5,6\n", 1, ":2: '#N/A' stands where a number"},
        {ROW "\nTotal," ROW "\n", 1, ":2: field 1, 'Total', is not a number"},
        {ROW "\n9,\"1\n", 1, ":2: a quotation mark is not closed"},
        {"1," ROW "\n1," ROW "\n", 1, ":2: column 1 was taken for an index, but has '1' in place of 2"},
        {ROW ",0.5\n", 0, "found 9"},
        {NAMES "\n9,1,2,3,8,-4,5\n", 0, ":2: the header in line 1 names 8 columns, but this row has 7"},
        {NAMES ",w\n" ROW ",1\n" ROW ",1,1\n", 1, ":3: expected 9 fields, as in the rows above, found 10"},
        {"px0,py0,pz0,m0,px1,py1,pz1,m1\n" ROW "\n", 0, "names 0 columns for E, 2 for px"},
        {"pt,eta,phi,m\n1,0,0,1\n", 0, ":2: the header in line 1 names eta or phi"},
        {"E [MeV],px,py,pz\n1,0,0,1\n", 0, "line 1 gives the unit MeV"},
        {"E,px,py,pz\nTeV,TeV,TeV,TeV\n1,0,0,1\n", 0, "line 2 gives the unit TeV"},
        {"\nno numbers\n", 0, ":2: the file has no row of numbers, and 'no numbers' is none"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_fault(read_string(CASES[i].file), CASES[i].events, CASES[i].message);
    static const char TWO_LEGS[] = NAMES "\n" ROW "\n";
    assert_fault(read_bytes(TWO_LEGS, strlen(TWO_LEGS), 3), 0, "found 8 by the names in line 1");
    assert_fault(read_bytes("1 0 0 1\n", 8, 2), 0, "write each event on one line");
    assert_whole(read_string(NAMES "\n"), 0);
}

static void a_cut_anywhere_in_a_regular_row_shows(void **state) {
    (void)state;
    static const char *const FORMATS[] = {"%.16e ", "%.8f,"};
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        char text[512];
        size_t used = (size_t)snprintf(text, sizeof text, "%s\n", i ? ROW : PLAIN);
        const size_t first = used;
        for (int n = 0; n < 8; n++)
            used += (size_t)snprintf(text + used, sizeof text - used, FORMATS[i], 100.0 / (n + 3));
        assert_whole(read_bytes(text, --used, 0), 2);
        while (--used > first)
            assert_fault(read_bytes(text, used, 0), 1, "is it truncated?");
    }
}

static reading read_repeated(const char *before, const char *piece, int times, const char *after) {
    static char text[2 * DIPOLAR_MAX_TITLE_BYTES];
    size_t used = (size_t)snprintf(text, sizeof text, "%s", before);
    while (times-- > 0)
        used += (size_t)snprintf(text + used, sizeof text - used, "%s", piece);
    (void)snprintf(text + used, sizeof text - used, "%s", after);
    return read_string(text);
}

static void limits_are_exact(void **state) {
    (void)state;
    assert_whole(read_repeated("", "title\n", DIPOLAR_MAX_TITLE_LINES, ROW), 1);
    assert_fault(read_repeated("", "title\n", DIPOLAR_MAX_TITLE_LINES + 1, ROW), 0, "limit of 100 titles");
    assert_whole(read_repeated("", "t", DIPOLAR_MAX_TITLE_BYTES, "\n" ROW), 1);
    assert_fault(read_repeated("", "t", DIPOLAR_MAX_TITLE_BYTES + 1, "\n" ROW), 0, "limit of 16384 bytes");
    assert_whole(read_repeated(ROW, ",", 10 * DIPOLAR_MAX_COLUMNS, "\n"), 1);
    for (int excess = 0; excess < 2; excess++) {
        char header[4 * DIPOLAR_MAX_COLUMNS] = NAMES;
        const int others = DIPOLAR_MAX_COLUMNS - 8 + excess;
        size_t used = strlen(header);
        for (int i = 0; i <= others; i++)
            used += (size_t)snprintf(header + used, sizeof header - used, "%s", i < others ? ",w" : "\n" ROW);
        const reading result = read_repeated(header, ",1", others, "\n");
        if (excess)
            assert_fault(result, 0, "513 columns are past the limit of 512");
        else
            assert_whole(result, 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(separators_and_decimal_marks),
        cmocka_unit_test(titles_and_headers),
        cmocka_unit_test(names_put_the_columns_in_order),
        cmocka_unit_test(an_index_is_no_momentum),
        cmocka_unit_test(nothing_is_guessed_or_dropped),
        cmocka_unit_test(a_cut_anywhere_in_a_regular_row_shows),
        cmocka_unit_test(limits_are_exact),
    };
    return RUN_TESTS(tests);
}
