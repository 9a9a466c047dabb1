#include "write/document.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "alloc.h"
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

json_t *document_new(const json_t *record)
{
    json_t *document = json_deep_copy(record);
    json_object_del(document, "neighbors_as");
    json_object_del(document, "memory_limit");
    return document;
}

void write_json(FILE *out, const json_t *document)
{
    json_dumpf(document, out, JSON_INDENT(2) | JSON_STYLE);
    fputc('\n', out);
}
