#include "host/model/particles.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "dipolar/options.h"
#include "host/base/error.h"
#include "host/model/misspelt.h"

typedef struct particle {
    int code;
    particle_type type;
    const char *name;
    const char *antiname; /* NULL if it is its own antiparticle */
    double mass;
} particle;

/* The names of MadGraph's Standard Model and MSSM. */
static const particle PARTICLES[] = {
    {1, TYPE_QUARK, "d", "d~", 0},
    {2, TYPE_QUARK, "u", "u~", 0},
    {3, TYPE_QUARK, "s", "s~", 0},
    {4, TYPE_QUARK, "c", "c~", 0},
    {5, TYPE_QUARK, "b", "b~", 4.7},
    {6, TYPE_QUARK, "t", "t~", 173},
    {7, TYPE_QUARK, "bp", "bp~", NAN},
    {8, TYPE_QUARK, "tp", "tp~", NAN},
    {11, TYPE_COLOURLESS, "e-", "e+", 0},
    {12, TYPE_COLOURLESS, "ve", "ve~", 0},
    {13, TYPE_COLOURLESS, "mu-", "mu+", 0},
    {14, TYPE_COLOURLESS, "vm", "vm~", 0},
    {15, TYPE_COLOURLESS, "ta-", "ta+", 1.777},
    {16, TYPE_COLOURLESS, "vt", "vt~", 0},
    {21, TYPE_GLUON, "g", NULL, 0},
    {22, TYPE_COLOURLESS, "a", NULL, 0},
    {23, TYPE_COLOURLESS, "z", NULL, 91.188},
    {24, TYPE_COLOURLESS, "w+", "w-", 80.41900244575616},
    {25, TYPE_COLOURLESS, "h", NULL, 125},
    {35, TYPE_COLOURLESS, "h2", NULL, NAN},
    {36, TYPE_COLOURLESS, "h3", NULL, NAN},
    {37, TYPE_COLOURLESS, "h+", "h-", NAN},
    {1000001, TYPE_SQUARK, "dl", "dl~", 400},
    {1000002, TYPE_SQUARK, "ul", "ul~", 400},
    {1000003, TYPE_SQUARK, "sl", "sl~", 400},
    {1000004, TYPE_SQUARK, "cl", "cl~", 400},
    {1000005, TYPE_SQUARK, "b1", "b1~", 400},
    {1000006, TYPE_SQUARK, "t1", "t1~", 400},
    {2000001, TYPE_SQUARK, "dr", "dr~", 400},
    {2000002, TYPE_SQUARK, "ur", "ur~", 400},
    {2000003, TYPE_SQUARK, "sr", "sr~", 400},
    {2000004, TYPE_SQUARK, "cr", "cr~", 400},
    {2000005, TYPE_SQUARK, "b2", "b2~", 400},
    {2000006, TYPE_SQUARK, "t2", "t2~", 400},
    {1000021, TYPE_GLUINO, "go", NULL, 600},
    {1000011, TYPE_COLOURLESS, "el-", "el+", NAN},
    {1000012, TYPE_COLOURLESS, "sve", "sve~", NAN},
    {1000013, TYPE_COLOURLESS, "mul-", "mul+", NAN},
    {1000014, TYPE_COLOURLESS, "svm", "svm~", NAN},
    {1000015, TYPE_COLOURLESS, "ta1-", "ta1+", NAN},
    {1000016, TYPE_COLOURLESS, "svt", "svt~", NAN},
    {2000011, TYPE_COLOURLESS, "er-", "er+", NAN},
    {2000013, TYPE_COLOURLESS, "mur-", "mur+", NAN},
    {2000015, TYPE_COLOURLESS, "ta2-", "ta2+", NAN},
    {1000022, TYPE_COLOURLESS, "n1", NULL, NAN},
    {1000023, TYPE_COLOURLESS, "n2", NULL, NAN},
    {1000025, TYPE_COLOURLESS, "n3", NULL, NAN},
    {1000035, TYPE_COLOURLESS, "n4", NULL, NAN},
    {1000024, TYPE_COLOURLESS, "x1+", "x1-", NAN},
    {1000037, TYPE_COLOURLESS, "x2+", "x2-", NAN},
};

enum { PARTICLE_COUNT = sizeof PARTICLES / sizeof *PARTICLES };

static const particle *find(int code) {
    for (const particle *entry = PARTICLES; entry < PARTICLES + PARTICLE_COUNT; entry++)
        if (entry->code == code || -entry->code == code)
            return entry;
    return NULL;
}

particle_type dp_particle_type(int code) {
    const particle *entry = find(code);
    return entry ? entry->type : TYPE_COLOURLESS;
}

int dp_particle_colour(int code) {
    const particle_type type = dp_particle_type(code);
    if (type == TYPE_QUARK || type == TYPE_SQUARK)
        return code > 0 ? 3 : -3;
    return type == TYPE_COLOURLESS ? 1 : 8;
}

double dp_default_mass(int code) {
    const particle *entry = find(code);
    return entry ? entry->mass : NAN;
}

int dp_charge_in_thirds(int code) {
    const int size = abs(code), sign = code > 0 ? 1 : -1;
    if (dp_particle_type(code) == TYPE_QUARK)
        return sign * (size % 2 ? -1 : 2);
    if (size >= ELECTRON_CODE && size <= TAU_NEUTRINO_CODE)
        return size % 2 ? -3 * sign : 0;
    if (size >= GLUON_CODE && size <= HIGGS_CODE)
        return size == W_CODE ? 3 * sign : 0;
    return UNKNOWN_CHARGE;
}

int dp_antiparticle(int code) {
    const particle *entry = find(code);
    return entry && !entry->antiname ? entry->code : -code;
}

bool dp_is_particle_code(long code) { return code != 0 && code > -2000000000 && code < 2000000000; }

const char *dipolar_particle_name(int code) {
    const particle *entry = find(code);
    if (!entry)
        return NULL;
    return code < 0 && entry->antiname ? entry->antiname : entry->name;
}

dipolar_label dipolar_particle_label(int code) {
    dipolar_label label;
    const char *name = dipolar_particle_name(code);
    if (name)
        (void)snprintf(label.text, sizeof label.text, "%s", name);
    else
        (void)snprintf(label.text, sizeof label.text, "%d", code);
    return label;
}

dipolar_status dipolar_particle_code(const char *name, int *code, dipolar_error *error) {
    REQUIRE(name, error);
    REQUIRE(code, error);
    for (const particle *entry = PARTICLES; entry < PARTICLES + PARTICLE_COUNT; entry++) {
        const bool is_anti = entry->antiname && strcasecmp(name, entry->antiname) == 0;
        if (is_anti || strcasecmp(name, entry->name) == 0) {
            *code = is_anti ? -entry->code : entry->code;
            return DIPOLAR_OK;
        }
    }
    char *end = NULL;
    const long number = strtol(name, &end, 10);
    if (*end == '\0' && dp_is_particle_code(number)) {
        *code = (int)number;
        return DIPOLAR_OK;
    }
    return dp_refuse_particle_name(name, error);
}
