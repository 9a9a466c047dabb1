#include "write/document.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "frailscan/version.h"
#include "read/words.h"
#include "utf8.h"

json_t *new_text(const char *text)
{
    char *copy = copy_string(text);
    size_t size = strlen(copy);
    for (size_t at = utf8_valid_length(copy, size); at < size;
         at += utf8_valid_length(copy + at, size - at)) {
        copy[at] = '?';
    }
    json_t *value = json_string_nocheck(copy);
    free(copy);
    return value;
}

json_t *new_count(double count)
{
    bool whole = count == floor(count) && fabs(count) < 0x1p53;
    return whole ? json_integer((json_int_t)count) : new_number(count);
}

json_t *new_number(double number)
{
    return isfinite(number) ? json_real(number) : json_null();
}

json_t *new_numbers(int64_t n, const double *numbers)
{
    json_t *array = json_array();
    for (int64_t i = 0; i < n; i++) {
        json_array_append_new(array, new_number(numbers[i]));
    }
    return array;
}

json_t *new_unit_ids(const struct map *map, int64_t n, const int32_t *units)
{
    json_t *ids = json_array();
    for (int64_t i = 0; i < n; i++) {
        json_array_append_new(ids, new_text(map->ids.names[units[i]]));
    }
    return ids;
}

json_t *new_islands(frailscan_context *ctx, const struct map *map)
{
    json_t *ids = json_array();
    for (int32_t unit = 0; unit < map->ids.count; unit++) {
        int64_t n_neighbors = 0;
        frailscan_graph_neighbors(ctx, map->graph, unit, &n_neighbors, NULL);
        if (n_neighbors == 0) {
            json_array_append_new(ids, new_text(map->ids.names[unit]));
        }
    }
    return ids;
}

void put(json_t *object, const char *key, json_t *value)
{
    json_t *valid_key = new_text(key);
    json_object_set_new_nocheck(object, json_string_value(valid_key), value);
    json_decref(valid_key);
}

void put_number(json_t *object, const char *key, double number)
{
    if (!isnan(number)) {
        put(object, key, new_number(number));
    }
}

bool has(const json_t *object, const char *key)
{
    return json_object_get(object, key) != NULL;
}

double number_at(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

const char *text_at(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text == NULL ? "" : text;
}

char *join_texts(const json_t *texts, const char *joint, size_t limit)
{
    size_t count = json_array_size(texts) < limit ? json_array_size(texts) : limit;
    size_t size = sizeof " and 18446744073709551615 more";
    for (size_t i = 0; i < count; i++) {
        size += json_string_length(json_array_get(texts, i)) + strlen(joint);
    }
    char *joined = allocate((int64_t)size, 1);
    char *end = joined;
    for (size_t i = 0; i < count; i++) {
        end +=
            sprintf(end, "%s%s", i > 0 ? joint : "", json_string_value(json_array_get(texts, i)));
    }
    if (count < json_array_size(texts)) {
        sprintf(end, " and %zu more", json_array_size(texts) - count);
    }
    return joined;
}

static json_t *new_option_list(const struct flags *flags, enum flag flag)
{
    json_t *list = json_array();
    if (flag_table[flag].type == COUNTS || flag_table[flag].type == NUMBERS) {
        double numbers[MAX_FLAG_NUMBERS];
        int count = flags_numbers(flags, flag, numbers);
        for (int i = 0; i < count; i++) {
            json_array_append_new(list, new_count(numbers[i]));
        }
        return list;
    }
    for (int i = 0; i < flags->values[flag].count; i++) {
        json_array_append_new(list, new_text(flags->values[flag].texts[i]));
    }
    return list;
}

static bool is_among(const void *names, const char *name)
{
    return ids_find(names, name) >= 0;
}

/* An item keeps its commas if it is one of `names`. */
static json_t *new_split_list(const char *text, const struct ids *names)
{
    struct ids items = {0};
    split_known(text, is_among, names, &items);
    json_t *list = json_array();
    for (int32_t i = 0; i < items.count; i++) {
        json_array_append_new(list, new_text(items.names[i]));
    }
    ids_free(&items);
    return list;
}

static json_t *new_option(const struct flags *flags, enum flag flag, const struct ids *names)
{
    switch (flag_table[flag].type) {
    case SWITCH:
        return json_true();
    case COUNT:
    case SEED:
        return json_integer(flags_integer(flags, flag));
    case NUMBER:
        return new_number(flags_number(flags, flag));
    case LIST:
        return new_split_list(flags_text(flags, flag), names);
    case UNITS:
        return flags_text(flags, flag)[0] == '@' ? new_option_list(flags, flag)
                                                 : new_split_list(flags_text(flags, flag), names);
    case COUNTS:
    case NUMBERS:
    case TEXTS:
    case INPUTS:
        return new_option_list(flags, flag);
    default:
        return new_text(flags_text(flags, flag));
    }
}

static json_t *new_options(const struct flags *flags, const struct ids *names)
{
    json_t *options = json_object();
    for (enum flag flag = 0; flag < FIRST_RUN_FLAG; flag++) {
        if (!flags_has(flags, flag)) {
            continue;
        }
        char *key = copy_string(flag_table[flag].name);
        for (char *dash = strchr(key, '-'); dash != NULL; dash = strchr(dash, '-')) {
            *dash = '_';
        }
        put(options, key, new_option(flags, flag, names));
        free(key);
    }
    return options;
}

json_t *document_new(const struct flags *flags, const struct map *map, const struct ids *names)
{
    json_t *document = json_object();
    put(document, "version", json_string(frailscan_version()));
    if (flags_has(flags, FLAG_MODEL)) {
        put(document, "model", new_option(flags, FLAG_MODEL, names));
        put(document, "replicates", new_option(flags, FLAG_REPLICATES, names));
        put(document, "seed", new_option(flags, FLAG_SEED, names));
    }
    put(document, "options", new_options(flags, names));
    put(document, "map",
        json_pack("{so si sI ss}", "file", new_text(map->file), "units", map->ids.count, "pairs",
                  (json_int_t)frailscan_graph_edge_count(map->graph), "coordinates",
                  map->coordinates == FRAILSCAN_LONLAT ? "lonlat" : "planar"));
    return document;
}

void document_add_warnings(json_t *document, const struct failure *failure)
{
    json_t *warnings = json_array();
    for (int64_t i = 0; i < failure->n_warnings; i++) {
        json_array_append_new(warnings, new_text(failure->warnings[i]));
    }
    put(document, "warnings", warnings);
}

void write_json(FILE *out, const json_t *document)
{
    json_dumpf(document, out, JSON_INDENT(2) | JSON_STYLE);
    fputc('\n', out);
}
