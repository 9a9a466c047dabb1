/* A set of names, numbered in order of arrival: a map's unit ids, or a factor's levels. */
#ifndef SRC_READ_IDS_H
#define SRC_READ_IDS_H

#include <stdint.h>

/* Starts as {0}. */
struct ids {
    int32_t count;
    char **names;
    int64_t n_slots;
    int32_t *slots; /* a hash table of 1 + each name's number */
};

void ids_free(struct ids *ids);

/* The number of `name`, which is copied if it is new. */
int32_t ids_add(struct ids *ids, const char *name);

/* The number of exactly `name`, or -1. */
int32_t ids_find(const struct ids *ids, const char *name);

#endif
