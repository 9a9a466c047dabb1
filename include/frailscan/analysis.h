/* A whole analysis: named tables and settings by name go in, and a report comes out.
 *
 * Settings have the names of the command's flags, with _ for a dash, and frailscan(1) says what
 * each means. A table's columns are found as the command finds those of a file. The tables are:
 * - data: a row for each patient, or the counts or values of an areal model.
 * - map: ids, with x and y, or lon and lat, or polygons. Without it, the data need coordinates.
 * - neighbors: two columns of ids, and for a SAR model perhaps a third, named weight.
 * - population or controls: those at risk, if they are not in the data.
 * - life_table, or several that each have a name, as in "life_table:women".
 * - curves:NAME, for each longitudinal covariate: unit, time and value.
 * - windows: window and unit.
 * - For a simulation, sizes: unit and size; and cluster, region and fake_cluster: ids.
 *
 * The library opens no file. A setting that has a table's name only says what to call that table.
 *
 * A job leaves the context with its own warnings alone. Its messages name the table, the column,
 * the row and the unit as they were given, and the index of a failure is that row. The progress
 * callback may read the warnings so far. A cancel that comes too late for a job is dropped by the
 * next call on any analysis. */
#ifndef FRAILSCAN_ANALYSIS_H
#define FRAILSCAN_ANALYSIS_H

#include "frailscan/intake.h"
#include "frailscan/report.h"
#include "frailscan/study.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct frailscan_analysis frailscan_analysis;

/* An analysis copies all that it is given. What it gives out, but for a report or a study, is its
 * own. What a job gave, such as a graph, lasts until the next job of any kind, a check included; a
 * setting's value until it is set again; and the rest until the next call that gives out the like.
 */
frailscan_status frailscan_analysis_new(frailscan_context *ctx, frailscan_analysis **analysis);
void frailscan_analysis_free(frailscan_analysis *analysis);

/* ---- Settings ---- */

/* Gives a setting its value as the flag takes it, such as "age,sex" or "0.05". A switch takes "yes"
 * or "no", and NULL restores the default. An unknown name is refused with the nearest known one. */
frailscan_status frailscan_analysis_set(frailscan_context *ctx, frailscan_analysis *analysis,
                                        const char *name, const char *value);

/* The same, item by item, so that an item may hold commas and quotes. */
frailscan_status frailscan_analysis_set_list(frailscan_context *ctx, frailscan_analysis *analysis,
                                             const char *name, int64_t n, const char *const *items);

/* The value that was set, or else the default, which may be NULL. `is_set` says which. */
frailscan_status frailscan_analysis_get(frailscan_context *ctx, const frailscan_analysis *analysis,
                                        const char *name, const char **value, int32_t *is_set);

/* The "settings", "models" or result "values" that this release has, as a JSON list of objects. */
frailscan_status frailscan_analysis_catalogue(frailscan_context *ctx, frailscan_analysis *analysis,
                                              const char *part, const char **json);

/* ---- Tables. All columns of one have the same length. ---- */

/* Adds a column of numbers, in which NaN is missing; or of UTF-8 text, in which NULL is. A NULL
 * `column` gives the names or numbers by which messages are to call the rows. */
frailscan_status frailscan_analysis_add_numbers(frailscan_context *ctx,
                                                frailscan_analysis *analysis, const char *table,
                                                const char *column, int64_t n,
                                                const double *numbers);
frailscan_status frailscan_analysis_add_strings(frailscan_context *ctx,
                                                frailscan_analysis *analysis, const char *table,
                                                const char *column, int64_t n,
                                                const char *const *strings);

/* The quick way for millions of rows: row i holds labels[codes[i]], or if codes[i] is -1,
 * numbers[i]. One of those two arrays may be NULL. */
frailscan_status frailscan_analysis_add_column(frailscan_context *ctx, frailscan_analysis *analysis,
                                               const char *table, const char *column, int64_t n,
                                               const double *numbers, const int32_t *codes,
                                               int64_t n_labels, const char *const *labels);

/* For a wide table: given the `n` names of its header, says which columns the settings ask for, so
 * that only those need be added, in the header's order. Column columns[i] has the role roles[i],
 * such as "event". A NULL name is a column that has none, which is then called as in "column 3".
 * Give the map first, and the data before a table that goes with them. */
frailscan_status frailscan_analysis_choose(frailscan_context *ctx, frailscan_analysis *analysis,
                                           const char *table, int64_t n, const char *const *names,
                                           int64_t *n_roles, const int32_t **columns,
                                           const char *const **roles);

