/* Splits text into records and fields, in place. */
#ifndef SRC_READ_RECORDS_H
#define SRC_READ_RECORDS_H

#include "read/text/text.h"

struct records {
    /* The current record. Its fields are trimmed and unquoted, and live as long as the text. */
    char **fields;
    int32_t n_fields;
    int32_t n_filled; /* the fields that are not empty */
    int32_t line;     /* where it begins */
    bool starts_quoted;
    bool is_lax;      /* set among notes, in which a quote need not be doubled */
    bool failed;      /* records_next stopped at an error, not at the end */
    bool is_too_wide; /* that error was the limit on fields */

    const char *file;
    char delimiter;
    bool has_quotes; /* or else a quote is a character like any other */
    char *next;
    char *end;
    int32_t next_line;
    int32_t capacity;
};

/* A `delimiter` of ' ' stands for any run of spaces and tabs. */
void records_open(struct records *records, struct text *text, char delimiter);
void records_close(struct records *records);

/* Moves to the next record that has a filled field. */
bool records_next(struct records *records, struct failure *failure);

/* Field `i` of the current record, which is empty if the record ends before it. */
static inline const char *records_field(const struct records *records, int32_t i)
{
    return i < records->n_fields ? records->fields[i] : records->end;
}

/* A failure at the current record: `format` follows the file and the line. */
#define fail_at_record(records, failure, format, ...)                                              \
    fail_data(failure, "%s, line %d: " format, (records)->file, (records)->line, __VA_ARGS__)

#endif
