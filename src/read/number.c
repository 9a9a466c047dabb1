#include "read/number.h"

#include "read/words.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_LENGTH = 400, MAX_QUICK_DIGITS = 19 };

static const char digits[] = "0123456789";

/* ---- The common case, several times quicker than strtod ---- */

/* A quotient of exact operands is rounded once, and so correctly (Clinger 1990). One in extended
 * precision is rounded twice, which can only err if the first result lies midway between doubles.
 */
static bool divide_exactly(uint64_t mantissa, int decimals, double *value)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,
                                    1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19};
    if (FLT_EVAL_METHOD == 0 && mantissa <= UINT64_C(1) << DBL_MANT_DIG) {
        *value = (double)mantissa / powers[decimals];
        return true;
    }
    if (LDBL_MANT_DIG != 64) {
        return false;
    }
    long double quotient = (long double)mantissa / powers[decimals];
    *value = (double)quotient;
    long double mirrored = quotient + (quotient - *value);
    return mirrored == quotient || (double)mirrored != mirrored;
}

static bool parse_quickly(const char *text, char mark, double *value)
{
    const char *first = text + (*text == '-');
    const char *at = first;
    const char *point = NULL;
    uint64_t mantissa = 0;
    for (; *at != '\0'; at++) {
        if (is_digit(*at)) {
            mantissa = 10 * mantissa + (uint64_t)(*at - '0');
        } else if (*at == mark && point == NULL) {
            point = at;
        } else {
            return false;
        }
    }
    int64_t n_digits = at - first - (point != NULL);
    if (n_digits == 0 || n_digits > MAX_QUICK_DIGITS ||
        !divide_exactly(mantissa, point != NULL ? (int)(at - point - 1) : 0, value)) {
        return false;
    }
    *value = first > text ? -*value : *value;
    return true;
}

/* ---- Every other case, rewritten for strtod ---- */

struct rewrite {
    const char *from;
    char *to;
};

static bool skip(struct rewrite *rewrite, const char *prefix)
{
    size_t length = strlen(prefix);
    bool found = strncmp(rewrite->from, prefix, length) == 0;
    rewrite->from += found ? length : 0;
    return found;
}

static void copy_sign(struct rewrite *rewrite)
{
    if (skip(rewrite, "-") || skip(rewrite, "\u2212")) {
        *rewrite->to++ = '-';
    } else {
        skip(rewrite, "+");
    }
}

static size_t copy_digits(struct rewrite *rewrite)
{
    size_t count = strspn(rewrite->from, digits);
    memcpy(rewrite->to, rewrite->from, count);
    rewrite->from += count;
    rewrite->to += count;
    return count;
}

/* Copies the groups of three after a first group; false if one has another size. */
static bool copy_thousands(struct rewrite *rewrite, char mark)
{
    const char *separators[] = {mark == '.' ? "," : ".", " ", "\u00a0", "\u202f", "'", "\u2019"};
    for (size_t i = 0; i < sizeof separators / sizeof separators[0]; i++) {
        const char *start = rewrite->from;
        while (skip(rewrite, separators[i])) {
            if (copy_digits(rewrite) != 3) {
                return false;
            }
        }
        if (rewrite->from > start) {
            break;
        }
    }
    return true;
}

static bool parse_slowly(const char *text, char mark, double *value)
{
    char plain[MAX_LENGTH + 1];
    struct rewrite rewrite = {text, plain};
    if (strnlen(text, sizeof plain) > MAX_LENGTH) {
        return false;
    }
    copy_sign(&rewrite);
    bool leading_zero = *rewrite.from == '0';
    size_t n_digits = copy_digits(&rewrite);
    if (n_digits >= 1 && n_digits <= 3 && !leading_zero && !copy_thousands(&rewrite, mark)) {
        return false;
    }
    if (*rewrite.from == mark) {
        rewrite.from++;
        *rewrite.to++ = '.';
        n_digits += copy_digits(&rewrite);
    }
    if (skip(&rewrite, "e") || skip(&rewrite, "E")) {
        *rewrite.to++ = 'e';
        copy_sign(&rewrite);
        if (copy_digits(&rewrite) == 0) {
            return false;
        }
    }
    *rewrite.to = '\0';
    if (n_digits == 0 || *rewrite.from != '\0') {
        return false;
    }
    *value = strtod(plain, NULL);
    return isfinite(*value);
}

bool parse_number(const char *text, int mark, double *value)
{
    char character = mark == MARK_POINT ? '.' : ',';
    return parse_quickly(text, character, value) || parse_slowly(text, character, value);
}

/* Whether a number with one mark has three digits after it, as it must to have two readings. */
static bool could_be_thousands(const char *mark)
{
    return is_digit(mark[1]) && is_digit(mark[2]) && is_digit(mark[3]) && !is_digit(mark[4]);
}

int number_marks(const char *text, double *value)
{
    double other = 0;
    if (parse_quickly(text, '.', value)) {
        const char *point = strchr(text, '.');
        bool either =
            point == NULL || (could_be_thousands(point) && parse_slowly(text, ',', &other));
        return either ? MARK_EITHER : MARK_POINT;
    }
    if (parse_quickly(text, ',', value) && !could_be_thousands(strchr(text, ','))) {
        return MARK_COMMA;
    }
    int marks = parse_slowly(text, ',', value) ? MARK_COMMA : 0;
    if (parse_slowly(text, '.', &other)) {
        *value = other;
        marks |= MARK_POINT;
    }
    return marks;
}

/* ---- Counts, ids and gaps ---- */

bool parse_count(const char *text, int32_t *count)
{
    int64_t value = 0;
    const char *at = text;
    for (; is_digit(*at) && value <= INT32_MAX; at++) {
        value = 10 * value + (*at - '0');
    }
    *count = (int32_t)value;
    return at > text && *at == '\0' && value <= INT32_MAX;
}

/* R writes 100000 as 1e+05. From 1e+11 a spreadsheet does the like, but rounds the digits away. */
static const char *expand_exponent(const char *text, char buffer[LOOSE_ID_SIZE])
{
    double value = 0;
    if (!parse_number(text, MARK_POINT, &value) || value >= 1e11 || value != floor(value)) {
        return text;
    }
    snprintf(buffer, LOOSE_ID_SIZE, "%.0f", value);
    return buffer;
}

const char *loose_id(const char *text, char buffer[LOOSE_ID_SIZE])
{
    const char *first = text;
    const char *end = text + strspn(text, digits);
    if (end > text && strchr(end, '+') != NULL) {
        return expand_exponent(text, buffer);
    }
    if (*end == '.' || *end == ',') {
        size_t zeros = strspn(end + 1, "0");
        if (end[1 + zeros] != '\0' || zeros == 3) { /* 1.000 may be a thousand */
            return text;
        }
    } else if (*end != '\0') {
        return text;
    }
    while (*first == '0' && first + 1 < end) {
        first++;
    }
    if (end == text || end - first >= LOOSE_ID_SIZE) {
        return text;
    }
    memcpy(buffer, first, (size_t)(end - first));
    buffer[end - first] = '\0';
    return buffer;
}

bool is_missing_word(const char *text)
{
    static const char *const words[] = {"", ".", "NA", "N/A", "NaN", "NULL", "#N/A", "<NA>"};
    if (is_digit(text[0]) || strnlen(text, 5) > 4) {
        return false;
    }
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++) {
        if ((text[0] | 0x20) == (words[i][0] | 0x20) && strcasecmp(text, words[i]) == 0) {
            return true;
        }
    }
    return false;
}
