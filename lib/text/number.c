#include "text/number.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "text/words.h"

enum { MAX_LENGTH = 400, MAX_QUICK_DIGITS = 19 };

/* Windows may have the type, and yet set the processor to round it as a double. */
#ifdef _WIN32
enum { HAS_EXTENDED_PRECISION = 0 };
#else
enum { HAS_EXTENDED_PRECISION = LDBL_MANT_DIG == 64 };
#endif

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
    if (!HAS_EXTENDED_PRECISION) {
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
        if (fs_is_digit(*at)) {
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

/* Whether it was a minus. */
static bool skip_sign(struct rewrite *rewrite)
{
    if (skip(rewrite, "-") || skip(rewrite, "\u2212")) {
        return true;
    }
    skip(rewrite, "+");
    return false;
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

/* The exponent, if there is one. Beyond a million it is as good as infinite. */
static bool read_exponent(struct rewrite *rewrite, int *exponent)
{
    if (!skip(rewrite, "e") && !skip(rewrite, "E")) {
        return true;
    }
    bool negative = skip_sign(rewrite);
    const char *first = rewrite->from;
    for (; fs_is_digit(*rewrite->from); rewrite->from++) {
        *exponent = *exponent < 1000000 ? 10 * *exponent + (*rewrite->from - '0') : *exponent;
    }
    *exponent = negative ? -*exponent : *exponent;
    return rewrite->from > first;
}

/* strtod is given digits and an exponent alone, since its decimal mark is the locale's. */
static bool parse_slowly(const char *text, char mark, double *value)
{
    enum { EXPONENT_SIZE = 16 };
    char plain[MAX_LENGTH + EXPONENT_SIZE];
    struct rewrite rewrite = {text, plain};
    if (strlen(text) > MAX_LENGTH) {
        return false;
    }
    if (skip_sign(&rewrite)) {
        *rewrite.to++ = '-';
    }
    bool leading_zero = *rewrite.from == '0';
    size_t n_digits = copy_digits(&rewrite);
    const char *ungrouped = rewrite.to;
    if (n_digits >= 1 && n_digits <= 3 && !leading_zero && !copy_thousands(&rewrite, mark)) {
        return false;
    }
    bool is_grouped = rewrite.to > ungrouped;
    if (is_grouped && strpbrk(rewrite.from, "eE") != NULL) {
        return false; /* the mark in 1.260E+03 can only be decimal */
    }
    size_t n_decimals = 0;
    if (*rewrite.from == mark) {
        rewrite.from++;
        n_decimals = copy_digits(&rewrite);
    }
    int exponent = 0;
    if (n_digits + n_decimals == 0 || !read_exponent(&rewrite, &exponent) ||
        *rewrite.from != '\0') {
        return false;
    }
    snprintf(rewrite.to, EXPONENT_SIZE, "e%d", exponent - (int)n_decimals);
    *value = strtod(plain, NULL);
    return isfinite(*value);
}

bool fs_parse_number(const char *text, int mark, double *value)
{
    char character = mark == FS_MARK_POINT ? '.' : ',';
    return parse_quickly(text, character, value) || parse_slowly(text, character, value);
}

/* Whether a number with one mark has three digits after it, as it must to have two readings. */
static bool could_be_thousands(const char *mark)
{
    return fs_is_digit(mark[1]) && fs_is_digit(mark[2]) && fs_is_digit(mark[3]) &&
           !fs_is_digit(mark[4]);
}

int fs_number_marks(const char *text, double *value)
{
    double other = 0;
    if (parse_quickly(text, '.', value)) {
        const char *point = strchr(text, '.');
        bool either =
            point == NULL || (could_be_thousands(point) && parse_slowly(text, ',', &other));
        return either ? FS_MARK_EITHER : FS_MARK_POINT;
    }
    if (parse_quickly(text, ',', value) && !could_be_thousands(strchr(text, ','))) {
        return FS_MARK_COMMA;
    }
    int marks = parse_slowly(text, ',', value) ? FS_MARK_COMMA : 0;
    if (parse_slowly(text, '.', &other)) {
        *value = other;
        marks |= FS_MARK_POINT;
    }
    return marks;
}

/* ---- Writing ---- */

fs_numeral fs_numeral_of(double value)
{
    fs_numeral numeral = {""};
    double again = NAN;
    for (int n_digits = DBL_DIG; n_digits <= DBL_DECIMAL_DIG && again != value; n_digits++) {
        snprintf(numeral.text, sizeof numeral.text, "%.*g", n_digits, value == 0 ? 0 : value);
        char *mark = numeral.text + strspn(numeral.text, "-0123456789");
        if (isfinite(value) && *mark != '\0' && *mark != 'e') {
            const char *decimals = mark + strcspn(mark, digits);
            *mark = '.';
            memmove(mark + 1, decimals, strlen(decimals) + 1);
        }
        fs_parse_number(numeral.text, FS_MARK_POINT, &again);
    }
    return numeral;
}

fs_numeral fs_rounded_numeral(double value)
{
    enum { DIGITS = 6 };
    double scale = pow(10, fmax(0, DIGITS - 1 - floor(log10(fabs(value)))));
    return fs_numeral_of(isfinite(scale) ? round(value * scale) / scale : value);
}
