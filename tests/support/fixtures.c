#include "support/fixtures.h"

#include <stdio.h>
#include <stdlib.h>

#include "scan/result.h"
#include "space/graph.h"

enum { LINE_SIZE = 4096, MOST_ROWS = 4096 };

fs_stream test_stream(uint64_t seed)
{
    fs_stream stream;
    fs_stream_start(&stream, ctx, seed, FS_STREAM_SIMULATION, 1, 0);
    return stream;
}

frailscan_graph *grid_map(int columns, int rows, double jitter, uint64_t seed)
{
    int n = columns * rows;
    double *x = NEW(double, n);
    double *y = NEW(double, n);
    int32_t *from = NEW(int32_t, 2 * n);
    int32_t *to = NEW(int32_t, 2 * n);
    int n_edges = 0;
    fs_stream stream = test_stream(seed);
    for (int k = 0; k < n; k++) {
        div_t cell = div(k, columns);
        x[k] = cell.rem + jitter * (2 * fs_random_uniform(&stream) - 1);
        y[k] = cell.quot + jitter * (2 * fs_random_uniform(&stream) - 1);
        if (cell.rem > 0) {
            from[n_edges] = k;
            to[n_edges++] = k - 1;
        }
        if (cell.quot > 0) {
            from[n_edges] = k;
            to[n_edges++] = k - columns;
        }
    }
    frailscan_graph *graph = NULL;
    OK(frailscan_graph_new(ctx, n, x, y, FRAILSCAN_PLANAR, &graph));
    OK(frailscan_graph_set_edges(ctx, graph, n_edges, from, to));
    return KEEP(graph, graph);
}

static FILE *open_reference(const char *path)
{
    char full[LINE_SIZE];
    snprintf(full, sizeof full, REFERENCE_DATA "%s", path);
    FILE *file = fopen(full, "r");
    ck_assert_msg(file != NULL, "cannot open %s", full);
    return file;
}

static const char *next_field(const char *at)
{
    at += strcspn(at, ",");
    return at + (*at == ',');
}

static int column_position(const char *header, const char *column)
{
    size_t length = strlen(column);
    for (int position = 0; *header != '\0'; header = next_field(header), position++) {
        if (strcspn(header, ",\r\n") == length && strncmp(header, column, length) == 0) {
            return position;
        }
    }
    ck_abort_msg("there is no column %s", column);
    return -1;
}

double *read_column(const char *path, const char *column, int64_t *n)
{
    FILE *file = open_reference(path);
    char line[LINE_SIZE];
    ck_assert_ptr_nonnull(fgets(line, sizeof line, file));
    int position = column_position(line, column);
    double *values = NEW(double, MOST_ROWS);
    int64_t count = 0;
    while (count < MOST_ROWS && fgets(line, sizeof line, file) != NULL) {
        const char *rest = line;
        for (int skipped = 0; skipped < position; skipped++) {
            rest = next_field(rest);
        }
        values[count++] = strtod(rest, NULL);
    }
    fclose(file);
    FS_GIVE(n, count);
    return values;
}

static double read_number(FILE *file)
{
    char word[32];
    ck_assert_int_eq(fscanf(file, "%31s", word), 1);
    return strtod(word, NULL);
}

static int32_t read_unit(FILE *file, int64_t n, const double *ids)
{
    double id = read_number(file);
    int32_t unit = 0;
    while (unit < n && ids[unit] != id) {
        unit++;
    }
    return unit;
}

static void read_gal(frailscan_graph *graph, const char *path, int64_t n, const double *ids)
{
    FILE *file = open_reference(path);
    int32_t *from = NEW(int32_t, (n * n));
    int32_t *to = NEW(int32_t, (n * n));
    int64_t n_edges = 0;
    for (int listed = (int)read_number(file); listed > 0; listed--) {
        int32_t unit = read_unit(file, n, ids);
        for (int degree = (int)read_number(file); degree > 0; degree--) {
            from[n_edges] = unit;
            to[n_edges++] = read_unit(file, n, ids);
        }
    }
    fclose(file);
    OK(frailscan_graph_set_edges(ctx, graph, n_edges, from, to));
}

frailscan_graph *read_map(const char *path, const char *id, const char *gal)
{
    int64_t n = 0;
    const double *ids = read_column(path, id, &n);
    frailscan_graph *graph = NULL;
    OK(frailscan_graph_new(ctx, n, read_column(path, "x", NULL), read_column(path, "y", NULL),
                           FRAILSCAN_PLANAR, &graph));
    if (gal != NULL) {
        read_gal(graph, gal, n, ids);
    }
    return KEEP(graph, graph);
}

frailscan_graph *leuksurv_map(void)
{
    return read_map("leuksurv/districts.csv", "district", "leuksurv/districts.gal");
}

frailscan_survival *leuksurv_patients(bool adjusted)
{
    const char *path = "leuksurv/patients.csv";
    int64_t n = 0;
    const double *district = read_column(path, "district", &n);
    const double *died = read_column(path, "cens", NULL);
    int32_t *unit = NEW(int32_t, n);
    int32_t *event = NEW(int32_t, n);
    for (int64_t i = 0; i < n; i++) {
        unit[i] = (int32_t)district[i] - 1;
        event[i] = (int32_t)died[i];
    }
    frailscan_survival *patients = NULL;
    OK(frailscan_survival_new(ctx, n, unit, read_column(path, "time", NULL), event, &patients));
    const char *names[] = {"age", "sex", "wbc"};
    for (int j = 0; j < COUNT(names) && adjusted; j++) {
        OK(frailscan_survival_add_covariate(ctx, patients, names[j], n,
                                            read_column(path, names[j], NULL)));
    }
    return KEEP(survival, patients);
}

