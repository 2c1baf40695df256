/* A BLHA2 provider for the tests, with the habits of two real ones.
 *
 * Like OpenLoops, it overwrites its order with the contract, puts a tree in rval[0], and has ol_evaluate_sc
 * in place of scTree. With OFFLINE it is like GoSam: it has Fortran's names, starts from a contract, puts a
 * tree in rval[3], writes 60 values, has two sub-amplitudes with labels from 0, and boosts its momenta. The
 * contract's line "#@zero" stands for the configuration that its code was generated with. With NAMELESS too,
 * it does not say who it is. olp_parameters.h has more habits.
 *
 * The line "Extra Fault NAME" makes it misbehave. After two calls have overlapped, it gives only NaN. */
#include <complex.h>
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "olp_parameters.h"

#define EXPORTED __attribute__((visibility("default")))
#ifdef OFFLINE
enum { IS_OFFLINE = 1 };
#define OLP_Start toy_olp_start_
#define OLP_SetParameter toy_olp_setparameter_
#define OLP_EvalSubProcess2 toy_olp_evalsubprocess2_
#define OLP_Info toy_olp_info_
#define OLP_Polvec toy_olp_polvec_
#else
enum { IS_OFFLINE = 0 };
#endif

enum { MOST_PROCESSES = 64, LINE_SIZE = 256, WORD_SIZE = 32 };

typedef struct entry {
    char type[WORD_SIZE];
    olp_process process;
} entry;

static entry entries[MOST_PROCESSES];
static int entry_count;
static char fault[WORD_SIZE];
static char zero[LINE_SIZE] = "mass(1),mass(2),mass(3),mass(4),mass(11),mass(13)";
static olp_model model;
static int loop_count;
static atomic_int callers, overlaps;

static bool has_fault(const char *name) { return strcmp(fault, name) == 0; }

static void enter(void) {
    overlaps += callers++ > 0;
    if (has_fault("slow"))
        (void)nanosleep(&(struct timespec){.tv_nsec = 1000}, NULL);
}

static bool add_process(const char *type, char *line) {
    entry *added = &entries[entry_count];
    *added = (entry){0};
    memcpy(added->type, type, WORD_SIZE);
    memset(strstr(line, "->"), ' ', 2);
    for (char *end = line; added->process.legs < 5; line = end) {
        const int code = (int)strtol(line, &end, 10);
        if (end == line)
            break;
        added->process.codes[added->process.legs++] = code;
    }
    const bool is_known = entry_count + 1 < MOST_PROCESSES && olp_identify(&added->process) &&
                          !(has_fault("refuse") && added->process.codes[2] == 3);
    entry_count += is_known;
    return is_known;
}

EXPORTED void OLP_Start(const char *path, int *status) {
    static char contract[2 * MOST_PROCESSES * LINE_SIZE];
    char line[LINE_SIZE], type[WORD_SIZE] = "Loop", *end = contract;
    entry_count = 0;
    fault[0] = '\0';
    FILE *file = fopen(path, "r");
    *status = file != NULL;
    for (int lines = 0; file && lines < MOST_PROCESSES && fgets(line, sizeof line, file); lines++) {
        (void)sscanf(line, "#@zero %255s", zero);
        line[strcspn(line, "|#\n")] = '\0';
        end += sprintf(end, "%s", line);
        (void)sscanf(line, "Extra Fault %31s", fault);
        (void)sscanf(line, "AmplitudeType %31s", type);
        const bool is_process = strstr(line, "->") != NULL;
        const bool is_taken =
            is_process ? add_process(type, line) : IS_OFFLINE || strcmp(type, "scTree") != 0;
        *status &= is_taken;
        if (is_process && is_taken)
            end += sprintf(end, " | 1 %4d", entry_count);
        else if (*line)
            end += sprintf(end, " | %s", is_taken ? "Ok" : is_process ? "Process not found" : "Error: no");
        end += sprintf(end, "\n");
    }
    *status &= !has_fault("start");
    if (has_fault("banner"))
        (void)puts("Please cite the toy");
    if (file)
        (void)fclose(file);
    if (!IS_OFFLINE && (file = fopen(path, "w"))) {
        (void)fputs(contract, file);
        (void)fclose(file);
    }
}

#ifndef NAMELESS
EXPORTED void OLP_Info(char *name, char *version, char *message) {
    (void)snprintf(name, 15, "%s", IS_OFFLINE ? "GoSam-3.0" : "OpenLoops");
    (void)snprintf(version, 15, "1");
    (void)snprintf(message, 255, "a toy");
}
#endif

EXPORTED void OLP_SetParameter(const char *name, const double *re, const double *im, int *status) {
    enter();
    if (*im != 0 || (has_fault("parameter") && strcmp(name, "mass(24)") == 0))
        *status = 0;
    else
        *status = IS_OFFLINE ? olp_set_offline(zero, name, *re) : olp_set_online(name, *re);
    model = IS_OFFLINE ? olp_offline_model() : olp_online_model();
    callers--;
}

/* Of positive helicity, with a part along the momentum that depends on the reference vector. */
EXPORTED void OLP_Polvec(const double *p, const double *q, double *parts) {
    const double polar = acos(p[3] / p[0]), azimuth = atan2(p[2], p[1]);
    const double first[4] = {0, cos(polar) * cos(azimuth), cos(polar) * sin(azimuth), -sin(polar)};
    const double second[4] = {0, -sin(azimuth), cos(azimuth), 0};
    const double complex gauge = (olp_dot(first, q) + I * olp_dot(second, q)) / olp_dot(p, q);
    for (int mu = 0; mu < 4; mu++) {
        const double complex e = cexp(I * azimuth) * (first[mu] + I * second[mu] - gauge * p[mu]) / sqrt(2);
        parts[2 * mu] = creal(e);
        parts[2 * mu + 1] = cimag(e);
    }
}

