/* A result with its labels, as text to read, publish or keep: JSON, a table, CSV, GeoJSON, HTML. */
#ifndef FRAILSCAN_REPORT_H
#define FRAILSCAN_REPORT_H

#include "frailscan/model.h"
#include "frailscan/polygons.h"
#include "frailscan/result.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct frailscan_report frailscan_report;

/* A report of the `result` that frailscan_scan gave for the same graph, model and options, which
 * may be NULL. It takes the settings and the totals from them, and keeps a copy of any survival
 * times until the first FRAILSCAN_FORMAT_HTML or FRAILSCAN_FORMAT_SAVED, which makes the curves. */
frailscan_status frailscan_report_new(frailscan_context *ctx, const frailscan_graph *graph,
                                      const frailscan_model *model,
                                      const frailscan_options *options,
                                      const frailscan_result *result, frailscan_report **report);

/* A report from the text of FRAILSCAN_FORMAT_SAVED, by this release or an earlier one. */
frailscan_status frailscan_report_load(frailscan_context *ctx, const char *saved,
                                       frailscan_report **report);
void frailscan_report_free(frailscan_report *report);

/* ---- Labels. All are optional. Text is UTF-8, and a byte that is not is shown as "?". ---- */

/* The id of each unit. The default is its number. */
frailscan_status frailscan_report_set_ids(frailscan_context *ctx, frailscan_report *report,
                                          int64_t n_units, const char *const *ids);

/* The name of each listed window, in the order listed. The default is its number. */
frailscan_status frailscan_report_set_window_names(frailscan_context *ctx, frailscan_report *report,
                                                   int64_t n_windows, const char *const *names);

/* Boundaries to draw in place of the centroids. Every unit needs a ring, and a hole belongs to the
 * outer ring that was added last before it. */
frailscan_status frailscan_report_set_outlines(frailscan_context *ctx, frailscan_report *report,
                                               const frailscan_polygons *polygons);

/* Says what the library cannot know. The keys that take text are "title", "data.file", "map.file";
 * "map.crs", the projection of planar coordinates; "map.contiguity", queen or rook if that gave the
 * neighbours; and "options.NAME" and "weights.NAME", which go into the JSON document as they are.
 */
frailscan_status frailscan_report_set_text(frailscan_context *ctx, frailscan_report *report,
                                           const char *key, const char *text);

/* The same for a value in JSON, such as 12, true or [1, 2]. The keys that take a count are
 * "data.rows_read", "data.rows_used", and "data.missing.COLUMN" for the rows that lack a column. */
frailscan_status frailscan_report_set_json(frailscan_context *ctx, frailscan_report *report,
                                           const char *key, const char *json);

/* Adds a warning, such as one of the intake's, to the JSON document and the page. */
frailscan_status frailscan_report_add_warning(frailscan_context *ctx, frailscan_report *report,
                                              const char *warning);

/* ---- Text ---- */

/* Withholds each count of individuals or events from 1 to `least` - 1, and all that would give one
 * away, from every format but FRAILSCAN_FORMAT_SAVED. The default, 0, withholds nothing. The
 * Gaussian family has no counts, and refuses this; so do a scan in space and time, and a map on
 * which most units, or over nine in ten of those that have anybody, are one individual. */
frailscan_status frailscan_report_set_suppression(frailscan_context *ctx, frailscan_report *report,
                                                  int64_t least);

typedef enum frailscan_format {
    FRAILSCAN_FORMAT_JSON = 0,    /* the document of frailscan scan --format json */
    FRAILSCAN_FORMAT_TABLE = 1,   /* for a terminal of 80 columns */
    FRAILSCAN_FORMAT_CSV = 2,     /* a row for each cluster */
    FRAILSCAN_FORMAT_GEOJSON = 3, /* a feature for each unit */
    FRAILSCAN_FORMAT_HTML = 4,    /* one page, with no script, that fetches nothing */
    /* For frailscan_report_load alone: all that the report holds but its outlines. That includes
     * every small count, so it is as confidential as the data. */
    FRAILSCAN_FORMAT_SAVED = 5,
    FRAILSCAN_FORMAT_SAVED_WITH_OUTLINES = 6, /* the same, as frailscan scan --save writes it */
    /* The JSON document, for a program: its numbers keep every digit, unless it is suppressed. */
    FRAILSCAN_FORMAT_EXACT_JSON = 7
} frailscan_format;

/* The report as `size` bytes of UTF-8 and a NUL, whatever the locale. The text belongs to the
 * report, and lasts until it is rendered again. */
frailscan_status frailscan_report_render(frailscan_context *ctx, frailscan_report *report,
                                         frailscan_format format, int64_t *size, const char **text);

#ifdef __cplusplus
}
#endif

#endif
