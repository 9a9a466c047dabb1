/* frailscan graph: which units are neighbours. */
#include "commands/commands.h"

#include <stdlib.h>
#include <string.h>

#include "write/document.h"
#include "write/output.h"
#include "write/text.h"

enum { MAX_NAMES = 40, MAX_COMPONENTS = 20 };

struct summary {
    const struct job *job;
    const frailscan_graph *graph;
    json_t *document;
    bool gal_by_position;
};

static json_t *new_id(const struct summary *summary, int32_t unit)
{
    return new_text(summary->job->map.ids.names[unit]);
}

static void describe_graph(const struct summary *summary)
{
    frailscan_context *ctx = summary->job->ctx;
    const struct ids *ids = &summary->job->map.ids;
    int64_t n_components = 0;
    const int32_t *component = NULL;
    frailscan_graph_components(ctx, summary->graph, &n_components, &component);
    json_t *islands = json_array(), *components = json_array(), *by_unit = json_object();
    for (int64_t i = 0; i < n_components; i++) {
        json_array_append_new(components, json_array());
    }
    for (int32_t unit = 0; unit < ids->count; unit++) {
        int64_t n = 0;
        const int32_t *neighbors = NULL;
        frailscan_graph_neighbors(ctx, summary->graph, unit, &n, &neighbors);
        json_t *listed = json_array();
        for (int64_t i = 0; i < n; i++) {
            json_array_append_new(listed, new_id(summary, neighbors[i]));
        }
        if (n == 0) {
            json_array_append_new(islands, new_id(summary, unit));
        }
        put(by_unit, ids->names[unit], listed);
        json_array_append_new(json_array_get(components, component[unit]), new_id(summary, unit));
    }
    put(summary->document, "islands", islands);
    put(summary->document, "components", components);
    put(summary->document, "neighbors", by_unit);
}

static void write_degrees(FILE *out, const json_t *document)
{
    size_t fewest = SIZE_MAX, most = 0;
    const char *id = NULL;
    json_t *neighbors = NULL;
    json_object_foreach(json_object_get(document, "neighbors"), id, neighbors)
    {
        fewest = json_array_size(neighbors) < fewest ? json_array_size(neighbors) : fewest;
        most = json_array_size(neighbors) > most ? json_array_size(neighbors) : most;
    }
    const json_t *map = json_object_get(document, "map");
    write_field(out, "Neighbours", "%s; a unit has from %zu to %zu, and %.1f on average",
                fs_show_counted(number_at(map, "pairs"), "pair").text, fewest, most,
                2 * number_at(map, "pairs") / number_at(map, "units"));
}

static void write_components(FILE *out, const json_t *components)
{
    size_t count = json_array_size(components);
    write_field(out, "Components", "%s%s", fs_show_count((double)count).text,
                count == 1 ? ": the map is connected" : " (--link-components joins them)");
    for (size_t i = 0; count > 1 && i < count && i < MAX_COMPONENTS; i++) {
        const json_t *units = json_array_get(components, i);
        char *names = join_texts(units, ", ", MAX_NAMES);
        write_field(out,
                    show("  %s", fs_show_counted((double)json_array_size(units), "unit").text).text,
                    "%s", names);
        free(names);
    }
    if (count > MAX_COMPONENTS) {
        write_field(out, "", "and %zu more, which --format json lists", count - MAX_COMPONENTS);
    }
}

static void write_table(FILE *out, const json_t *document)
{
    const json_t *map = json_object_get(document, "map");
    write_wrapped(out, 0, "%s", text_at(map, "file"));
    write_field(out, "Units", "%s, in %s", fs_show_count(number_at(map, "units")).text,
                strcmp(text_at(map, "coordinates"), "lonlat") == 0 ? "longitude and latitude"
                                                                   : "planar coordinates");
    if (number_at(map, "pairs") == 0) {
        write_field(out, "Neighbours",
                    "0 pairs: they come from polygons that touch or that --snap joins, from "
                    "--neighbors, or from --nearest");
        return;
    }
    write_degrees(out, document);
    char *islands = join_texts(json_object_get(document, "islands"), ", ", MAX_NAMES);
    write_field(out, "Islands", "%s%s", *islands == '\0' ? "none" : islands,
                *islands == '\0' ? "" : " (--link-islands joins each to the nearest unit)");
    free(islands);
    write_components(out, json_object_get(document, "components"));
}

