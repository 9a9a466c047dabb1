#include "present/view.h"

#include <string.h>

#include "base/check.h"

static frailscan_status refuse(frailscan_context *ctx, const char *part)
{
    return FS_BAD_DATA(ctx, -1, "the saved report is damaged: look at its \"%s\"", part);
}

static frailscan_status check_sections(frailscan_context *ctx, const fs_json *record)
{
    static const struct {
        const char *path;
        fs_json_kind kind;
    } sections[] = {{"options", FS_JSON_OBJECT},      {"map", FS_JSON_OBJECT},
                    {"weights", FS_JSON_OBJECT},      {"data", FS_JSON_OBJECT},
                    {"data.missing", FS_JSON_OBJECT}, {"warnings", FS_JSON_LIST},
                    {"clusters", FS_JSON_LIST},       {"fit", FS_JSON_OBJECT}};
    double layout = fs_number_at(record, "extra.layout");
    if (layout != FS_RECORD_LAYOUT) {
        return FS_BAD_DATA(ctx, -1, "%s",
                           layout > FS_RECORD_LAYOUT
                               ? "the report was saved by a later release of frailscan"
                               : "the text is not a report in FRAILSCAN_FORMAT_SAVED");
    }
    for (size_t i = 0; i < sizeof sections / sizeof *sections; i++) {
        if (!fs_json_is(fs_at(record, sections[i].path), sections[i].kind)) {
            return refuse(ctx, sections[i].path);
        }
    }
    return FRAILSCAN_OK;
}

/* The strings of a list, and numbers for any that it lacks. NULL if the pool fails. */
static const char **names_or_numbers(fs_pool *pool, const fs_json *list, int32_t n)
{
    const char **names = FS_TAKE(pool, const char *, n);
    const fs_json *given = fs_json_first(list);
    for (int32_t i = 0; names != NULL && i < n; i++) {
        names[i] = given != NULL ? fs_json_text(given) : fs_pool_copy(pool, fs_show("%d", i).text);
        given = given != NULL ? given->next : NULL;
    }
    return names;
}

static frailscan_status open_units(frailscan_context *ctx, fs_view *self)
{
    fs_series x = fs_series_in(self->record, "extra.x"), y = fs_series_in(self->record, "extra.y");
    if (x.n == 0 || x.n > FS_MAX_COUNT || y.n != x.n) {
        return refuse(ctx, "extra.x");
    }
    FS_TRY(fs_check_finite(ctx, "extra.x", x.n, x.values));
    FS_TRY(fs_check_finite(ctx, "extra.y", y.n, y.values));
    self->n_units = (int32_t)x.n;
    self->x = x.values;
    self->y = y.values;
    self->lonlat = fs_says(self->record, "map.coordinates", "lonlat");
    self->individuals = fs_series_in(self->record, "extra.individuals");
    self->observed = fs_series_in(self->record, "fit.observed");
    self->expected = fs_series_in(self->record, "fit.expected");
    self->ids = names_or_numbers(self->pool, fs_at(self->record, "extra.ids"), self->n_units);
    self->cluster_of = FS_TAKE(self->pool, int32_t, self->n_units);
    FS_CHECK_ARENA(ctx, &self->pool->arena);
    return FRAILSCAN_OK;
}

static const char *window_name(const fs_view *self, double index)
{
    if (!(index >= 0)) {
        return NULL;
    }
    int64_t place = 0;
    FS_EACH (name, fs_at(self->record, "extra.window_names")) {
        if ((double)place++ == index) {
            return fs_json_text(name);
        }
    }
    return fs_pool_copy(self->pool, fs_show("%.0f", index).text);
}

static frailscan_status open_members(frailscan_context *ctx, fs_view *self,
                                     fs_cluster_view *cluster)
{
    fs_series listed = fs_series_in(cluster->values, "units");
    int32_t *units = FS_TAKE(self->pool, int32_t, listed.n);
    FS_CHECK_ARENA(ctx, &self->pool->arena);
    for (int64_t i = 0; i < listed.n; i++) {
        units[i] = fs_view_unit(self, listed.values[i]);
        if (units[i] < 0 || self->cluster_of[units[i]] != 0) {
            return refuse(ctx, "clusters");
        }
        self->cluster_of[units[i]] = cluster->number;
    }
    cluster->n_units = (int32_t)listed.n;
    cluster->units = units;
    cluster->withheld = listed.n == 0;
    return FRAILSCAN_OK;
}

static frailscan_status open_cluster(frailscan_context *ctx, fs_view *self, fs_json *values)
{
    if (!fs_json_is(values, FS_JSON_OBJECT)) {
        return refuse(ctx, "clusters");
    }
    int32_t index = self->n_clusters++, center = fs_view_unit(self, fs_number_at(values, "center"));
    bool significant = fs_number_at(values, "significant") == 1;
    self->n_significant += significant;
    self->clusters[index] =
        (fs_cluster_view){.values = values,
                          .number = index + 1,
                          .center = center >= 0 ? self->ids[center] : NULL,
                          .window = window_name(self, fs_number_at(values, "window")),
                          .high = fs_says(values, "direction", "high"),
                          .tested = fs_has(values, "significant"),
                          .significant = significant,
                          .p = fs_number_at(values, self->calibrated ? "p_calibrated" : "p_value")};
    return open_members(ctx, self, &self->clusters[index]);
}

