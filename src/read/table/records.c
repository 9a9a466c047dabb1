#include "read/table/records.h"

#include "alloc.h"
#include "read/table/quotes.h"
#include "read/words.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_FIELDS = 100000, MAX_QUOTED_LINES = 1000 };

void records_open(struct records *records, struct text *text, char delimiter)
{
    *records = (struct records){.file = text->file,
                                .delimiter = delimiter,
                                .next = text->bytes,
                                .end = text->bytes + text->size,
                                .next_line = text->form == TEXT_RECORDS ? 0 : 1,
                                .line = -1,
                                .has_quotes = text->form == TEXT_PLAIN};
    if (delimiter == ' ') {
        for (char *tab = strchr(text->bytes, '\t'); tab != NULL; tab = strchr(tab, '\t')) {
            *tab = ' ';
        }
    }
    if (records->has_quotes) {
        double_escaped_quotes(text, delimiter);
    }
}

void records_close(struct records *records)
{
    free(records->fields);
    records->fields = NULL;
}

static inline void add_field(struct records *records, char *begin, char *end)
{
    if (records->n_fields == records->capacity) {
        if (records->capacity > MAX_FIELDS) {
            return; /* records_next refuses the record */
        }
        records->capacity = 2 * records->capacity + 16;
        records->fields = reallocate(records->fields, records->capacity, sizeof(char *));
    }
    if (begin < end && (signed char)*begin > ' ' && (signed char)end[-1] > ' ') {
        *end = '\0';
    } else {
        begin = fs_trim(begin, end);
    }
    records->fields[records->n_fields++] = begin;
    records->n_filled += *begin != '\0';
}

/* ---- Records with quoted fields (RFC 4180) ---- */

static char *skip_blanks(char *at, char delimiter)
{
    while ((*at == ' ' || *at == '\t') && *at != delimiter) {
        at++;
    }
    return at;
}

/* Moves the field that a quote opens at `at` onto that quote, and undoubles the quotes in it.
 * Returns what follows its closing quote, or NULL if it has none. */
static char *unquote(struct records *records, char *at, char **end)
{
    char *to = at++;
    for (; *at != '"' || *++at == '"'; at++) {
        if (*at == '\n' &&
            (at + 1 == records->end || ++records->next_line - records->line >= MAX_QUOTED_LINES)) {
            return NULL;
        }
        *to++ = *at;
    }
    *end = to;
    return skip_blanks(at, records->delimiter);
}

static char *skip_bare_field(char *at, char delimiter)
{
    while (*at != delimiter && *at != '\n' && *at != '"') {
        at++;
    }
    return at;
}

/* Two stray quotes, such as ditto marks, make one valid field of all the rows between them. */
static void warn_of_swallowed_rows(const struct records *records, struct failure *failure)
{
    for (int32_t i = 0; i < records->n_fields; i++) {
        int32_t delimiters = 0;
        for (const char *at = records->fields[i]; *at != '\0'; at++) {
            delimiters += *at == records->delimiter;
        }
        if (strchr(records->fields[i], '\n') != NULL && delimiters >= records->n_fields - 1) {
            failure_warn(failure,
                         "%s, lines %d to %d are read as one row, since a quote (\") joins them. "
                         "Remove it if they are separate rows",
                         records->file, records->line, records->next_line - 1);
            return;
        }
    }
}

static bool split_quoted(struct records *records, struct failure *failure)
{
    for (bool is_last = false; !is_last;) {
        char *begin = skip_blanks(records->next, records->delimiter);
        bool is_quoted = *begin == '"';
        char *end = skip_bare_field(begin, records->delimiter);
        char *after = is_quoted ? unquote(records, begin, &end) : end;
        if (after == NULL) {
            return fail_at_record(records, failure,
                                  "a quote (\") is not closed within %d lines. Close or remove it",
                                  MAX_QUOTED_LINES);
        }
        is_last = *after == '\n';
        if (!is_last && *after != records->delimiter) {
            return fail_at_record(records, failure,
                                  "field %d has a stray quote (\"). Put the whole field in quotes, "
                                  "and double those inside it",
                                  records->n_fields + 1);
        }
        if (is_quoted || end > begin || records->delimiter != ' ') {
            add_field(records, begin, end);
        }
        records->next = after + 1;
    }
    records->next_line++;
    if (records->next_line > records->line + 1 && failure->n_warnings < 10) {
        warn_of_swallowed_rows(records, failure);
    }
    return true;
}

/* ---- Plain lines, which are most of a large file ---- */

static bool has_quoted_field(const char *line, const char *end, char delimiter)
{
    const char *quote = memchr(line, '"', (size_t)(end - line));
    for (; quote != NULL; quote = memchr(quote + 1, '"', (size_t)(end - quote - 1))) {
        const char *at = quote;
        while (at > line && at[-1] != delimiter && (at[-1] == ' ' || at[-1] == '\t')) {
            at--;
        }
        if (at == line || at[-1] == delimiter) {
            return true;
        }
    }
    return false;
}

static void split_plain(struct records *records, char *end)
{
    char delimiter = records->delimiter;
    *end = delimiter;
    for (char *at = records->next; at <= end; at++) {
        char *begin = at;
        while (*at != delimiter) {
            at++;
        }
        if (at > begin || delimiter != ' ') {
            add_field(records, begin, at);
        }
    }
    records->next = end + 1;
    records->next_line++;
}

/* Whether the line begins and ends with a quote, and no quote between could end a field. */
static bool is_one_quotation(const struct records *records, const char *end)
{
    bool is_one = end - records->next > 2 && records->starts_quoted && end[-1] == '"';
    for (const char *at = records->next; is_one && at + 1 < end; at++) {
        is_one = at[0] != '"' || at[1] != records->delimiter;
    }
    return is_one;
}

static bool split_record(struct records *records, struct failure *failure)
{
    char *end = memchr(records->next, '\n', (size_t)(records->end - records->next));
    records->n_fields = 0;
    records->n_filled = 0;
    records->line = records->next_line;
    records->starts_quoted = *records->next == '"';
    if (records->is_lax && is_one_quotation(records, end)) {
        add_field(records, records->next + 1, end - 1);
        records->next = end + 1;
        records->next_line++;
    } else if (!records->has_quotes || !has_quoted_field(records->next, end, records->delimiter)) {
        split_plain(records, end);
    } else if (!split_quoted(records, failure)) {
        return false;
    }
    records->is_too_wide = records->n_fields > MAX_FIELDS;
    return !records->is_too_wide || fail_at_record(records, failure,
                                                   "there are more than %d fields, which is the "
                                                   "limit. Keep only the columns that you use",
                                                   MAX_FIELDS);
}

bool records_next(struct records *records, struct failure *failure)
{
    while (!records->failed && records->next < records->end) {
        records->failed = !split_record(records, failure);
        if (!records->failed && records->n_filled > 0) {
            return true;
        }
    }
    return false;
}
