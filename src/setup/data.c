#include "setup/data.h"

#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "read/data/data.h"
#include "system/system.h"

void data_free(struct data *data)
{
    frailscan_survival_free(data->patients);
    frailscan_areal_free(data->areal);
    rows_free(&data->rows);
}

/* Every flag that was given: the library knows which of them are roles and settings. */
static int list_flags(const struct flags *flags, struct data_flag listed[N_FLAGS])
{
    int count = 0;
    for (enum flag flag = 0; flag < N_FLAGS; flag++) {
        if (flags_given(flags, flag)) {
            struct data_flag *item = &listed[count++];
            *item = (struct data_flag){"", flags_text(flags, flag), flag_table[flag].type == LIST};
            snprintf(item->name, sizeof item->name, "%s", flag_table[flag].name);
            for (char *at = strchr(item->name, '-'); at != NULL; at = strchr(at, '-')) {
                *at = '_';
            }
        }
    }
    return count;
}

static bool load_outcomes(const struct job *job, struct data *data)
{
    struct data_flag listed[N_FLAGS];
    unsigned traits = job->flags->traits;
    const struct data_options options = {.path = flags_text(job->flags, FLAG_DATA),
                                         .outcome = traits & SURVIVAL      ? OUTCOME_SURVIVAL
                                                    : traits & POISSON     ? OUTCOME_POISSON
                                                    : traits & BERNOULLI   ? OUTCOME_BERNOULLI
                                                    : traits & PERMUTATION ? OUTCOME_CASES
                                                                           : OUTCOME_VALUE,
                                         .n_flags = list_flags(job->flags, listed),
                                         .flags = listed};
    frailscan_intake *intake = NULL;
    bool loaded =
        read_data(job->ctx, &options, &job->format, &job->map, &intake, &data->rows,
                  job->failure) &&
        check_rows(job, &data->rows,
                   traits & SURVIVAL ? frailscan_intake_survival(job->ctx, intake, &data->patients)
                                     : frailscan_intake_areal(job->ctx, intake, &data->areal));
    frailscan_intake_free(intake);
    return loaded;
}

/* The horizon is in the data's own time, so it comes before the shift. */
static bool adjust_times(const struct job *job, frailscan_survival *patients)
{
    const struct flags *flags = job->flags;
    double horizon = flags_number(flags, FLAG_HORIZON);
    double shift = flags_number(flags, FLAG_SHIFT);
    return (!flags_has(flags, FLAG_HORIZON) ||
            check_flag(job, FLAG_HORIZON,
                       frailscan_survival_censor_at(job->ctx, patients, horizon))) &&
           (!flags_has(flags, FLAG_SHIFT) ||
            check_flag(job, FLAG_SHIFT, frailscan_survival_shift_times(job->ctx, patients, shift)));
}

/* A file's name without its folder and extension. The caller frees it. */
static char *stem(const char *path)
{
    const char *name = file_name(path);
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
    bool loaded = load_outcomes(job, data) && adjust_times(job, data->patients);
    for (int i = 0; loaded && i < job->flags->values[FLAG_CURVES].count; i++) {
        loaded = load_curves(job, data, i);
    }
    return loaded;
}