static void boost_to_collision(int legs, double *p) {
    const double total[4] = {p[0] + p[5], p[1] + p[6], p[2] + p[7], p[3] + p[8]};
    const double mass = sqrt(olp_dot(total, total));
    for (double *q = p; q < p + 5 * legs; q += 5) {
        const double energy = olp_dot(total, q) / mass;
        for (int axis = 1; axis < 4; axis++)
            q[axis] -= total[axis] * (q[0] + energy) / (total[0] + mass);
        q[0] = energy;
    }
}

/* An outgoing gluon of helicity h has the amplitude conj(e_h).J, an incoming one e_h.J. */
static void give_helicity_flips(const olp_process *process, const double *p, double tree, double *values) {
    const int gluon = process->gluon;
    double current[4], e[8];
    olp_current(process, p, current);
    OLP_Polvec(p + 5 * gluon, p + 5 * process->quark, e);
    double complex plus = 0;
    for (int mu = 0; mu < 4; mu++)
        plus += (mu ? -1 : 1) * current[mu] * (e[2 * mu] + (gluon < 2 ? I : -I) * e[2 * mu + 1]);
    for (int j = 0; j < process->legs; j++) {
        const double complex flip = tree * olp_colour(process, gluon, j) * plus * plus;
        values[2 * gluon + 2 * process->legs * j] = creal(flip);
        values[2 * gluon + 2 * process->legs * j + 1] = cimag(flip);
    }
}

static void pause_for(long milliseconds) {
    (void)nanosleep(&(struct timespec){.tv_nsec = 1000000 * milliseconds}, NULL);
}

/* If the environment names a TOY_OLP_LOG, the later loops are slow, and each adds a byte to that file. */
static void take_time(void) {
    loop_count++;
    if (has_fault("halting") && loop_count % 700 == 0)
        pause_for(25);
    if (has_fault("stop") && loop_count > 3000)
        exit(0);
    const char *path = getenv("TOY_OLP_LOG");
    FILE *log = path && loop_count > 3000 ? fopen(path, "a") : NULL;
    if (!log)
        return;
    (void)fputc('.', log);
    (void)fclose(log);
    pause_for(50);
}

static void give_loop(const olp_process *process, const double *p, double mu, double tree, double *values,
                      double *accuracy) {
    take_time();
    olp_loop(&model, process, p, IS_OFFLINE ? mu : olp_online_scale(), values);
    values[0] += 1e-4 * has_fault("double_pole");
    values[1] += 1e-4 * has_fault("single_pole");
    values[2] += has_fault("scale") * log(mu) + (has_fault("strange") && process->codes[2] == 3);
    for (int order = 0; order < 3; order++)
        values[order] *= tree * model.alpha_s / (2 * 3.14159265358979323846);
    values[3] = tree;
    /* A tenth of the azimuths. */
    const bool is_unlucky = atan2(p[12], p[11]) > 0.8 * 3.14159265358979323846;
    *accuracy = is_unlucky && has_fault("accuracy") ? 1 : 1e-12;
    if (is_unlucky && has_fault("negative"))
        values[3] = -1;
    if ((is_unlucky && has_fault("nan")) || has_fault("always_nan") || overlaps > 0)
        values[2] = NAN;
}

static void evaluate(const entry *asked, double share, double *p, double mu, double *values,
                     double *accuracy) {
    const olp_process *process = &asked->process;
    if (IS_OFFLINE)
        boost_to_collision(process->legs, p);
    const double tree = share * olp_tree(&model, process, p) * (has_fault("born") ? 1.01 : 1);
    const bool is_colour = strcmp(asked->type, "ccTree") == 0;
    if (strcmp(asked->type, "Tree") == 0)
        values[IS_OFFLINE ? 3 : 0] = tree;
    else if (strcmp(asked->type, "scTree") == 0)
        give_helicity_flips(process, p, tree, values);
    else if (!is_colour || has_fault("colour"))
        give_loop(process, p, mu, tree, values, accuracy);
    else
        for (int j = 1; j < process->legs; j++)
            for (int i = 0; i < j; i++)
                values[i + j * (j - 1) / 2] = tree * olp_colour(process, i, j);
}

EXPORTED void OLP_EvalSubProcess2(const int *label, double *p, const double *mu, double *values,
                                  double *accuracy) {
    enter();
    if (IS_OFFLINE)
        memset(values, 0, 60 * sizeof *values);
    const int number = IS_OFFLINE ? *label / 2 : *label - 1;
    if (number >= 0 && number < entry_count)
        evaluate(&entries[number], IS_OFFLINE ? 0.25 + 0.5 * (*label % 2) : 1, p, *mu, values, accuracy);
    callers--;
}

#ifndef OFFLINE
/* With the sign that Dipolar does not use. */
EXPORTED void ol_evaluate_sc(int label, const double *p, int emitter, const double *vector, double *values) {
    const olp_process *process = &entries[label - 1].process;
    double current[4];
    olp_current(process, p, current);
    for (int j = 0; j < process->legs; j++)
        values[j] = -olp_tree(&model, process, p) * olp_colour(process, emitter - 1, j) *
                    pow(olp_dot(current, vector), 2);
}
#endif
