/* A report is the results of a finished run with its settings: what is stored, merged and plotted. */
#ifndef DIPOLAR_REPORT_H
#define DIPOLAR_REPORT_H

#include "run.h"

typedef struct dipolar_report dipolar_report;

/** Reads a result.json, or the one in a folder, of this release or an earlier one. */
DIPOLAR_API dipolar_status dipolar_report_read(const char *path, dipolar_report **report,
                                               dipolar_error *error);
DIPOLAR_API void dipolar_report_destroy(dipolar_report *report);

/** The report owns this struct; later releases may add members at the end. */
typedef struct dipolar_report_info {
    const char *process;
    int jobs;                           /**< How many it is made of. */
    const dipolar_run_results *results; /**< Without the single integrals. */
} dipolar_report_info;

DIPOLAR_API const dipolar_report_info *dipolar_report_describe(const dipolar_report *report);

/** Averages `other` into `report`, each weighted by its number of points. Two that share a seed, or differ in
 * their physics, are refused, and nothing changes. */
DIPOLAR_API dipolar_status dipolar_report_merge(dipolar_report *report, const dipolar_report *other,
                                                dipolar_error *error);

/** One JSON object on one line, which lasts until the next call on the report. */
DIPOLAR_API dipolar_status dipolar_report_json(dipolar_report *report, const char **json,
                                               dipolar_error *error);

/** Writes result.json, histograms.yoda and an SVG for each histogram, each whole or not at all, and makes the
 * folder if need be. Without `overwrite`, nothing is written if one of them exists. */
DIPOLAR_API dipolar_status dipolar_report_write(const dipolar_report *report, const char *folder,
                                                int overwrite, dipolar_error *error);

#endif
