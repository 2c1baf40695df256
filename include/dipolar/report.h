/* A report is the results of a finished run with its settings: what is stored, merged and plotted. */
#ifndef DIPOLAR_REPORT_H
#define DIPOLAR_REPORT_H

#include "run.h"

typedef struct dipolar_report dipolar_report;

/** Reads the file `path`, or the result.json in the folder `path`, and stores a new report in `*report`. The
 * file may be of this release or an earlier one. The caller frees the report with dipolar_report_destroy. */
DIPOLAR_API dipolar_status dipolar_report_read(const char *path, dipolar_report **report,
                                               dipolar_error *error);

/** Frees a report and all that its functions have returned, and does nothing for NULL. */
DIPOLAR_API void dipolar_report_destroy(dipolar_report *report);

/** The report owns this struct; later releases may add members at the end. */
typedef struct dipolar_report_info {
    const char *process;
    int jobs;                           /**< The number of jobs that the report is made of. */
    const dipolar_run_results *results; /**< The results lack the single integrals. */
    const char *pdf;                    /**< The PDF set as the card names it, or NULL. */
    int pdf_member;
    const char *scales[2]; /**< By dipolar_scale, as in the card; NULL for the default. */
} dipolar_report_info;

/** Returns the report's process and results, or NULL if `report` is NULL. The report owns the struct, and a
 * merge brings it up to date. */
DIPOLAR_API const dipolar_report_info *dipolar_report_describe(const dipolar_report *report);

/** Averages `other` into `report`, each weighted by its number of points. `other` stays as it is and is not
 * kept. Two reports that share a seed, or differ in their physics, are refused, and nothing changes. */
DIPOLAR_API dipolar_status dipolar_report_merge(dipolar_report *report, const dipolar_report *other,
                                                dipolar_error *error);

/** Points `*json` at the report as one JSON object on one line. The report owns the text, which lasts until
 * the next call on the report. */
DIPOLAR_API dipolar_status dipolar_report_json(dipolar_report *report, const char **json,
                                               dipolar_error *error);

/** Writes result.json, histograms.yoda and an SVG for each histogram into `folder`, which it makes if need
 * be. Each file is written whole or not at all. If `overwrite` is 0 and one of them exists, the call fails
 * and writes nothing. */
DIPOLAR_API dipolar_status dipolar_report_write(const dipolar_report *report, const char *folder,
                                                int overwrite, dipolar_error *error);

#endif
