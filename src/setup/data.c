#include "setup/data.h"

#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "explain.h"
#include "read/data.h"

void data_free(struct data *data)
{
    frailscan_survival_free(data->patients);
    frailscan_areal_free(data->areal);
    rows_free(&data->rows);
}

static struct data_options data_options(const struct flags *flags)
{
    return (struct data_options){
        .path = flags_text(flags, FLAG_DATA),
        .unit = flags_text(flags, FLAG_UNIT),
        .covariates = flags_text(flags, FLAG_COVARIATES),
        .factors = flags_text(flags, FLAG_FACTORS),
        .time = flags_text(flags, FLAG_TIME),
        .start = flags_text(flags, FLAG_START),
        .end = flags_text(flags, FLAG_END),
        .event = flags_text(flags, FLAG_EVENT),
        .censored = flags_text(flags, FLAG_CENSORED),
        .event_value = flags_text(flags, FLAG_EVENT_VALUE),
        .count = flags_text(flags, FLAG_COUNT),
        .value = flags_text(flags, FLAG_VALUE),
        .cases = flags_text(flags, FLAG_CASES),
        .population = flags_text(flags, FLAG_POPULATION),
        .controls = flags_text(flags, FLAG_CONTROLS),
    };
}

static bool load_outcomes(const struct job *job, struct data *data)
{
    const struct data_options options = data_options(job->flags);
    unsigned traits = job->flags->traits;
    if (traits & SURVIVAL) {
        return read_survival(job->ctx, &options, &job->format, &job->map, &data->patients,
                             &data->rows, job->failure);
    }
    enum areal_outcome outcome = traits & POISSON     ? AREAL_POISSON
                                 : traits & BERNOULLI ? AREAL_BERNOULLI
                                                      : AREAL_VALUE;
    return read_areal(job->ctx, &options, &job->format, &job->map, outcome, &data->areal,
                      &data->rows, job->failure);
}

/* A file's name without its folder and extension. The caller frees it. */
static char *stem(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash == NULL ? path : slash + 1;
    const char *dot = strrchr(name, '.');
    int length = dot == NULL || dot == name ? (int)strlen(name) : (int)(dot - name);
    return strcmp(path, "-") == 0 ? copy_string("curves") : format_string("%.*s", length, name);
}

/* A curve is named after its file, or by its whole path if another file has the same name. */
static char *name_curves(const struct flag_value *paths, int index)
{
    char *name = stem(paths->texts[index]);
    bool shared = false;
    for (int i = 0; i < paths->count; i++) {
        char *other = stem(paths->texts[i]);
        shared = shared || (i != index && strcmp(name, other) == 0);
        free(other);
    }
    if (!shared) {
        return name;
    }
    free(name);
    return copy_string(paths->texts[index]);
}

static bool attach_curves(const struct job *job, struct data *data, const char *name,
                          frailscan_curves *curves, const struct rows *rows)
{
    frailscan_context *ctx = job->ctx;
    double inertia = flags_number(job->flags, FLAG_INERTIA);
    if (!check_flag(job, FLAG_INERTIA, frailscan_curves_set_inertia(ctx, curves, inertia))) {
        return false;
    }
    frailscan_status status =
        frailscan_curves_set_basis(ctx, curves, flags_choice(job->flags, FLAG_BASIS),
                                   (int32_t)flags_integer(job->flags, FLAG_BASIS_SIZE));
    if (status == FRAILSCAN_BAD_ARGUMENT) {
        return check_flag(job, FLAG_BASIS_SIZE, status);
    }
    if (status == FRAILSCAN_OK) {
        status = data->patients != NULL
                     ? frailscan_survival_add_curves(ctx, data->patients, name, curves)
                     : frailscan_areal_add_curves(ctx, data->areal, name, curves);
    }
    return check_rows(job, rows, status);
}

static bool load_curves(const struct job *job, struct data *data, int index)
{
    const struct flag_value *paths = &job->flags->values[FLAG_CURVES];
    char *name = name_curves(paths, index);
    frailscan_curves *curves = NULL;
    struct rows rows = {0};
    bool loaded = read_curves(job->ctx, paths->texts[index], &job->format, &job->map, &curves,
                              &rows, job->failure) &&
                  attach_curves(job, data, name, curves, &rows);
    rows_free(&rows);
    frailscan_curves_free(curves);
    free(name);
    return loaded;
}

bool load_data(const struct job *job, struct data *data)
{
    bool loaded = load_outcomes(job, data) || explain(job->failure, &job->map);
    if (loaded && flags_has(job->flags, FLAG_SHIFT)) {
        double shift = flags_number(job->flags, FLAG_SHIFT);
        loaded = check_flag(job, FLAG_SHIFT,
                            frailscan_survival_shift_times(job->ctx, data->patients, shift));
    }
    for (int i = 0; loaded && i < job->flags->values[FLAG_CURVES].count; i++) {
        loaded = load_curves(job, data, i);
    }
    return loaded;
}
