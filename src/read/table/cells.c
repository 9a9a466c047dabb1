#include "read/table/cells.h"

#include "alloc.h"
#include "read/text/accents.h"
#include "read/words.h"
#include "text/day.h"
#include "utf8.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void cells_begin(struct cells *cells, const char *file, enum text_form form,
                 const struct file_format *format, size_t limit)
{
    *cells =
        (struct cells){.text = {.file = copy_string(file), .bytes = allocate(1, 1), .form = form},
                       .limit = limit,
                       .encoding = format->encoding};
}

/* Lengthens the text, and gives the new bytes; or NULL past the limit. */
static char *extend(struct cells *cells, size_t size)
{
    struct text *text = &cells->text;
    cells->is_full |= size > cells->limit - text->size;
    if (cells->is_full) {
        return NULL;
    }
    text->size += size;
    if (text->size > cells->capacity) {
        cells->capacity = text->size + text->size / 2;
        text->bytes = reallocate(text->bytes, (int64_t)cells->capacity + 1, 1);
    }
    return text->bytes + text->size - size;
}

static void add_cell(struct cells *cells, const char *cell)
{
    size_t size = strlen(cell);
    size_t gap = (size_t)(cells->column - cells->n_delimiters);
    char *to = size > 0 ? extend(cells, gap + size) : NULL;
    if (to != NULL) {
        memset(to, CELL_DELIMITER, gap);
        memcpy(to + gap, cell, size + 1);
        cells->n_delimiters = cells->column;
    }
    cells->column++;
}

void cells_end_row(struct cells *cells)
{
    char *to = extend(cells, 1);
    if (to != NULL) {
        *to = '\n';
    }
    cells->column = 0;
    cells->n_delimiters = 0;
    cells->has_row = true;
}

/* ---- Text ---- */

static bool is_control(char c)
{
    return (unsigned char)c < ' ';
}

static bool is_plain_ascii(const char *text)
{
    while ((signed char)*text >= ' ') {
        text++;
    }
    return *text == '\0';
}

/* Goes on after the first few bytes that mean nothing. */
static char *convert_all(const char *encoding, const char *text, bool *is_whole)
{
    enum { MOST_BAD = 16 };
    size_t left = strlen(text);
    char *copy = copy_string(text);
    char *all = allocate(4 * (int64_t)left + 1, 1);
    char *end = all;
    int n_bad = 0;
    for (char *rest = copy; left > 0 && n_bad < MOST_BAD;) {
        size_t size = left;
        size_t n_read = 0;
        char *part = convert_part(encoding, rest, &size, &n_read);
        end = (char *)memcpy(end, part, size) + size;
        free(part);
        if (n_read < left) {
            end = (char *)memcpy(end, BAD_BYTE, sizeof BAD_BYTE) + strlen(BAD_BYTE);
            n_bad++;
            n_read++;
        }
        rest += n_read;
        left -= n_read;
    }
    free(copy);
    *is_whole = n_bad == 0;
    return all;
}

static bool has_utf8_letter(const char *text)
{
    size_t valid = utf8_valid_length(text, strlen(text));
    while (valid > 0 && (signed char)text[valid - 1] > 0) {
        valid--;
    }
    return valid > 0;
}

static char *copy_as_utf8(struct cells *cells, const char *text, bool *is_whole)
{
    *is_whole = true;
    if (cells->declared == NULL && utf8_valid_length(text, strlen(text)) == strlen(text)) {
        return copy_string(text);
    }
    if (cells->declared != NULL) {
        char *converted = convert_all(cells->declared, text, is_whole);
        if (*is_whole || cells->encoding == NULL) {
            return converted;
        }
        free(converted);
    }
    const char *encoding = cells->encoding != NULL ? cells->encoding
                           : has_utf8_letter(text) ? "UTF-8"
                                                   : NULL;
    cells->has_guessed |= encoding == NULL;
    return convert_all(encoding != NULL ? encoding : LEGACY_ENCODING, text, is_whole);
}

static char *clean_text(struct cells *cells, const char *text, bool *is_whole)
{
    char *clean = copy_as_utf8(cells, text, is_whole);
    size_t size = join_accents(clean);
    for (size_t i = 0; i < size; i++) {
        if (is_control(clean[i])) {
            clean[i] = ' ';
        }
    }
    const char *trimmed = fs_trim(clean, clean + size);
    return memmove(clean, trimmed, strlen(trimmed) + 1);
}

char *cells_clean_text(struct cells *cells, const char *text)
{
    bool is_whole = true;
    char *clean = clean_text(cells, text, &is_whole);
    cells->has_mended |= !is_whole;
    return clean;
}