static void rank_clusters(fs_view *self)
{
    int32_t count = 0;
    for (fs_tier tier = FS_SIGNIFICANT; tier <= FS_NO_EVIDENCE; tier++) {
        for (int32_t c = 0; c < self->n_clusters; c++) {
            fs_cluster_view *cluster = &self->clusters[c];
            if (fs_tier_of(cluster->significant, cluster->p) == tier) {
                cluster->featured = fs_is_featured(tier, count);
                self->ranked[count++] = cluster;
            }
        }
    }
}

/* Another hazard changes some of a survival model's words. */
static frailscan_status open_hazard(frailscan_context *ctx, fs_view *self)
{
    self->hazard = &FS_HAZARDS[FS_PLAIN_HAZARD];
    for (int h = FS_PLAIN_HAZARD + 1; h < FS_N_HAZARDS && self->model->outcome->is_survival; h++) {
        if (fs_says(self->record, "data.hazard", FS_HAZARDS[h].key)) {
            fs_model_wording *model = FS_TAKE(self->pool, fs_model_wording, 1);
            FS_CHECK_ARENA(ctx, &self->pool->arena);
            self->hazard = &FS_HAZARDS[h];
            *model = *self->model;
            model->outcome = self->hazard->outcome;
            model->coefficient = self->hazard->ratio;
            self->model = model;
        }
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_view_open(frailscan_context *ctx, fs_view *self)
{
    FS_TRY(check_sections(ctx, self->record));
    self->model = fs_wording_of(fs_text_at(self->record, "model"));
    if (self->model == NULL) {
        return FS_BAD_DATA(ctx, -1, "this release of frailscan cannot present the report's model");
    }
    FS_TRY(open_hazard(ctx, self));
    self->calibrated =
        self->model->calibration != NULL && fs_has(self->record, "calibration_maxima");
    double least = fs_number_at(self->record, "extra.suppress");
    self->least_count = least > 1 ? least : 0;
    FS_TRY(open_units(ctx, self));
    const fs_json *clusters = fs_at(self->record, "clusters");
    if (fs_json_size(clusters) > self->n_units) {
        return refuse(ctx, "clusters");
    }
    self->n_clusters = self->n_significant = 0;
    self->clusters = FS_TAKE(self->pool, fs_cluster_view, fs_json_size(clusters));
    self->ranked = FS_TAKE(self->pool, const fs_cluster_view *, fs_json_size(clusters));
    FS_CHECK_ARENA(ctx, &self->pool->arena);
    FS_EACH (cluster, clusters) {
        FS_TRY(open_cluster(ctx, self, cluster));
    }
    rank_clusters(self);
    FS_CHECK_ARENA(ctx, &self->pool->arena);
    return FRAILSCAN_OK;
}

/* Release 0.2.0 saved an infinite ratio as null, with no reason. */
const char *fs_why_missing(const fs_cluster_view *cluster, const char *key)
{
    const char *reason = fs_text_at(cluster->values, fs_show("%s_missing", key).text);
    if (*reason != '\0') {
        return reason;
    }
    bool is_null = fs_has(cluster->values, key) && isnan(fs_number_at(cluster->values, key));
    return is_null && !cluster->withheld ? "there are no events outside it" : NULL;
}

const char *fs_name_in(const fs_view *self, const fs_cluster_view *cluster, const fs_value *value)
{
    int32_t unit = fs_view_unit(self, fs_number_at(cluster->values, value->key));
    return value->form == FS_WINDOW ? cluster->window : unit >= 0 ? self->ids[unit] : NULL;
}

bool fs_clusters_have(const fs_view *self, const char *key)
{
    bool found = false;
    for (int32_t c = 0; !found && c < self->n_clusters; c++) {
        found = fs_has(self->clusters[c].values, key);
    }
    return found;
}

bool fs_is_adjusted(const fs_view *self)
{
    return fs_json_size(fs_at(self->record, "fit.coefficients")) > 0 ||
           fs_has(self->record, "fit.curves") || fs_has(self->record, "options.curves");
}

const char *fs_measure(const fs_view *self)
{
    return self->model->measure != NULL ? self->model->measure : self->hazard->name;
}

fs_shown fs_measures(const fs_view *self)
{
    const char *measure = fs_measure(self);
    return fs_show("%s%s", measure, measure[strlen(measure) - 1] == 's' ? "" : "s");
}

bool fs_links_neighbors(const fs_view *self)
{
    return self->model->has_frailties && !fs_says(self->record, "options.frailty", "iid") &&
           fs_number_at(self->record, "options.rho") != 0;
}

const char *fs_reference_of_effects(const fs_view *self)
{
    return fs_links_neighbors(self) ? "its surroundings" : "the other units";
}

fs_shown fs_effect_confidence(const fs_view *self)
{
    return fs_show("%g%%", 100 * (1 - fs_number_at(self->record, "options.level")));
}

fs_shown fs_show_seed(const fs_view *self)
{
    const fs_json *seed = fs_at(self->record, "seed");
    return fs_json_is(seed, FS_JSON_NUMBER) && seed->text != NULL
               ? fs_show("%s", seed->text)
               : fs_show("%.0f", fs_number_at(self->record, "seed"));
}

fs_shown fs_show_recurrence(const fs_cluster_view *cluster)
{
    double days = fs_number_at(cluster->values, "recurrence_days");
    return days < FS_DAYS_IN_YEAR ? fs_show("%.1f days", days)
                                  : fs_show("%.1f years", days / FS_DAYS_IN_YEAR);
}

fs_shown fs_show_period(const fs_view *self)
{
    fs_shown period = fs_show("%s", fs_text_at(self->record, "options.period"));
    char *comma = strchr(period.text, ',');
    if (comma == NULL) {
        return period;
    }
    *comma = '\0';
    return fs_show("from %s up to %s", period.text, comma + 1);
}
