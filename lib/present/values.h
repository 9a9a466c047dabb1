/* The values of a result: what each is called in every format, and what suppression does with it.
 *
 * A new value needs its number in frailscan/result.h, the count in scan/result.h, and a row in
 * values.c. The bindings read the record, and so need nothing. */
#ifndef FS_PRESENT_VALUES_H
#define FS_PRESENT_VALUES_H

#include "present/record/record.h"

typedef enum {
    FS_NUMBER,
    FS_COUNT,
    FS_BOOLEAN,
    FS_RATIO,    /* a number; KEY_ci is its interval, and KEY_missing says why it is null */
    FS_UNIT,     /* its number in the record, and its id in the formats */
    FS_WINDOW,   /* likewise, a listed window */
    FS_INTERVAL, /* this value and the next, as a lower and an upper end */
    FS_SIDES,    /* this value and the next, as "inside" and "outside" */
    FS_SERIES,   /* an array of the fit */
    FS_BY_UNIT,  /* one that has a number for each unit */

    /* No single number of the result gives these, so code of their own adds them: */
    FS_UNITS,
    FS_PARAMETERS, /* sides, by name */
    FS_OTHER
} fs_form;

/* Nothing of a withheld cluster stays but what is FS_PUBLIC. */
typedef enum {
    FS_DROPPED, /* always */
    FS_ROUNDED, /* to a few digits, where small counts could be solved from more */
    FS_EXACT,
    FS_PUBLIC
} fs_secrecy;

typedef struct {
    const char *key;
    fs_form form;
    int which; /* its frailscan_cluster_value, frailscan_fit_value or frailscan_fit_array */
    fs_secrecy secrecy;
    /* Where each of these is NULL, the value is left out there, or is told in a sentence. */
    const char *column;  /* in CSV and GeoJSON; or the stem of two */
    const char *label;   /* of its line in the table */
    const char *heading; /* on the page */
    /* May be NULL. Where this holds, NaN is written as null; elsewhere it leaves no key. */
    bool (*applies)(const fs_record_source *source);
} fs_value;

/* In the order of the columns and the lines. Each ends with a row that has no key. */
extern const fs_value FS_OF_CLUSTER[], FS_OF_FIT[];

#define FS_EACH_VALUE(value, table)                                                                \
    for (const fs_value *(value) = (table); (value)->key != NULL; (value)++)

/* The row with that key; or the last, which is FS_DROPPED. */
const fs_value *fs_value_of(const fs_value *table, const char *key);

#endif