frailscan_options *options_with(int64_t replicates)
{
    frailscan_options *options = NULL;
    OK(frailscan_options_new(ctx, &options));
    OK(frailscan_options_set_replicates(ctx, options, replicates));
    return KEEP(options, options);
}

frailscan_result *run_scan(const frailscan_graph *graph, const frailscan_model *model,
                           const frailscan_options *options)
{
    frailscan_result *result = NULL;
    OK(frailscan_scan(ctx, graph, model, options, &result));
    return KEEP(result, result);
}

double cluster_value(const frailscan_result *result, int64_t cluster, frailscan_cluster_value which)
{
    double value = NAN;
    OK(frailscan_result_cluster_value(ctx, result, cluster, which, &value));
    return value;
}

double fit_value(const frailscan_result *result, frailscan_fit_value which)
{
    double value = NAN;
    OK(frailscan_result_fit_value(ctx, result, which, &value));
    return value;
}

const double *fit_array(const frailscan_result *result, frailscan_fit_array which, int64_t *n)
{
    const double *values = NULL;
    OK(frailscan_result_fit_array(ctx, result, which, n, &values));
    return values;
}

const char *cluster_text(const frailscan_result *result, int64_t cluster)
{
    int64_t n = 0;
    const int32_t *units = NULL;
    OK(frailscan_result_cluster(ctx, result, cluster, &n, &units, NULL));
    enum { UNIT_WIDTH = 13 };
    char *text = NEW(char, UNIT_WIDTH *n + 1);
    for (int64_t i = 0, used = 0; i < n; i++) {
        used += snprintf(text + used, UNIT_WIDTH, "%s%d", i > 0 ? " " : "", units[i] + 1);
    }
    return text;
}

static void expect_same_values(int64_t n, const double *a, const double *b)
{
    for (int64_t i = 0; i < n; i++) {
        if (!isnan(a[i]) || !isnan(b[i])) {
            CLOSE(a[i], b[i], 0);
        }
    }
}

void expect_same_result(const frailscan_result *a, const frailscan_result *b)
{
    ck_assert_int_eq(a->n_clusters, b->n_clusters);
    for (int64_t c = 0; c < a->n_clusters; c++) {
        ck_assert_str_eq(cluster_text(a, c), cluster_text(b, c));
        expect_same_values(FS_CLUSTER_VALUES, a->clusters[c].values, b->clusters[c].values);
        expect_same_values(FS_MAX_PARAMETERS, a->clusters[c].inside, b->clusters[c].inside);
        expect_same_values(FS_MAX_PARAMETERS, a->clusters[c].outside, b->clusters[c].outside);
    }
    expect_same_values(FS_FIT_VALUES, a->values, b->values);
    for (int i = 0; i < FS_FIT_ARRAYS; i++) {
        ck_assert_int_eq(a->arrays[i].n, b->arrays[i].n);
        expect_same_values(a->arrays[i].n, a->arrays[i].values, b->arrays[i].values);
    }
}

/* In the plane, or as an angle on the globe by the haversine formula. */
static double plain_distance(const frailscan_graph *graph, int a, int b)
{
    if (graph->coordinates == FRAILSCAN_PLANAR) {
        return hypot(graph->x[a] - graph->x[b], graph->y[a] - graph->y[b]);
    }
    double radians = M_PI / 180;
    double north = sin((graph->y[a] - graph->y[b]) * radians / 2);
    double east = sin((graph->x[a] - graph->x[b]) * radians / 2);
    double shrink = cos(graph->y[a] * radians) * cos(graph->y[b] * radians);
    return 2 * asin(sqrt(north * north + shrink * east * east));
}

static bool is_listed(const plain_windows *windows, const uint8_t *inside, int n)
{
    for (int w = 0; w < windows->count; w++) {
        if (memcmp(windows->inside[w], inside, (size_t)n) == 0) {
            return true;
        }
    }
    return false;
}

plain_windows plain_discs(const frailscan_graph *graph, const double *sizes, double max_fraction)
{
    int n = graph->n_units;
    plain_windows windows = {0, NEW(uint8_t *, (n * n))};
    for (int center = 0; center < n; center++) {
        for (int edge = 0; edge < n; edge++) {
            uint8_t *inside = NEW(uint8_t, n);
            double radius = plain_distance(graph, center, edge) * (1 + 1e-9);
            double size = 0;
            double total = 0;
            for (int k = 0; k < n; k++) {
                inside[k] = plain_distance(graph, center, k) <= radius;
                size += inside[k] * sizes[k];
                total += sizes[k];
            }
            if (size > 0 && size <= max_fraction * total && !is_listed(&windows, inside, n)) {
                windows.inside[windows.count++] = inside;
            }
        }
    }
    return windows;
}

fs_arena *test_arena(void)
{
    return free_after_test((void (*)(void *))fs_arena_free, NEW(fs_arena, 1));
}

double *normal_values(int64_t n, uint64_t seed)
{
    fs_stream stream = test_stream(seed);
    double *values = NEW(double, n);
    for (int64_t i = 0; i < n; i++) {
        values[i] = fs_random_normal(&stream);
    }
    return values;
}
