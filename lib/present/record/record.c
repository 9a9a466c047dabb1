#include "present/record/record.h"

#include "data/areal.h"
#include "data/survival.h"
#include "frailscan/version.h"
#include "present/wording.h"
#include "space/graph.h"

/* More would bury a map of dots. */
enum { MOST_LINKS = 2000 };

static double sum_of(int64_t n, const double *values)
{
    double sum = 0;
    for (int64_t i = 0; i < n; i++) {
        sum += values[i];
    }
    return sum;
}

static fs_json *new_map(const fs_record_source *source)
{
    fs_pool *pool = source->pool;
    const frailscan_graph *graph = source->graph;
    fs_json *map = fs_json_new(pool, FS_JSON_OBJECT);
    fs_json_add(map, "units", fs_json_count(pool, graph->n_units));
    fs_json_add(map, "pairs", fs_json_count(pool, (double)frailscan_graph_edge_count(graph)));
    fs_json_add(map, "coordinates",
                fs_json_string(pool, graph->coordinates == FRAILSCAN_LONLAT ? "lonlat" : "planar"));
    return map;
}

static void add_geometry(const fs_record_source *source, fs_json *extra)
{
    const frailscan_graph *graph = source->graph;
    fs_json_add(extra, "x", fs_json_numbers(source->pool, graph->n_units, graph->x));
    fs_json_add(extra, "y", fs_json_numbers(source->pool, graph->n_units, graph->y));
    int64_t n_links = frailscan_graph_edge_count(graph), n = 0;
    int32_t *ends = n_links <= MOST_LINKS ? FS_TAKE(source->pool, int32_t, 2 * n_links) : NULL;
    for (int32_t unit = 0; ends != NULL && unit < graph->n_units; unit++) {
        for (int64_t i = graph->start[unit]; i < graph->start[unit + 1]; i++) {
            if (graph->neighbors[i] < unit) {
                ends[n++] = unit;
                ends[n++] = graph->neighbors[i];
            }
        }
    }
    fs_json_add(extra, "links", fs_json_indices(source->pool, n, ends));
}

/* Tabulated counts have people apart from their exposure, and cases alone have none. */
static const double *individuals_of(const frailscan_areal *areal, const double *sizes)
{
    if (areal == NULL) {
        return sizes;
    }
    return areal->people != NULL ? areal->people : areal->population;
}

static void add_adjustments(fs_pool *pool, const frailscan_areal *areal, fs_json *extra)
{
    if (areal != NULL && areal->has_strata) {
        fs_json_add(extra, "by_stratum", fs_json_boolean(pool, true));
    }
    if (areal != NULL && areal->trend == FRAILSCAN_TREND_NONPARAMETRIC) {
        fs_json_add(extra, "trend", fs_json_string(pool, "nonparametric"));
    }
}

int fs_hazard_of(const frailscan_survival *patients)
{
    for (int64_t i = 0; patients->competes != NULL && i < patients->n; i++) {
        if (patients->competes[i]) {
            return FS_SUBDISTRIBUTION_HAZARD;
        }
    }
    return patients->population != NULL && fs_population_has_deaths(patients->population)
               ? FS_EXCESS_HAZARD
               : FS_PLAIN_HAZARD;
}

static void add_follow_up(fs_pool *pool, const frailscan_survival *patients, fs_json *data,
                          fs_json *extra)
{
    int hazard = fs_hazard_of(patients);
    if (hazard != FS_PLAIN_HAZARD) {
        fs_json_add(data, "hazard", fs_json_string(pool, FS_HAZARDS[hazard].key));
    }
    if (patients->horizon > 0) {
        fs_json_add(extra, "horizon", fs_json_number(pool, patients->horizon));
    }
    if (patients->n_rows_used < patients->n_rows_read) {
        fs_json_add(extra, "rows_read", fs_json_count(pool, patients->n_rows_read));
        fs_json_add(extra, "rows_used", fs_json_count(pool, patients->n_rows_used));
    }
    if (patients->entry != NULL) {
        fs_json_add(extra, "late_entry", fs_json_boolean(pool, true));
    }
    if (patients->stratum != NULL) {
        fs_json_add(extra, "baseline_by_stratum", fs_json_boolean(pool, true));
    }
}

