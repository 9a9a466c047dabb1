#include "read/stat/data_set.h"

#include "alloc.h"
#include "read/bytes/kind.h"
#include "read/stat/calendar.h"
#include "read/stat/long_strings.h"
#include "read/stat/parser.h"
#include "read/stat/sas.h"
#include "read/stat/transport.h"
#include "read/table/cells.h"
#include "system/system.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

/* What is known of a file before ReadStat reads it. */
struct source {
    const struct bytes *bytes;
    struct deleted_rows deleted;
    struct long_strings long_strings;
};

struct reader {
    const struct source *source;
    enum file_kind kind;
    bool converts;  /* ReadStat does, to UTF-8 */
    char *encoding; /* that the file states, or NULL */
    struct cells cells;
    int32_t n_columns;
    enum calendar *calendars; /* of each column */
    int64_t n_rows;           /* deleted ones too */
    int64_t n_rows_stated;    /* or -1 */
};

static bool is_sas(enum file_kind kind)
{
    return kind == KIND_SAS || kind == KIND_SAS_TRANSPORT;
}

/* ---- Columns and labels ---- */

/* A SAS or SPSS format without its width, in capitals: DATE for date9. The caller frees it. */
static char *format_name(const char *format)
{
    char *name = copy_string(format != NULL ? format : "");
    size_t length = strlen(name);
    while (length > 0 && strchr("0123456789. ", name[length - 1]) != NULL) {
        name[--length] = '\0';
    }
    for (size_t i = 0; i < length; i++) {
        name[i] = (char)toupper((unsigned char)name[i]);
    }
    return name;
}

/* Text that is not in UTF-8 as stated is read as that of a text file would be. */
static int note_encoding(readstat_metadata_t *metadata, void *user)
{
    struct reader *reader = user;
    const char *stated = readstat_get_file_encoding(metadata);
    bool is_other = stated != NULL && strcmp(stated, "UTF-8") != 0 && encoding_is_known(stated);
    free(reader->encoding);
    reader->cells.declared = reader->encoding = is_other ? copy_string(stated) : NULL;
    return READSTAT_HANDLER_ABORT;
}

static int on_metadata(readstat_metadata_t *metadata, void *user)
{
    struct reader *reader = user;
    reader->n_rows_stated = readstat_get_row_count(metadata);
    if (!reader->converts && reader->kind != KIND_STATA) {
        note_encoding(metadata, reader);
    }
    return READSTAT_HANDLER_OK;
}

static int on_variable(int index, readstat_variable_t *variable, const char *set, void *user)
{
    (void)index;
    struct reader *reader = user;
    char *name = format_name(variable->format);
    reader->calendars = make_room(reader->calendars, reader->n_columns, sizeof *reader->calendars);
    reader->calendars[reader->n_columns++] = reader->kind == KIND_STATA
                                                 ? stata_calendar(variable->format)
                                             : is_sas(reader->kind) ? sas_calendar(name)
                                                                    : spss_calendar(name);
    if (reader->calendars[reader->n_columns - 1] == DURATION_BY_CLOCK) {
        ids_add(&reader->cells.text.clock_times, readstat_variable_get_name(variable));
    }
    set = is_sas(reader->kind) ? name : set;
    codebook_add_column(&reader->cells.text.codebook, set != NULL ? set : "");
    cells_add_text(&reader->cells, readstat_variable_get_name(variable));
    free(name);
    return READSTAT_HANDLER_OK;
}

static int on_weight(readstat_variable_t *variable, void *user)
{
    struct reader *reader = user;
    free(reader->cells.text.weight);
    reader->cells.text.weight = copy_string(variable->name);
    return READSTAT_HANDLER_OK;
}

static bool is_text(readstat_value_t value)
{
    return readstat_value_type_class(value) == READSTAT_TYPE_CLASS_STRING;
}

