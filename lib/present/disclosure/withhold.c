/* Takes what was chosen out of the record. A withheld number becomes null. */
#include "present/disclosure/disclosure.h"

#include <string.h>

/* What may stay of each part of the record, if the rules below leave it. Anything else goes, so
 * that a new count or estimate is withheld until somebody has thought about it. present/values.c
 * says the same of the clusters and the fit. */
static const char *const KNOWN_IN_RECORD[] = {
    "version", "model",    "replicates", "seed",   "options", "map",    "weights",
    "data",    "warnings", "clusters",   "checks", "fit",     "maxima", "calibration_maxima",
    "extra",   NULL};
static const char *const KNOWN_IN_DATA[] = {"file",          "rows_read", "rows_used",
                                            "rows_left_out", "missing",   "individuals",
                                            "events",        "hazard",    NULL};
static const char *const KNOWN_IN_CHECK[] = {"name", "passed", "assumes", "advice", NULL};
static const char *const KNOWN_IN_EXTRA[] = {"layout",
                                             "by_stratum",
                                             "suppress",
                                             "title",
                                             "crs",
                                             "contiguity",
                                             "ids",
                                             "window_names",
                                             "x",
                                             "y",
                                             "links",
                                             "min_events",
                                             "intervals",
                                             "frailty_level",
                                             "curves",
                                             "late_entry",
                                             "baseline_by_stratum",
                                             NULL};

/* As many as the page shows, and one more. */
enum { KEPT_DIGITS = 4 };

static bool is_among(const char *key, const char *const *keys)
{
    while (*keys != NULL && strcmp(*keys, key) != 0) {
        keys++;
    }
    return *keys != NULL;
}

static void keep_only(fs_json *object, const char *const *keys)
{
    FS_EACH (member, object) {
        if (!is_among(member->key, keys)) {
            fs_json_remove(object, member->key);
        }
    }
}

/* Gives a series values of its own, which may be changed; or NULL, and then none. */
static double *own_values(fs_pool *pool, fs_json *series)
{
    double *values = FS_TAKE(pool, double, series->series.n);
    for (int64_t i = 0; values != NULL && i < series->series.n; i++) {
        values[i] = series->series.values[i];
    }
    series->series = (fs_series){values != NULL ? series->series.n : 0, values};
    return values;
}

/* NOLINTNEXTLINE(misc-no-recursion): fs_json_read limits the depth */
static void change_numbers(fs_pool *pool, fs_json *value, double (*change)(double))
{
    if (fs_json_is(value, FS_JSON_NUMBER)) {
        value->number = change(value->number);
        value->text = NULL;
    } else if (fs_json_is(value, FS_JSON_SERIES)) {
        double *values = own_values(pool, value);
        for (int64_t i = 0; values != NULL && i < value->series.n; i++) {
            values[i] = change(values[i]);
        }
    }
    FS_EACH (member, value) {
        change_numbers(pool, member, change);
    }
}

static double to_null(double number)
{
    (void)number;
    return NAN;
}

static double to_few_digits(double number)
{
    double scale = pow(10, KEPT_DIGITS - 1 - floor(log10(fabs(number))));
    double rounded = round(number * scale) / scale;
    return isfinite(rounded) ? rounded : isnan(number) ? NAN : 0;
}

static void blank(const fs_secrets *secrets, const fs_json *object, const char *path)
{
    change_numbers(secrets->view->pool, fs_at(object, path), to_null);
}

/* Rows that lack several columns make small differences of `missing`, so it always goes. */
static void withhold_data(const fs_secrets *secrets, fs_json *data)
{
    keep_only(data, KNOWN_IN_DATA);
    blank(secrets, data, "missing");
    if (fs_is_small(secrets, fs_number_at(data, "rows_left_out"))) {
        blank(secrets, data, "rows_left_out");
        blank(secrets, data, "rows_read");
    }
    if (fs_has(secrets->view->record, "extra.late_entry")) { /* few may never have been at risk */
        blank(secrets, data, "rows_read");
        blank(secrets, data, "rows_used");
    }
    if (secrets->total_size) {
        blank(secrets, data, "individuals");
        blank(secrets, data, "rows_read");
        blank(secrets, data, "rows_used");
        blank(secrets, data, "rows_left_out");
    }
    if (secrets->all) {
        blank(secrets, data, "events");
    }
}

