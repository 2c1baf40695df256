#include "host/process/particles.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "dipolar/options.h"
#include "host/support/error.h"

typedef struct particle {
    int code;
    particle_type type;
    const char *name;
    const char *antiname; /* NULL if it is its own antiparticle */
    double mass;
} particle;

/* The names of MadGraph's Standard Model and MSSM. */
static const particle PARTICLES[] = {
    {1, QUARK, "d", "d~", 0},
    {2, QUARK, "u", "u~", 0},
    {3, QUARK, "s", "s~", 0},
    {4, QUARK, "c", "c~", 0},
    {5, QUARK, "b", "b~", 4.7},
    {6, QUARK, "t", "t~", 173},
    {7, QUARK, "bp", "bp~", NAN},
    {8, QUARK, "tp", "tp~", NAN},
    {11, COLOURLESS, "e-", "e+", 0},
    {12, COLOURLESS, "ve", "ve~", 0},
    {13, COLOURLESS, "mu-", "mu+", 0},
    {14, COLOURLESS, "vm", "vm~", 0},
    {15, COLOURLESS, "ta-", "ta+", 1.777},
    {16, COLOURLESS, "vt", "vt~", 0},
    {21, GLUON, "g", NULL, 0},
    {22, COLOURLESS, "a", NULL, 0},
    {23, COLOURLESS, "z", NULL, 91.188},
    {24, COLOURLESS, "w+", "w-", 80.41900244575616},
    {25, COLOURLESS, "h", NULL, 125},
    {35, COLOURLESS, "h2", NULL, NAN},
    {36, COLOURLESS, "h3", NULL, NAN},
    {37, COLOURLESS, "h+", "h-", NAN},
    {1000001, SQUARK, "dl", "dl~", 400},
    {1000002, SQUARK, "ul", "ul~", 400},
    {1000003, SQUARK, "sl", "sl~", 400},
    {1000004, SQUARK, "cl", "cl~", 400},
    {1000005, SQUARK, "b1", "b1~", 400},
    {1000006, SQUARK, "t1", "t1~", 400},
    {2000001, SQUARK, "dr", "dr~", 400},
    {2000002, SQUARK, "ur", "ur~", 400},
    {2000003, SQUARK, "sr", "sr~", 400},
    {2000004, SQUARK, "cr", "cr~", 400},
    {2000005, SQUARK, "b2", "b2~", 400},
    {2000006, SQUARK, "t2", "t2~", 400},
    {1000021, GLUINO, "go", NULL, 600},
    {1000011, COLOURLESS, "el-", "el+", NAN},
    {1000012, COLOURLESS, "sve", "sve~", NAN},
    {1000013, COLOURLESS, "mul-", "mul+", NAN},
    {1000014, COLOURLESS, "svm", "svm~", NAN},
    {1000015, COLOURLESS, "ta1-", "ta1+", NAN},
    {1000016, COLOURLESS, "svt", "svt~", NAN},
    {2000011, COLOURLESS, "er-", "er+", NAN},
    {2000013, COLOURLESS, "mur-", "mur+", NAN},
    {2000015, COLOURLESS, "ta2-", "ta2+", NAN},
    {1000022, COLOURLESS, "n1", NULL, NAN},
    {1000023, COLOURLESS, "n2", NULL, NAN},
    {1000025, COLOURLESS, "n3", NULL, NAN},
    {1000035, COLOURLESS, "n4", NULL, NAN},
    {1000024, COLOURLESS, "x1+", "x1-", NAN},
    {1000037, COLOURLESS, "x2+", "x2-", NAN},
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
    return entry ? entry->type : COLOURLESS;
}

int dp_particle_colour(int code) {
    const particle_type type = dp_particle_type(code);
    if (type == QUARK || type == SQUARK)
        return code > 0 ? 3 : -3;
    return type == COLOURLESS ? 1 : 8;
}

double dp_default_mass(int code) {
    const particle *entry = find(code);
    return entry ? entry->mass : NAN;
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

particle_label dp_particle_label(int code) {
    particle_label label;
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
    if (strcasecmp(name, "p") == 0 || strcasecmp(name, "j") == 0)
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "'%s' stands for several partons; name one, such as g or u",
                    name);
    return FAIL(error, DIPOLAR_ERROR_PROCESS,
                "unknown particle '%.40s'; use a MadGraph name (g, u, t~, e+, go) or a PDG code", name);
}
