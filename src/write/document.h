/* JSON documents. graph and power build one, and render every format from it.
 *
 * A value that does not apply has no key. One that applies but is not finite is null. */
#ifndef SRC_WRITE_DOCUMENT_H
#define SRC_WRITE_DOCUMENT_H

#include <jansson.h>

#include <stdbool.h>
#include <stdint.h>

/* ASCII cannot drive a terminal. With 17 digits, 0.068 would read 0.068000000000000005. */
#define JSON_STYLE (JSON_ENSURE_ASCII | JSON_REAL_PRECISION(15))

/* What every document starts with, from the record of an analysis. */
json_t *document_new(const json_t *record);

void write_json(FILE *out, const json_t *document);

/* ---- Making values ---- */

/* Bytes that are not UTF-8, as a file's name may have, become ?. */
json_t *new_text(const char *text);

/* An integer if it is whole, and null if it is not finite. */
json_t *new_count(double count);
json_t *new_number(double number);
json_t *new_numbers(int64_t n, const double *numbers);

/* Takes over `value`. */
void put(json_t *object, const char *key, json_t *value);

/* Puts nothing for NaN, which is the library's word for "does not apply". */
void put_number(json_t *object, const char *key, double number);

/* ---- Reading them back; `object` may be NULL ---- */

bool has(const json_t *object, const char *key);

/* NaN or "" if there is none. */
double number_at(const json_t *object, const char *key);
const char *text_at(const json_t *object, const char *key);

/* The first `limit` strings of an array with `joint` between them, then how many more there are.
 * The caller frees it. */
char *join_texts(const json_t *texts, const char *joint, size_t limit);

#endif