static int on_label(const char *set, readstat_value_t value, const char *label, void *user)
{
    struct reader *reader = user;
    char number[NUMBER_TEXT_SIZE];
    write_number(readstat_double_value(value), number);
    const char *raw = is_text(value) ? readstat_string_value(value) : number;
    if (set == NULL || raw == NULL || label == NULL || readstat_value_is_missing(value, NULL)) {
        return READSTAT_HANDLER_OK;
    }
    char *code = cells_clean_text(&reader->cells, raw);
    char *clean = cells_clean_text(&reader->cells, label);
    codebook_add_label(&reader->cells.text.codebook, set, code, clean);
    free(code);
    free(clean);
    return READSTAT_HANDLER_OK;
}

/* ---- Values ---- */

static bool is_deleted(const struct reader *reader, int64_t row)
{
    const struct deleted_rows *deleted = &reader->source->deleted;
    return row < deleted->n_marks && deleted->is_deleted[row];
}

static int on_value(int row, readstat_variable_t *variable, readstat_value_t value, void *user)
{
    (void)row;
    struct reader *reader = user;
    struct cells *cells = &reader->cells;
    if (cells->column == reader->n_columns) {
        cells_end_row(cells);
        reader->n_rows++;
    }
    if (cells->is_full || cells->column >= reader->n_columns) {
        return READSTAT_HANDLER_ABORT;
    }
    enum calendar calendar = reader->calendars[cells->column];
    const char *long_string =
        long_string_at(&reader->source->long_strings, reader->n_rows - 1, cells->column);
    /* A deleted row stays as an empty line, so that the others keep SAS's numbers. */
    if (is_deleted(reader, reader->n_rows - 1) ||
        (long_string == NULL && readstat_value_is_missing(value, variable))) {
        cells_add_text(cells, NULL);
    } else if (long_string != NULL) {
        cells_add_text(cells, long_string);
    } else if (is_text(value)) {
        cells_add_text(cells, readstat_string_value(value));
    } else if (calendar != NO_DATE) {
        add_calendar_value(cells, calendar, readstat_double_value(value));
    } else if (readstat_value_type(value) == READSTAT_TYPE_FLOAT) {
        cells_add_float(cells, readstat_float_value(value));
    } else {
        cells_add_number(cells, readstat_double_value(value));
    }
    return READSTAT_HANDLER_OK;
}

/* ---- SAS keeps its labels in a file of their own ---- */

/* NAME.sas7bcat or formats.sas7bcat in the folder of `path`, or NULL. The caller frees it. */
static char *find_catalog(const char *path)
{
    const char *name = file_name(path);
    const char *dot = strrchr(name, '.');
    int stem = (int)(dot != NULL ? dot - path : (ptrdiff_t)strlen(path));
    char *catalog = format_string("%.*s.sas7bcat", stem, path);
    if (!file_exists(catalog)) {
        free(catalog);
        catalog = format_string("%.*sformats.sas7bcat", (int)(name - path), path);
    }
    if (!file_exists(catalog) || !file_exists(path)) { /* as of standard input */
        free(catalog);
        return NULL;
    }
    return catalog;
}

static char *copy_clean(struct reader *reader, const char *text)
{
    return text != NULL ? cells_clean_text(&reader->cells, text) : NULL;
}

static bool on_entry(void *user, const struct sas_entry *entry)
{
    struct reader *reader = user;
    struct codebook *codebook = &reader->cells.text.codebook;
    char *set = format_name(entry->format);
    if (ids_find(&codebook->names, set) < 0 || entry->label[0] == '\0' || isnan(entry->high)) {
        free(set);
        return true;
    }
    struct label_range range = {isnan(entry->low) ? -INFINITY : entry->low,
                                entry->high,
                                copy_clean(reader, entry->from),
                                copy_clean(reader, entry->to),
                                entry->leaves_from,
                                entry->leaves_to,
                                copy_clean(reader, entry->label)};
    bool ok = true;
    if (entry->is_other) {
        codebook_add_other(codebook, set, range.label);
    } else if (range.from != NULL && range.to != NULL ? strcmp(range.from, range.to) != 0
                                                      : range.low != range.high) {
        ok = codebook_add_range(codebook, set, range);
    } else {
        char number[NUMBER_TEXT_SIZE];
        write_number(range.low, number);
        codebook_add_label(codebook, set, range.from != NULL ? range.from : number, range.label);
        free(range.from);
        free(range.to);
        free(range.label);
    }
    free(set);
    return ok;
}

