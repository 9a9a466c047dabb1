/* From a table of text to the library's intake. */
#ifndef SRC_READ_FEED_H
#define SRC_READ_FEED_H

#include "read/data/data.h"
#include "read/table/table.h"
#include "read/words.h"

struct part {
    const char *role;      /* as the library names it */
    struct column *column; /* or NULL, if `role` is a setting of the whole table */
    const char *text;      /* that setting's value */
};

/* Starts with its first three fields. Open the table, and add a part for each picked column. */
struct feed {
    frailscan_context *ctx;
    const struct map *map;
    frailscan_table_kind kind;
    struct table table;
    int32_t n_parts;
    struct part *parts;
    int n_flags;
    const struct data_flag *flags; /* the settings among them are passed on */
    frailscan_intake *at_risk;     /* of a second table, or NULL; the feed frees it */
    struct ids comma_names;        /* which pass to the rows */
};

void feed_add(struct feed *feed, const char *role, struct column *column);

void feed_add_setting(struct feed *feed, const char *setting, const char *text);

/* split_known for a flag's list, whose reading the output must repeat. */
void feed_split(struct feed *feed, const char *list, knows_fn knows, struct ids *items);

/* Lets the labelled columns with this role match their like in a `second` table, in order. Both
 * have picked all their columns. */
bool feed_match_labels(struct feed *feed, struct feed *second, const char *role,
                       struct failure *failure);

/* Loads the table and has the library read it, with --missing. */
bool feed_intake(struct feed *feed, frailscan_intake **intake, struct rows *rows,
                 struct failure *failure);

void feed_free(struct feed *feed);

#endif