/* Unlike blank, this leaves no text or truth either. */
static void blank_whole(fs_pool *pool, fs_json *value)
{
    if (value->kind == FS_JSON_STRING || value->kind == FS_JSON_BOOLEAN) {
        value->kind = FS_JSON_NUMBER;
    }
    change_numbers(pool, value, to_null);
}

static void withhold_values(const fs_secrets *secrets, fs_json *object, const fs_value *table,
                            bool is_withheld)
{
    FS_EACH (member, object) {
        fs_secrecy secrecy = fs_value_of(table, member->key)->secrecy;
        /* That a reason was given would itself tell of a count of 0. */
        if (secrecy == FS_DROPPED ||
            (is_withheld && secrecy != FS_PUBLIC && member->kind == FS_JSON_STRING)) {
            fs_json_remove(object, member->key);
        } else if (is_withheld && secrecy != FS_PUBLIC) {
            blank_whole(secrets->view->pool, member);
        } else if (secrets->ties_units && secrecy == FS_ROUNDED) {
            change_numbers(secrets->view->pool, member, to_few_digits);
        }
    }
}

static void withhold_cluster(const fs_secrets *secrets, int32_t c)
{
    fs_pool *pool = secrets->view->pool;
    fs_json *cluster = secrets->view->clusters[c].values;
    withhold_values(secrets, cluster, FS_OF_CLUSTER, secrets->clusters[c]);
    if (secrets->clusters[c]) {
        fs_json_set(cluster, "units", fs_json_new(pool, FS_JSON_LIST));
    }
    if (secrets->cluster_sizes[c]) {
        blank(secrets, cluster, "individuals");
    }
    fs_json_set(cluster, "withheld", fs_json_boolean(pool, secrets->clusters[c]));
}

/* A frailty and its SD give the unit's events between them. The middle of the tenth that its
 * exceedance lies in does not, where its time at risk is unknown. */
static void withhold_units(const fs_secrets *secrets, fs_json *fit)
{
    FS_EACH_VALUE (value, FS_OF_FIT) {
        fs_json *series = value->form == FS_BY_UNIT ? fs_at(fit, value->key) : NULL;
        double *values = series != NULL ? own_values(secrets->view->pool, series) : NULL;
        bool keeps_tenth = value->which == FRAILSCAN_ARRAY_EXCEEDANCE && !secrets->is_of_counts &&
                           !secrets->all && !secrets->is_sparse;
        for (int64_t unit = 0; values != NULL && unit < series->series.n; unit++) {
            if (unit >= secrets->view->n_units || secrets->units[unit]) {
                double tenth = values[unit] >= 0.9 ? 9 : floor(10 * values[unit]);
                values[unit] = keeps_tenth ? (tenth + 0.5) / 10 : NAN;
            }
        }
    }
}

static void withhold_fit(const fs_secrets *secrets, fs_json *fit)
{
    withhold_units(secrets, fit);
    bool hides_first = secrets->view->n_clusters > 0 && secrets->clusters[0];
    if (fs_has(fit, "best_window") &&
        (secrets->all || hides_first ||
         fs_splits_off_few(secrets, fs_series_in(fit, "best_window")))) {
        fs_json_set(fit, "best_window", fs_json_new(secrets->view->pool, FS_JSON_LIST));
        blank(secrets, fit, "log_bayes_factor");
        blank(secrets, fit, "window_effect");
        blank(secrets, fit, "window_effect_sd");
    }
    if (secrets->coefficients) {
        blank(secrets, fit, "coefficients");
        blank(secrets, fit, "coefficient_sds");
        fs_json_remove(fit, "curves");
    }
    withhold_values(secrets, fit, FS_OF_FIT, secrets->all);
}

static bool has_only_zeros(const fs_json *check)
{
    bool only_zeros = true;
    FS_EACH (member, check) {
        only_zeros &= member->kind != FS_JSON_NUMBER || member->number == 0;
    }
    return only_zeros && !fs_has_failed(check);
}

/* A check keeps its verdict and its fixed words. Its place, its figures and the sentence that
 * quotes them go, and where the totals are small, all of it. */
