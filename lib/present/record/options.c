/* The settings of a scan. One that is off, or that another rules out, has no key. */
#include "present/record/record.h"

#include "models/frailty/settings.h"
#include "models/generalized/settings.h"
#include "present/wording.h"
#include "scan/site_job.h"
#include "space/flexible.h"

typedef struct {
    fs_pool *pool;
    fs_json *options;
} listing;

static void add_word(listing list, const char *key, const char *word)
{
    fs_json_add(list.options, key, fs_json_string(list.pool, word));
}

static void add_number(listing list, const char *key, double number)
{
    fs_json_add(list.options, key, fs_json_number(list.pool, number));
}

static void add_count(listing list, const char *key, int64_t count)
{
    fs_json_add(list.options, key, fs_json_count(list.pool, (double)count));
}

static void add_pair(listing list, const char *key, double first, double second)
{
    fs_json_add(list.options, key, fs_json_counts(list.pool, 2, (double[]){first, second}));
}

static void add_switch(listing list, const char *key, bool on)
{
    if (on) {
        fs_json_add(list.options, key, fs_json_boolean(list.pool, true));
    }
}

static void add_intervals(listing list, const fs_frailty_settings *settings)
{
    if (settings->n_cuts > 0) {
        fs_json_add(list.options, "cuts",
                    fs_json_counts(list.pool, settings->n_cuts, settings->cuts));
    } else {
        add_count(list, "intervals", settings->n_intervals);
        add_word(list, "spacing",
                 settings->spacing == FRAILSCAN_SPACING_EQUAL ? "equal" : "quantiles");
    }
}

static void add_frailty(listing list, const fs_frailty_settings *settings, bool has_baseline)
{
    static const char *const kinds[] = {"car", "iid", "icar"};
    const fs_frailty_priors *priors = &settings->priors;
    add_word(list, "frailty", kinds[settings->kind]);
    if (isnan(priors->fixed_rho)) {
        add_pair(list, "rho_prior", priors->rho_a, priors->rho_b);
    } else if (settings->kind == FRAILSCAN_FRAILTY_CAR) {
        add_number(list, "rho", priors->fixed_rho);
    }
    add_number(list, "threshold", settings->threshold);
    if (has_baseline) {
        add_intervals(list, settings);
    }
    add_pair(list, "precision_prior", priors->precision.shape, priors->precision.rate);
    if (has_baseline) {
        add_pair(list, "baseline_prior", priors->baseline.shape, priors->baseline.rate);
    }
    add_number(list, "effect_prior", priors->effect_variance);
    add_number(list, "coefficient_prior", priors->coefficient_variance);
    add_switch(list, "exhaustive", settings->exhaustive);
}

static void add_model(listing list, const frailscan_model *model)
{
    const fs_model_wording *wording = fs_wording_of(model->method->name);
    add_word(list, "model", model->method->name);
    if (wording != NULL && wording->has_frailties) {
        add_frailty(list, model->settings, model->survival != NULL);
    } else if (model->method == &fs_generalized_method) {
        const fs_generalized_settings *given = model->settings;
        fs_json_add(list.options, "generalized",
                    fs_json_counts(list.pool, 3, (double[]){given->a, given->b, given->c}));
    }
    if (wording != NULL && wording->has_frailties && model->calibrates) {
        const fs_frailty_settings *settings = model->settings;
        add_word(list, "null", settings->null == FRAILSCAN_NULL_CAR ? "car" : "smooth");
    }
    add_switch(list, "no_calibrate", model->method->calibration != NULL && !model->calibrates);
}

static void add_ellipses(listing list, const fs_window_rules *rules)
{
    fs_json *pairs = fs_json_add(list.options, "ellipses", fs_json_new(list.pool, FS_JSON_LIST));
    for (int32_t i = 0; i < rules->n_ellipses; i++) {
        fs_shown pair = fs_show("%.15g:%d", rules->axis_ratios[i], rules->angles[i]);
        fs_json_add(pairs, NULL, fs_json_string(list.pool, pair.text));
    }
    add_number(list, "ellipse_penalty", rules->penalty_power);
}

static void add_windows(listing list, const fs_window_rules *rules)
{
    static const char *const shapes[] = {"circles", "ellipses", "flexible"};
    if (rules->n_listed > 0) {
        add_switch(list, "windows", true);
        return;
    }
    add_number(list, "max_fraction", rules->max_fraction);
    if (rules->max_units > 0 || rules->shape == FRAILSCAN_FLEXIBLE) {
        add_count(list, "max_units",
                  rules->max_units > 0 ? rules->max_units : FS_FLEXIBLE_DEFAULT_UNITS);
    }
    if (rules->max_radius > 0) {
        add_number(list, "max_radius", rules->max_radius);
    }
    add_word(list, "shape", shapes[rules->shape]);
    if (rules->shape == FRAILSCAN_ELLIPSES) {
        add_ellipses(list, rules);
    }
    if (rules->restriction > 0) {
        add_number(list, "restrict", rules->restriction);
    }
}

static void add_spans(listing list, const fs_time_rules *rules)
{
    if (rules->max_span > 0) {
        add_count(list, "max_span", rules->max_span);
    } else {
        add_number(list, "max_time_fraction", rules->max_fraction);
    }
    if (rules->min_span > 1) {
        add_count(list, "min_span", rules->min_span);
    }
    add_switch(list, "prospective", rules->is_prospective);
}

static void add_inference(listing list, const frailscan_options *options)
{
    static const char *const directions[] = {"both", "high", "low"};
    add_word(list, "direction", directions[options->direction]);
    if (options->min_events != FS_DEFAULT_MIN_EVENTS) {
        add_count(list, "min_events", options->min_events);
    }
    fs_json_add(list.options, "seed", fs_json_integer(list.pool, options->seed));
    add_count(list, "replicates", options->replicates);
    if (options->early_stop > 0) {
        add_count(list, "early_stop", options->early_stop);
    }
    add_number(list, "level", options->level);
    add_count(list, "max_clusters", options->max_clusters);
    add_word(list, "secondary",
             options->secondary == FRAILSCAN_SECONDARY_SEQUENTIAL ? "sequential" : "disjoint");
}

fs_json *fs_record_options(const fs_record_source *source)
{
    listing list = {source->pool, fs_json_new(source->pool, FS_JSON_OBJECT)};
    add_model(list, source->model);
    add_windows(list, &source->options->windows);
    if (fs_sites_have_time(fs_model_sites(source->model))) {
        add_spans(list, &source->options->time);
    }
    add_inference(list, source->options);
    return list.options;
}
