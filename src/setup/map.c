#include "setup/map.h"

#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "explain.h"
#include "read/graph/delaunay.h"
#include "read/graph/neighbors.h"
#include "setup/files.h"
#include "write/document.h"

/* ---- One file for the map and the data ---- */

/* A scan with no --map takes the data's coordinates. */
static const char *map_path(const struct flags *flags)
{
    return flags_text(flags, flags_text(flags, "map") != NULL ? "map" : "data");
}

char *list_data_columns(const struct flags *flags, bool with_units)
{
    char *list = copy_string("");
    for (const struct flag *flag = flags->all; flag < flags_find(flags, "map"); flag++) {
        if (flag_is(flag, "column|columns") && (with_units || strcmp(flag->name, "unit") != 0)) {
            const char *given = flag->count > 0 ? flag->texts[0] : "";
            char *longer =
                format_string("%s,%s,%s,\"%s\"", list, text_at(flag->row, "default"), given, given);
            free(list);
            list = longer;
        }
    }
    return list;
}

/* Without --map-sheet, the map takes the data's sheet if it has one of that name; and without
 * --sheet, data in the map's file take its --layer. Says whether the two are then one table. */
static bool choose_sheets(struct job *job, struct file_format *of_map)
{
    const struct flags *flags = job->flags;
    struct sheet_choice *of_data = &job->format.sheet;
    const char *layer = flags_text(flags, "layer"), *data = flags_text(flags, "data");
    const char *sheet = layer != NULL ? layer : flags_text(flags, "map_sheet");
    bool shares_file = data != NULL && is_same_input(data, map_path(flags));
    if (shares_file && of_data->name == NULL) {
        of_data->name = layer;
    }
    *of_map = job->format;
    of_map->sheet.flag = shares_file && sheet == NULL ? "--sheet, and --map-sheet" : "--map-sheet";
    if (sheet != NULL || shares_file) {
        of_map->sheet.name = sheet != NULL ? sheet : of_data->name;
        of_map->sheet.file = map_path(flags);
    }
    return shares_file &&
           (sheet == NULL || (of_data->name != NULL && strcmp(sheet, of_data->name) == 0));
}

/* ---- The units ---- */

static bool has_other_neighbors(const struct flags *flags)
{
    return flags_text(flags, "neighbors") != NULL || flags_text(flags, "nearest") != NULL;
}

static bool read_units(struct job *job, const char *alias_column)
{
    const struct flags *flags = job->flags;
    struct file_format format;
    char *data_columns = choose_sheets(job, &format) ? list_data_columns(flags, false) : NULL;
    double snap = number_at(json_object_get(job->record, "options"), "snap");
    const struct map_options options = {
        .path = map_path(flags),
        .id = flags_text(flags, "map_id"),
        .x = flags_text(flags, "x"),
        .y = flags_text(flags, "y"),
        .lon = flags_text(flags, "lon"),
        .lat = flags_text(flags, "lat"),
        .coordinates = flags_text(flags, "coordinates"),
        .contiguity = flags_text(flags, "contiguity"),
        .snap = flags_text(flags, "snap") != NULL ? snap : 0,
        .unit = flags_text(flags, "unit"),
        .alias_column = alias_column,
        .data_columns = data_columns,
    };
    bool ok = read_map(job->ctx, &options, &format, &job->map, job->failure);
    free(data_columns);
    bool has_units = job->map.id_column != NULL || job->map.ids.count > 0;
    if (!ok && flags_text(flags, "map") == NULL && !has_units) {
        return fail_usage(job->failure,
                          "--map FILE is needed, unless the data have coordinates: %s",
                          job->failure->message);
    }
    /* Its warnings are of the polygons' neighbours, which others may replace. */
    if (has_other_neighbors(flags)) {
        frailscan_context_clear_warnings(job->ctx);
    }
    ok = ok && (!job->map.may_be_degrees ||
                job_check(job, frailscan_graph_check_planar(job->ctx, job->map.graph)));
    relay_warnings(job->ctx, &job->map, job->failure);
    return ok;
}

/* ---- Their neighbours ---- */

static bool takes_neighbors_as(const struct job *job, const char *what)
{
    return strcmp(text_at(job->record, "neighbors_as"), what) == 0;
}

static bool set_default(const struct job *job, const char *name, const char *value)
{
    return job_check(job, frailscan_analysis_set(job->ctx, job->analysis, name, value));
}

/* A table of addresses comes with no list of neighbours. The centroids of districts should. */
static bool triangulates_unasked(const struct job *job)
{
    const struct map *map = &job->map;
    bool has_addresses =
        flags_text(job->flags, "map") == NULL || (map->is_numbered && map->unit_of_line != NULL);
    if (!has_addresses || map->outlines.n_rings > 0 || takes_neighbors_as(job, "unused") ||
        has_other_neighbors(job->flags)) {
        return false;
    }
    failure_warn(job->failure,
                 "the points of %s get their neighbours from a Delaunay triangulation. "
                 "--neighbors delaunay confirms it, and --nearest K is another way",
                 map->file);
    return true;
}

static bool link_units(struct job *job, const struct graph_file *file, frailscan_weights **weights)
{
    if (flags_is(job->flags, "neighbors", "delaunay") || triangulates_unasked(job)) {
        int64_t limit = (int64_t)number_at(job->record, "memory_limit");
        return set_default(job, "neighbors", "delaunay") &&
               link_by_delaunay(job->ctx, &job->map, limit, job->failure);
    }
    return file->options.path == NULL ||
           read_neighbors(job->ctx, file, &job->map,
                          takes_neighbors_as(job, "weights") ? weights : NULL, job->failure);
}

bool load_map(struct job *job)
{
    const struct flags *flags = job->flags;
    if (flags_text(flags, "map") == NULL && flags_is(flags, "data", "-")) {
        return fail_usage(job->failure, "--map FILE is needed when the data are standard input");
    }
    const struct neighbors_options options = {flags_text(flags, "neighbors"),
                                              flags_text(flags, "neighbors_format"),
                                              flags_text(flags, "neighbors_by")};
    bool has_file = options.path != NULL && !flags_is(flags, "neighbors", "delaunay");
    const struct reader reader = job_reader(job);
    struct graph_file file = {0};
    frailscan_weights *weights = NULL;
    bool ok = (!has_file || graph_file_open(&options, &job->format, &file, job->failure)) &&
              read_units(job, file.id_column) && link_units(job, &file, &weights);
    relay_warnings(job->ctx, &job->map, job->failure);
    ok = (ok || explain(job->failure, &job->map)) && set_default(job, "map", map_path(flags)) &&
         give_map(&reader, weights);
    frailscan_weights_free(weights);
    graph_file_close(&file);
    return ok;
}
