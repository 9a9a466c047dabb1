/* Maps, data sets and shorthands for the tests. All that they return is freed when a test ends. */
#ifndef TESTS_FIXTURES_H
#define TESTS_FIXTURES_H

#include "base/arena.h"
#include "base/random.h"
#include "support/harness.h"

/* ---- Simulated ---- */

fs_stream test_stream(uint64_t seed);
double *normal_values(int64_t n, uint64_t seed);
fs_arena *test_arena(void);

/* A grid with rook edges, whose centroids are moved by up to `jitter` cells. */
frailscan_graph *grid_map(int columns, int rows, double jitter, uint64_t seed);

/* ---- Reference data; paths are below REFERENCE_DATA ---- */

/* A numeric column of a plain CSV file. `n` may be NULL. */
double *read_column(const char *path, const char *column, int64_t *n);

/* A map from columns x and y, with numeric ids in column `id`. `gal` may be NULL. */
frailscan_graph *read_map(const char *path, const char *id, const char *gal);

/* District d is unit d - 1. `adjusted` adds age, sex and wbc. */
frailscan_graph *leuksurv_map(void);
frailscan_survival *leuksurv_patients(bool adjusted);

/* ---- Scans ---- */

frailscan_options *options_with(int64_t replicates);
frailscan_result *run_scan(const frailscan_graph *graph, const frailscan_model *model,
                           const frailscan_options *options);

double cluster_value(const frailscan_result *result, int64_t cluster,
                     frailscan_cluster_value which);
double fit_value(const frailscan_result *result, frailscan_fit_value which);
const double *fit_array(const frailscan_result *result, frailscan_fit_array which, int64_t *n);

/* A cluster's units counted from 1, as in "2 5 9". */
const char *cluster_text(const frailscan_result *result, int64_t cluster);

/* Fails unless the two results hold the same clusters, values and arrays, bit for bit. */
void expect_same_result(const frailscan_result *a, const frailscan_result *b);

/* ---- The plain twin of the engine's windows ---- */

typedef struct {
    int count;
    uint8_t **inside; /* each by unit; no two are alike */
} plain_windows;

/* Every disc with a positive size of at most `max_fraction` of all, found by brute force. */
plain_windows plain_discs(const frailscan_graph *graph, const double *sizes, double max_fraction);

#endif
