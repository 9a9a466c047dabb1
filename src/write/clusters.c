/* Clusters as rows. */
#include "write/formats.h"

#include <stdlib.h>

#include "alloc.h"
#include "write/csv.h"

static void put_copy(json_t *row, const char *key, json_t *value)
{
    put(row, key, value == NULL ? json_null() : json_incref(value));
}

static void put_sides(json_t *row, const char *name, const json_t *sides)
{
    static const char *const words[] = {"inside", "outside"};
    for (int side = 0; side < 2; side++) {
        char *key = format_string("%s_%s", name, words[side]);
        put_copy(row, key, json_object_get(sides, words[side]));
        free(key);
    }
}

static bool any_has(const json_t *clusters, const char *key)
{
    bool found = false;
    for (size_t i = 0; !found && i < json_array_size(clusters); i++) {
        found = has(json_array_get(clusters, i), key);
    }
    return found;
}

static void put_columns(json_t *row, const json_t *clusters, const json_t *cluster,
                        const char *const *keys)
{
    for (; *keys != NULL; keys++) {
        if (any_has(clusters, *keys)) {
            put_copy(row, *keys, json_object_get(cluster, *keys));
        }
    }
}

json_t *new_flat_cluster(const json_t *document, size_t index)
{
    static const char *const findings[] = {"significant",   "p_calibrated", "p_value", "p_gumbel",
                                           "statistic",     "individuals",  "events",  "expected",
                                           "relative_risk", "hazard_ratio", NULL};
    static const char *const window[] = {"window", "center", "radius", "axis_ratio", "angle", NULL};
    const json_t *clusters = json_object_get(document, "clusters");
    const json_t *cluster = json_array_get(clusters, index);

    json_t *row = json_object();
    put(row, "cluster", cluster == NULL ? json_null() : json_integer((json_int_t)index + 1));
    put_copy(row, "direction", json_object_get(cluster, "direction"));
    put_columns(row, clusters, cluster, findings);
    if (any_has(clusters, "hazard_ratio_ci")) {
        const json_t *interval = json_object_get(cluster, "hazard_ratio_ci");
        put_copy(row, "hazard_ratio_lower", json_array_get(interval, 0));
        put_copy(row, "hazard_ratio_upper", json_array_get(interval, 1));
    }
    if (any_has(clusters, "median_survival")) {
        put_sides(row, "median_survival", json_object_get(cluster, "median_survival"));
    }
    const char *name = NULL;
    json_t *sides = NULL;
    json_object_foreach(json_object_get(json_array_get(clusters, 0), "parameters"), name, sides)
    {
        put_sides(row, name, json_object_get(json_object_get(cluster, "parameters"), name));
    }
    put_columns(row, clusters, cluster, window);
    return row;
}

static void write_cell(FILE *out, const json_t *value)
{
    if (json_is_string(value)) {
        csv_text(out, json_string_value(value));
    } else if (json_is_boolean(value)) {
        fputs(json_is_true(value) ? "true" : "false", out);
    } else if (json_is_number(value)) {
        fprintf(out, "%.15g", json_number_value(value));
    }
}

/* Writes the keys of `row`, or else its values, and frees it. */
static void write_row(FILE *out, json_t *row, bool keys)
{
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(row, key, value)
    {
        if (keys) {
            csv_text(out, key);
        } else {
            write_cell(out, value);
        }
        fputc(',', out);
    }
    json_decref(row);
}

void write_clusters_csv(FILE *out, const json_t *document, const struct map *map)
{
    csv_begin(out, &map->ids);
    write_row(out, new_flat_cluster(document, 0), true);
    fputs("unit_count,units\n", out);
    const json_t *clusters = json_object_get(document, "clusters");
    for (size_t i = 0; i < json_array_size(clusters); i++) {
        write_row(out, new_flat_cluster(document, i), false);
        const json_t *units = json_object_get(json_array_get(clusters, i), "units");
        char *ids = join_texts(units, "; ", SIZE_MAX);
        fprintf(out, "%zu,", json_array_size(units));
        csv_text(out, ids);
        fputc('\n', out);
        free(ids);
    }
}
