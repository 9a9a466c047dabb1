/* The text of a flag's value, read as its type. */
#ifndef SRC_FLAGS_VALUES_H
#define SRC_FLAGS_VALUES_H

#include "failure.h"
#include "flags/table.h"

/* Refuses `text` unless it is a value of the row's type. The library checks the ranges. */
bool check_value(const struct flag_row *row, const char *text, struct failure *failure);

/* Read a finite number, or a whole one from 0 to `largest`, and move `*text` past it. */
bool take_number(const char **text, double *number);
bool take_integer(const char **text, int64_t largest, int64_t *integer);

/* Moves `*text` past `character`, if that is next. */
bool take_character(const char **text, char character);

/* A size such as 500M or 1.5GiB, in powers of 1024; or -1. */
int64_t parse_bytes(const char *text);

/* The place of `word` in "a|b|c", or -1. */
int find_choice(const char *choices, const char *word);

/* Choice number `place`, which the caller frees, or NULL past the last. */
char *copy_choice(const char *choices, int place);

/* The choices whose bits are in `mask`, as "a, b or c". The caller frees it. */
char *list_choices(const char *choices, unsigned mask);

#endif
