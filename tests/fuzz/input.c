#include "input.h"

#include "read/data/data.h"
#include "utf8.h"

#include <ftw.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static char folder[PATH_MAX];

void require(bool holds)
{
    if (!holds) {
        abort();
    }
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

static void remove_folder(void)
{
    nftw(folder, remove_entry, 2, FTW_DEPTH | FTW_PHYS);
}

const char *write_input(const char *name, const void *data, size_t size)
{
    static char path[2 * PATH_MAX];
    if (folder[0] == '\0') {
        const char *temporary = getenv("TMPDIR");
        snprintf(folder, sizeof folder, "%s/frailscan-fuzz-XXXXXX", temporary ? temporary : "/tmp");
        require(mkdtemp(folder) != NULL && atexit(remove_folder) == 0);
    }
    snprintf(path, sizeof path, "%s/%s", folder, name);
    remove(path); /* truncating it instead would wait for the disk */
    FILE *file = fopen(path, "wb");
    require(file != NULL && fwrite(data, 1, size, file) == size && fclose(file) == 0);
    return path;
}

frailscan_context *shared_context(void)
{
    static frailscan_context *ctx;
    if (ctx == NULL) {
        ctx = frailscan_context_new();
        require(frailscan_context_set_threads(ctx, 1) == FRAILSCAN_OK);
    }
    return ctx;
}

struct map *shared_map(void)
{
    static const char table[] = "id,x,y\n1,0,0\n02,0,1\n3,1,0\nA,1,1\n";
    static struct map map;
    if (map.graph == NULL) {
        struct map_options options = {.path = write_input("units.csv", table, strlen(table))};
        struct failure failure = {0};
        require(read_map(shared_context(), &options, &(struct file_format){0}, &map, &failure));
    }
    return &map;
}

void check_outcome(bool ok, struct failure *failure)
{
    size_t length = strlen(failure->message);
    require(ok == (failure->kind == FAILURE_NONE) && ok == (length == 0));
    require(utf8_valid_length(failure->message, length) == length);
    require(strpbrk(failure->message, "\n\033") == NULL);
    failure_free(failure);
}

static bool set_all(const struct reader *reader, const struct setting *settings)
{
    bool ok = true;
    for (; ok && settings->name != NULL; settings++) {
        ok = check_status(
            reader->ctx,
            frailscan_analysis_set(reader->ctx, reader->analysis, settings->name, settings->value),
            reader->failure);
    }
    return ok;
}

/* Data are only read. Any other table is scanned with four values. */
static bool take_in(const struct reader *reader, const char *key, const char *path)
{
    frailscan_context *ctx = reader->ctx;
    const frailscan_survival *patients = NULL;
    frailscan_report *report = NULL;
    if (strcmp(key, "data") == 0) {
        return read_data(reader, path,
                         "unit,time,event,value,cases,population,controls,start,end") &&
               check_status(ctx, frailscan_analysis_read(ctx, reader->analysis, NULL, &patients),
                            reader->failure);
    }
    static const double values[] = {1, 5, 2, 4};
    const struct ids *ids = &reader->map->ids;
    require(frailscan_analysis_add_strings(ctx, reader->analysis, "data", "unit", ids->count,
                                           (const char *const *)ids->names) == FRAILSCAN_OK &&
            frailscan_analysis_add_numbers(ctx, reader->analysis, "data", "value", ids->count,
                                           values) == FRAILSCAN_OK);
    bool ok =
        read_table(reader, key, path) &&
        check_status(ctx, frailscan_analysis_run(ctx, reader->analysis, &report), reader->failure);
    frailscan_report_free(report);
    return ok;
}

void check_table(const char *key, const char *path, const struct file_format *format,
                 const struct setting *settings)
{
    char *file = strdup(path); /* the shared map may yet have to be written */
    struct failure failure = {0};
    struct reader reader = {shared_context(), NULL, format, shared_map(), &failure};
    require(frailscan_analysis_new(reader.ctx, &reader.analysis) == FRAILSCAN_OK);
    check_outcome(set_all(&reader, settings) && give_map(&reader, NULL) &&
                      take_in(&reader, key, file),
                  &failure);
    frailscan_analysis_free(reader.analysis);
    frailscan_context_clear_warnings(reader.ctx);
    free(file);
}

void check_patients(const char *path, uint8_t choice)
{
    char *file = strdup(path);
    const struct file_format format = {.event_values = choice & 1 ? "2,dead" : NULL,
                                       .missing = choice & 8 ? "9,time=#REF!,unknown" : NULL,
                                       .encoding = choice & 16 ? "CP932" : NULL,
                                       .sheet = {"--sheet", choice & 32 ? "2" : NULL, file}};
    check_table("data", file, &format,
                (struct setting[]){{"event_value", format.event_values},
                                   {"covariates", choice & 2 ? "stage" : NULL},
                                   {"factors", choice & 4 ? "stage" : NULL},
                                   {"missing", format.missing},
                                   {0}});
    free(file);
}

static void check_rings(const struct map *map)
{
    const struct outlines *outlines = &map->outlines;
    int32_t unit = -1;
    for (int64_t i = 0; i < outlines->n_rings; i++) {
        const struct ring *ring = &outlines->rings[i];
        int64_t last = ring->first + ring->n_points - 1;
        require(ring->unit == unit ||
                (ring->unit == unit + 1 && ring->kind == FRAILSCAN_RING_OUTER));
        require(last < outlines->n_points && outlines->x[ring->first] == outlines->x[last] &&
                outlines->y[ring->first] == outlines->y[last]);
        unit = ring->unit;
    }
}

void check_map(const struct map_options *options)
{
    struct map map;
    struct failure failure = {0};
    bool ok = read_map(shared_context(), options, &(struct file_format){0}, &map, &failure);
    check_outcome(ok, &failure);
    if (ok) {
        require(frailscan_graph_unit_count(map.graph) == map.ids.count);
        for (int32_t unit = 0; unit < map.ids.count; unit++) {
            size_t length = strlen(map.ids.names[unit]);
            require(length > 0 && utf8_valid_length(map.ids.names[unit], length) == length);
            require(map_find(&map, map.ids.names[unit]) == unit);
        }
        check_rings(&map);
    }
    map_free(&map);
}