static void withhold_checks(const fs_secrets *secrets, fs_json *checks)
{
    FS_EACH (check, checks) {
        if (check->kind != FS_JSON_OBJECT || (has_only_zeros(check) && !fs_is_small(secrets, 0))) {
            continue;
        }
        FS_EACH (member, check) {
            if (member->kind == FS_JSON_SERIES) {
                fs_json_remove(check, member->key);
            } else if (!is_among(member->key, KNOWN_IN_CHECK)) {
                blank_whole(secrets->view->pool, member);
            }
        }
    }
    if (secrets->all && checks != NULL) {
        fs_json_set(secrets->view->record, "checks",
                    fs_json_new(secrets->view->pool, FS_JSON_LIST));
    }
}

/* Replicates are drawn from the fit, so with the seed they would give back its lost digits. */
static void withhold_maxima(const fs_secrets *secrets, fs_json *maxima)
{
    if (secrets->all || secrets->ties_units) {
        change_numbers(secrets->view->pool, maxima, secrets->all ? to_null : to_few_digits);
    }
}

/* Masking numbers would not do for publication: that a warning arose can tell a count. */
static void withhold_warnings(fs_pool *pool, fs_json *record)
{
    if (fs_json_size(fs_at(record, "warnings")) > 0) {
        fs_json *note = fs_json_new(pool, FS_JSON_LIST);
        fs_json_add(note, NULL,
                    fs_json_string(pool, "this scan's warnings are withheld, as they may quote "
                                         "small counts; read them in a run without suppression"));
        fs_json_set(record, "warnings", note);
    }
}

/* If individuals fall at random into areas of any sizes, at most 1/e of the areas get just one.
 * A period or a subset can leave most addresses empty, so the occupied units are counted too: nine
 * in ten of those have just one only where four areas in five have nobody. */
static bool is_map_of_individuals(const fs_json *record)
{
    fs_series individuals = fs_series_in(record, "extra.individuals");
    int64_t n_single = 0;
    int64_t n_occupied = 0;
    for (int64_t unit = 0; unit < individuals.n; unit++) {
        n_single += individuals.values[unit] == 1;
        n_occupied += individuals.values[unit] > 0;
    }
    return 2 * n_single > individuals.n || 10 * n_single > 9 * n_occupied;
}

frailscan_status fs_check_suppressible(frailscan_context *ctx, const fs_json *record)
{
    if (!fs_has(record, "data.events")) {
        return FS_BAD_ARGUMENT(
            ctx,
            "`suppress` makes no sense for the %s model, which counts no individuals or events",
            fs_text_at(record, "model"));
    }
    if (fs_has(record, "options.max_time_fraction") || fs_has(record, "options.max_span")) {
        return FS_BAD_ARGUMENT(ctx, "`suppress` cannot protect a scan in space and time, where a "
                                    "cluster's counts could be subtracted from those of its units");
    }
    if (is_map_of_individuals(record)) {
        return FS_BAD_ARGUMENT(
            ctx, "`suppress` cannot protect a map on which most occupied units are one "
                 "individual, since it shows where each is; scan larger areas");
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_suppress(frailscan_context *ctx, fs_view *view)
{
    double least = view->least_count;
    fs_json *record = view->record;
    fs_secrets secrets = {.view = view, .least = least};
    fs_secrets_choose(&secrets);
    FS_CHECK_ARENA(ctx, &view->pool->arena);
    withhold_fit(&secrets, fs_at(record, "fit"));
    withhold_data(&secrets, fs_at(record, "data"));
    for (int32_t c = 0; c < view->n_clusters; c++) {
        withhold_cluster(&secrets, c);
    }
    withhold_checks(&secrets, fs_at(record, "checks"));
    withhold_maxima(&secrets, fs_at(record, "maxima"));
    withhold_maxima(&secrets, fs_at(record, "calibration_maxima"));
    fs_coarsen_curves(&secrets);
    withhold_warnings(view->pool, record);
    keep_only(record, KNOWN_IN_RECORD);
    keep_only(fs_at(record, "extra"), KNOWN_IN_EXTRA);
    fs_json_set(fs_at(record, "options"), "suppress", fs_json_count(view->pool, least));
    FS_CHECK_ARENA(ctx, &view->pool->arena);
    return fs_view_open(ctx, view);
}