/* Asking the model for its sizes also checks that its data fit the graph. */
static frailscan_status add_counts(const fs_record_source *source, fs_json *data, fs_json *extra)
{
    fs_pool *pool = source->pool;
    const fs_method *method = source->model->method;
    int32_t n_units = source->graph->n_units;
    double *sizes = FS_TAKE(pool, double, n_units);
    FS_CHECK_ARENA(source->ctx, &pool->arena);
    FS_TRY(method->sizes(source->ctx, source->model, n_units, sizes));
    if (!method->counts_events) {
        return FRAILSCAN_OK;
    }
    const double *events = source->result->arrays[FRAILSCAN_ARRAY_OBSERVED].values;
    int64_t least = source->options->min_events;
    least = least == FS_DEFAULT_MIN_EVENTS ? method->default_min_events : least;
    const double *individuals = individuals_of(source->model->areal, sizes);
    if (individuals != NULL) {
        fs_json_add(data, "individuals", fs_json_count(pool, sum_of(n_units, individuals)));
        fs_json_add(extra, "individuals", fs_json_counts(pool, n_units, individuals));
    }
    fs_json_add(data, "events", fs_json_count(pool, sum_of(n_units, events)));
    add_adjustments(pool, source->model->areal, extra);
    if (source->model->survival != NULL) {
        add_follow_up(pool, source->model->survival, data, extra);
    }
    fs_json_add(extra, "min_events", fs_json_count(pool, (double)least));
    fs_record_categories(source, extra);
    return FRAILSCAN_OK;
}

/* What the page needs of the fit even where its arrays are withheld. */
static void add_frailty_summary(fs_pool *pool, const fs_json *fit, fs_json *extra)
{
    fs_series frailties = fs_series_in(fit, "frailties");
    if (frailties.n > 0) {
        double level = sum_of(frailties.n, frailties.values) / (double)frailties.n;
        double intervals = (double)fs_series_in(fit, "baseline_times").n;
        fs_json_add(extra, "frailty_level", fs_json_number(pool, level));
        fs_json_add(extra, "intervals", fs_json_count(pool, intervals));
    }
}

static frailscan_status check_result_fits(const fs_record_source *source)
{
    const frailscan_result *result = source->result;
    int64_t n_units = result->arrays[FRAILSCAN_ARRAY_OBSERVED].n;
    if (n_units != source->graph->n_units) {
        return FS_BAD_ARGUMENT(source->ctx, "the result is of %d units, and the graph has %d",
                               (int)n_units, source->graph->n_units);
    }
    if (result->parameter_names != source->model->method->parameter_names) {
        return FS_BAD_ARGUMENT(source->ctx, "the result is not that of a %s model",
                               source->model->method->name);
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_record_new(const fs_record_source *source, fs_json **record)
{
    FS_TRY(check_result_fits(source));
    fs_pool *pool = source->pool;
    fs_json *self = *record = fs_json_new(pool, FS_JSON_OBJECT);
    fs_json_add(self, "version", fs_json_string(pool, frailscan_version()));
    fs_json_add(self, "model", fs_json_string(pool, source->model->method->name));
    fs_json_add(self, "replicates", fs_json_count(pool, (double)source->options->replicates));
    fs_json_add(self, "seed", fs_json_integer(pool, source->options->seed));
    fs_json_add(self, "options", fs_record_options(source));
    fs_json_add(self, "map", new_map(source));
    fs_json_add(self, "weights", fs_json_new(pool, FS_JSON_OBJECT));
    fs_json *data = fs_json_add(self, "data", fs_json_new(pool, FS_JSON_OBJECT));
    fs_json_add(data, "missing", fs_json_new(pool, FS_JSON_OBJECT));
    fs_json_add(self, "warnings", fs_json_new(pool, FS_JSON_LIST));
    fs_record_result(source, self);
    fs_record_time(source, self);

    fs_json *extra = fs_json_add(self, "extra", fs_json_new(pool, FS_JSON_OBJECT));
    fs_json_add(extra, "layout", fs_json_count(pool, FS_RECORD_LAYOUT));
    fs_json_add(extra, "windows", fs_json_count(pool, (double)source->options->windows.n_listed));
    add_geometry(source, extra);
    add_frailty_summary(pool, fs_at(self, "fit"), extra);
    FS_TRY(add_counts(source, data, extra));
    FS_CHECK_ARENA(source->ctx, &pool->arena);
    return FRAILSCAN_OK;
}