static void add_error(struct cells *cells, const char *clean)
{
    char *marked = format_string("%c%s", CELL_ERROR, clean);
    add_cell(cells, marked);
    free(marked);
}

void cells_add_text(struct cells *cells, const char *text)
{
    if (text == NULL || is_plain_ascii(text)) {
        add_cell(cells, text != NULL ? text : "");
        return;
    }
    bool is_whole = true;
    char *clean = clean_text(cells, text, &is_whole);
    bool is_name = cells->text.form == TEXT_RECORDS && !cells->has_row;
    cells->has_mended |= !is_whole && is_name;
    (is_whole || is_name ? add_cell : add_error)(cells, clean);
    free(clean);
}

void cells_add_error(struct cells *cells, const char *error)
{
    char *clean = cells_clean_text(cells, error);
    add_error(cells, clean);
    free(clean);
}

/* ---- Numbers and dates ---- */

static bool is_integer(double value)
{
    return fabs(value) < 1e18 && value == (double)(int64_t)value;
}

/* Most cells are whole numbers, and printf would take most of the time. */
static void write_whole(int64_t value, char *text)
{
    if (value < 0) {
        *text++ = '-';
    }
    for (int64_t rest = value / 10; rest != 0; rest /= 10) {
        text++;
    }
    text[1] = '\0';
    do {
        *text-- = (char)('0' + llabs(value % 10));
        value /= 10;
    } while (value != 0);
}

/* 1.234 could be read as thousands, and 1.2340 cannot. */
static void rule_out_thousands(char *text)
{
    const char *first = text + (*text == '-');
    char *point = strchr(text, '.');
    if (point != NULL && point - first <= 3 && *first != '0' &&
        strspn(point + 1, "0123456789") == 3) {
        memmove(point + 5, point + 4, strlen(point + 4) + 1);
        point[4] = '0';
    }
}

/* The fewest digits that give the value back. */
static void write_digits(double value, bool is_float, char text[NUMBER_TEXT_SIZE])
{
    if (isnan(value)) {
        text[0] = '\0';
        return;
    }
    if (is_integer(value)) {
        write_whole((int64_t)value, text);
        return;
    }
    for (int digits = is_float ? FLT_DIG : DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, NUMBER_TEXT_SIZE, "%.*g", digits, value);
        if ((is_float ? strtof(text, NULL) : strtod(text, NULL)) == value) {
            break;
        }
    }
    rule_out_thousands(text);
}

void write_number(double value, char text[NUMBER_TEXT_SIZE])
{
    write_digits(value, false, text);
}

void cells_add_number(struct cells *cells, double value)
{
    char text[NUMBER_TEXT_SIZE];
    write_digits(value, false, text);
    add_cell(cells, text);
}

void cells_add_float(struct cells *cells, float value)
{
    char text[NUMBER_TEXT_SIZE];
    write_digits(value, true, text);
    add_cell(cells, text);
}

void cells_add_date(struct cells *cells, double seconds)
{
    enum { DAY = 24 * 3600 };
    if (isnan(seconds)) {
        add_cell(cells, "");
        return;
    }
    double day = floor(round(seconds) / DAY);
    if (day < FS_FIRST_DAY || day > FS_LAST_DAY) {
        cells_add_error(cells, "#DATE!");
        return;
    }
    int second = (int)(round(seconds) - day * DAY);
    char text[2 * sizeof(fs_date_text)];
    int length = snprintf(text, sizeof text, "%s", fs_day_text((int32_t)day).text);
    if (second > 0) {
        snprintf(text + length, sizeof text - length, " %02d:%02d:%02d", second / 3600,
                 second / 60 % 60, second % 60);
    }
    add_cell(cells, text);
}

/* ---- The end ---- */

bool cells_finish(struct cells *cells, struct text *text, struct failure *failure)
{
    *text = cells->text;
    text->bytes[text->size] = '\0';
    cells->text = (struct text){0};
    if (cells->is_full) {
        return fail_unpacked_size(text->file, cells->limit, failure);
    }
    if (cells->has_mended) {
        failure_warn(
            failure,
            "%s has a label or a name with a byte that is no character, which is shown as " BAD_BYTE
            ". If the file is in another encoding, name it with --encoding",
            text->file);
    }
    if (cells->has_guessed) {
        failure_warn(failure,
                     "%s has text that is not UTF-8, which is read as Windows-1252. If it is in "
                     "another encoding, name it with --encoding",
                     text->file);
    }
    return strspn(text->bytes, " \n\x1f") < text->size ||
           fail_data(failure, "%s is empty", text->file);
}

void cells_free(struct cells *cells)
{
    text_free(&cells->text);
}