/* GAL has no way to quote. */
static const char *find_id_unfit_for_gal(const struct ids *ids)
{
    for (int32_t unit = 0; unit < ids->count; unit++) {
        for (const char *at = ids->names[unit]; *at != '\0'; at += fs_printable_length(at)) {
            if (*at == ' ' || fs_printable_length(at) == 0) {
                return ids->names[unit];
            }
        }
    }
    return NULL;
}

static void write_gal_id(FILE *out, const struct summary *summary, int32_t unit)
{
    if (summary->gal_by_position) {
        fprintf(out, "%d", unit + 1);
    } else {
        fputs(summary->job->map.ids.names[unit], out);
    }
}

/* The longer header says that units go by id, and the bare count that they go by position. */
static void write_gal(FILE *out, const struct summary *summary)
{
    const struct map *map = &summary->job->map;
    if (summary->gal_by_position) {
        fprintf(out, "%d\n", map->ids.count);
    } else {
        const char *column = map->id_column;
        bool named = column != NULL && *column != '\0' && strchr(column, ' ') == NULL;
        fprintf(out, "0 %d map ", map->ids.count);
        write_printable(out, named ? column : "unknown");
        fputc('\n', out);
    }
    for (int32_t unit = 0; unit < map->ids.count; unit++) {
        int64_t n = 0;
        const int32_t *neighbors = NULL;
        frailscan_graph_neighbors(summary->job->ctx, summary->graph, unit, &n, &neighbors);
        write_gal_id(out, summary, unit);
        fprintf(out, " %lld\n", (long long)n);
        for (int64_t i = 0; i < n; i++) {
            fputs(i > 0 ? " " : "", out);
            write_gal_id(out, summary, neighbors[i]);
        }
        fputc('\n', out);
    }
}

static void write_graph(FILE *out, const void *subject)
{
    const struct summary *summary = subject;
    if (flags_is(summary->job->flags, "format", "json")) {
        write_json(out, summary->document);
    } else if (flags_is(summary->job->flags, "format", "gal")) {
        write_gal(out, summary);
    } else {
        write_table(out, summary->document);
    }
}

static bool run_graph(struct job *job)
{
    if (!job_read_map(job)) {
        return false;
    }
    const char *unfit = find_id_unfit_for_gal(&job->map.ids);
    if (unfit != NULL && flags_is(job->flags, "format", "gal")) {
        failure_warn(
            job->failure,
            "GAL cannot hold an id such as \"%s\", so units are written by their position "
            "in the map: read it with --neighbors-by position, or choose other ids with --map-id",
            unfit);
    }
    struct summary summary = {job, .gal_by_position = unfit != NULL};
    if (!job_begin(job) ||
        !job_end(job, frailscan_analysis_graph(job->ctx, job->analysis, &summary.graph))) {
        return false;
    }
    summary.document = document_new(job->record);
    describe_graph(&summary);
    const struct output output = {flags_text(job->flags, "output"), write_graph, &summary};
    bool done = write_outputs(1, &output, job->failure);
    json_decref(summary.document);
    return done;
}

const struct subcommand graph_command = {
    .name = "graph",
    .formats = "table|json|gal",
    .summary = "show which units of a map are neighbours",
    .usage = "--map FILE [options]",
    .description = "Summarises a map's neighbours, names its islands and separate components, and "
                   "can write the neighbours as a GAL file.",
    .examples = "  Check a map before scanning it:\n"
                "    frailscan graph --map districts.shp\n"
                "  Close gaps of 10 m in a projected map, link its parts, and keep the result:\n"
                "    frailscan graph --map districts.shp --snap 10 --link-components \\\n"
                "        --format gal --output districts.gal\n",
    .run = run_graph,
};