static bool read_entries(const struct bytes *bytes, struct reader *reader)
{
    run_parser(bytes, (readstat_callbacks_t){.metadata = note_encoding}, false, reader);
    return read_sas_catalog(bytes, on_entry, reader);
}

static void read_catalog(struct reader *reader, struct failure *failure)
{
    char *path = find_catalog(reader->cells.text.file);
    struct bytes bytes = {0};
    struct failure ignored = {0};
    if (path != NULL && !(bytes_read(path, &bytes, &ignored) && bytes.kind == KIND_SAS_CATALOG &&
                          read_entries(&bytes, reader))) {
        codebook_free(&reader->cells.text.codebook);
        failure_warn(failure, "%s cannot be read, so the values of %s have no labels", path,
                     reader->cells.text.file);
    }
    bytes_free(&bytes);
    free(path);
}

/* ---- The file ---- */

static void reader_free(struct reader *reader)
{
    cells_free(&reader->cells);
    free(reader->calendars);
    free(reader->encoding);
}

static readstat_error_t parse(const struct source *source, const struct file_format *format,
                              bool converts, struct reader *reader)
{
    readstat_callbacks_t handlers = {.metadata = on_metadata,
                                     .variable = on_variable,
                                     .fweight = on_weight,
                                     .value = on_value,
                                     .value_label = on_label};
    const struct bytes *bytes = source->bytes;
    *reader = (struct reader){source, bytes->kind, converts, .n_rows_stated = -1};
    cells_begin(&reader->cells, bytes->file, TEXT_RECORDS, format, bytes->allowance);
    readstat_error_t error = run_parser(bytes, handlers, converts, reader);
    if (error == READSTAT_OK &&
        (reader->cells.column < reader->n_columns || reader->n_rows < reader->n_rows_stated)) {
        error = READSTAT_ERROR_ROW_COUNT_MISMATCH;
    }
    cells_end_row(&reader->cells);
    return reader->cells.is_full ? READSTAT_OK : error; /* cells_finish names the limit */
}

static bool is_about_encoding(readstat_error_t error)
{
    return error == READSTAT_ERROR_CONVERT_BAD_STRING ||
           error == READSTAT_ERROR_CONVERT_LONG_STRING ||
           error == READSTAT_ERROR_UNSUPPORTED_CHARSET;
}

static bool finish(struct reader *reader, const struct file_format *format, struct text *text,
                   struct failure *failure)
{
    if (format->no_labels) {
        codebook_free(&reader->cells.text.codebook);
    } else if (is_sas(reader->kind)) {
        read_catalog(reader, failure);
    }
    return cells_finish(&reader->cells, text, failure);
}

static bool read_source(const struct source *source, const struct file_format *format,
                        struct text *text, struct failure *failure)
{
    /* Stata's text is UTF-8 or, before Stata 14, in no stated encoding: just as a text file's.
     * Where ReadStat stops at a byte that the stated encoding lacks, each text is converted alone.
     */
    const struct bytes *bytes = source->bytes;
    struct reader reader;
    readstat_error_t error = parse(source, format, bytes->kind != KIND_STATA, &reader);
    if (is_about_encoding(error)) {
        reader_free(&reader);
        error = parse(source, format, false, &reader);
    }
    bool ok = error == READSTAT_OK
                  ? finish(&reader, format, text, failure)
                  : fail_data(failure,
                              "%s is %s that is damaged, cut short or too new (%s). Save it again, "
                              "or export it as CSV",
                              bytes->file, kind_name(bytes->kind), readstat_error_message(error));
    reader_free(&reader);
    return ok;
}

bool read_data_set(struct bytes *bytes, const struct file_format *format, struct text *text,
                   struct failure *failure)
{
    struct source source = {bytes, .long_strings = long_strings_of(bytes)};
    bool ok = (bytes->kind != KIND_SAS_TRANSPORT || keep_one_member(bytes, format, failure)) &&
              (bytes->kind != KIND_SAS || find_deleted_rows(bytes, &source.deleted, failure)) &&
              read_source(&source, format, text, failure);
    free(source.deleted.is_deleted);
    long_strings_free(&source.long_strings);
    return ok;
}