/* Takes a table away, so that another can take its place. */
frailscan_status frailscan_analysis_remove(frailscan_context *ctx, frailscan_analysis *analysis,
                                           const char *table);

/* Gives the map what columns cannot hold. Any may be NULL. Unit k is row k of the table map.
 * - polygons give the centroids, the neighbours and the report's outlines.
 * - A graph is taken as it is, with no check, in place of any coordinates, and the first column of
 *   the table map has its ids.
 * - weights are for a SAR model, in place of the neighbours'. */
frailscan_status frailscan_analysis_set_map(frailscan_context *ctx, frailscan_analysis *analysis,
                                            const frailscan_polygons *polygons,
                                            const frailscan_graph *graph,
                                            const frailscan_weights *weights);

/* Weights for a design's autoregression alone, so that a power study's model may have others. NULL
 * restores the default, which is that the two share theirs. */
frailscan_status frailscan_analysis_set_design_weights(frailscan_context *ctx,
                                                       frailscan_analysis *analysis,
                                                       const frailscan_weights *weights);

/* Says something of a column; of a table, if `column` is NULL; or of the caller, if `table` is too.
 * A column and a table take the settings of frailscan_table_set, which do not affect the map, the
 * neighbours, the windows or a list of units. A table also takes:
 * - name, row_noun (such as "line"), header_row and first_row (the number of each), for messages.
 *   Rows are otherwise numbered from 0. The map takes crs too, for the report.
 * - Any setting that names one of its columns, and basis, basis_size and inertia for curves.
 * The caller may give a warning, for the report. The rest are "yes" or "no":
 * - lenient: a setting that would have no effect draws a warning, and not a refusal.
 * - once: a scan frees the data's columns as soon as it has read them.
 * - flags: messages spell settings as flags, and those that concern files are taken. */
frailscan_status frailscan_analysis_describe(frailscan_context *ctx, frailscan_analysis *analysis,
                                             const char *table, const char *column,
                                             const char *fact, const char *value);

/* ---- Jobs ---- */

/* Checks the map, reads the data, scans, and gives a report that tells all that was done. */
frailscan_status frailscan_analysis_run(frailscan_context *ctx, frailscan_analysis *analysis,
                                        frailscan_report **report);

/* The same, spread over machines, as by frailscan_scan_range and frailscan_scan_merge. */
frailscan_status frailscan_analysis_run_range(frailscan_context *ctx, frailscan_analysis *analysis,
                                              int64_t first, int64_t count, double *maxima,
                                              double *calibration_maxima);
frailscan_status frailscan_analysis_merge(frailscan_context *ctx, frailscan_analysis *analysis,
                                          int64_t n, const double *maxima,
                                          const double *calibration_maxima,
                                          frailscan_report **report);

/* Refuses what can be refused before there are data: settings that do not go together, and a map,
 * if one has been given, that does not suit them. `task` is scan, graph, simulate, power or report.
 */
frailscan_status frailscan_analysis_check(frailscan_context *ctx, frailscan_analysis *analysis,
                                          const char *task);

/* Makes the map alone, with its neighbours. */
frailscan_status frailscan_analysis_graph(frailscan_context *ctx, frailscan_analysis *analysis,
                                          const frailscan_graph **graph);

/* Reads the data as the model takes them, with or without a map. `patients` is NULL for an areal
 * model, and if there are no rows. */
frailscan_status frailscan_analysis_read(frailscan_context *ctx, frailscan_analysis *analysis,
                                         const frailscan_intake **intake,
                                         const frailscan_survival **patients);

/* Draws one simulated data set. */
frailscan_status frailscan_analysis_simulate(frailscan_context *ctx, frailscan_analysis *analysis);

/* Column `index` of the table data, life_table or curves that was drawn, in the form of
 * frailscan_analysis_add_column. `name` is NULL past the last column. */
frailscan_status frailscan_analysis_simulated(frailscan_context *ctx,
                                              const frailscan_analysis *analysis, const char *table,
                                              int64_t index, const char **name, int64_t *n,
                                              const double **numbers, const int32_t **codes,
                                              int64_t *n_labels, const char *const **labels);

/* Draws and scans the data sets of a power study. */
frailscan_status frailscan_analysis_power(frailscan_context *ctx, frailscan_analysis *analysis,
                                          frailscan_study **study);

/* What the last job settled on, as a JSON object with the keys of a report's document that come
 * before its data. It also has "memory_limit", in bytes, and "neighbors_as", which says how the
 * model takes neighbours: "unused", "edges" or "weights". */
frailscan_status frailscan_analysis_record(frailscan_context *ctx,
                                           const frailscan_analysis *analysis, const char **json);

#ifdef __cplusplus
}
#endif

#endif
