/* The value labels of a Stata, SAS or SPSS file: named sets, which columns may share. */
#ifndef SRC_READ_CODEBOOK_H
#define SRC_READ_CODEBOOK_H

#include "read/ids.h"

#include <stdbool.h>

/* SAS may give a label to a range of numbers, or of texts. */
struct label_range {
    double low, high;
    char *from, *to;             /* NULL for numbers */
    bool leaves_from, leaves_to; /* these ends are not in it */
    char *label;
};

struct label_set {
    struct ids codes; /* as the cells hold them */
    char **labels;    /* of each code */
    int32_t n_ranges;
    struct label_range *ranges;
    char *other; /* the label of all else, or NULL */
};

/* Starts as {0}. */
struct codebook {
    struct ids names;
    struct label_set *sets; /* of each name */
    int32_t n_columns;
    int32_t *set_of_column;
};

/* The next column has this set, whose labels may come before or after. */
void codebook_add_column(struct codebook *codebook, const char *set);

/* The first label of a code stands, and an empty one is none. */
void codebook_add_label(struct codebook *codebook, const char *set, const char *code,
                        const char *label);

/* These take over the texts of the range, and `label`. False if the set has too many ranges. */
bool codebook_add_range(struct codebook *codebook, const char *set, struct label_range range);
void codebook_add_other(struct codebook *codebook, const char *set, char *label);

/* The label of a code, or NULL. `set` may be NULL. */
const char *codebook_label(const struct label_set *set, const char *code);

/* NULL if the column has no labels. */
const struct label_set *codebook_find(const struct codebook *codebook, int32_t column);

void codebook_free(struct codebook *codebook);

#endif
