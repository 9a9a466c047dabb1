/* Tables of every kind, and through them encodings, records and layouts. The first byte chooses the
 * reader and its flags. */
#include "input.h"

#include "read/data.h"
#include "read/lists.h"

#include <stdlib.h>

static const struct data_options choices[] = {
    {0},
    {.covariates = "age,sex", .factors = "stage", .event_value = "2,dead"},
    {.start = "start", .end = "end"},
    {.unit = "1", .time = "2", .censored = "3", .covariates = "4"},
};

static const struct file_format formats[] = {
    {0},
    {.decimal = "comma", .date_format = "dmy", .missing = "-99,?", .encoding = "CP932"},
    {.delimiter = ":", .no_header = true},
};

static bool read_patients(const struct data_options *options, const struct file_format *format,
                          struct failure *failure)
{
    frailscan_survival *patients = NULL;
    struct rows rows;
    bool ok =
        read_survival(shared_context(), options, format, shared_map(), &patients, &rows, failure);
    require(!ok || (rows.n_elements == rows.n_used && rows.n_used <= rows.n_read));
    frailscan_survival_free(patients);
    rows_free(&rows);
    return ok;
}

static bool read_by_kind(int kind, const struct data_options *options,
                         const struct file_format *format, struct failure *failure)
{
    frailscan_context *ctx = shared_context();
    const struct map *map = shared_map();
    struct rows rows = {0};
    bool ok = false;
    if (kind < 3) {
        frailscan_areal *areal = NULL;
        ok = read_areal(ctx, options, format, map, kind, &areal, &rows, failure);
        frailscan_areal_free(areal);
    } else if (kind == 3) {
        frailscan_curves *curves = NULL;
        ok = read_curves(ctx, options->path, format, map, &curves, &rows, failure);
        frailscan_curves_free(curves);
    } else if (kind == 4) {
        frailscan_options *windows = NULL;
        require(frailscan_options_new(ctx, &windows) == FRAILSCAN_OK);
        struct ids names = {0};
        ok = read_windows(ctx, options->path, format, map, windows, &names, failure);
        ids_free(&names);
        frailscan_options_free(windows);
    } else if (kind == 5) {
        double *sizes = NULL;
        ok = read_sizes(options->path, format, map, &sizes, failure);
        free(sizes);
    } else {
        ok = read_patients(options, format, failure);
    }
    rows_free(&rows);
    return ok;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0) {
        return 0;
    }
    struct failure failure = {0};
    struct data_options options = choices[data[0] % 4];
    shared_map();
    options.path = write_input("table", data + 1, size - 1);
    check_outcome(read_by_kind(data[0] / 4 % 8, &options, &formats[data[0] / 32 % 3], &failure),
                  &failure);
    return 0;
}
