#include "write/report/html.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *entity_of(char c)
{
    switch (c) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    case '\'':
        return "&#39;";
    default:
        return NULL;
    }
}

void put_escaped(FILE *out, const char *text)
{
    while (*text != '\0') {
        size_t length = printable_length(text);
        const char *entity = length == 0 ? "?" : entity_of(*text);
        if (entity != NULL) {
            fputs(entity, out);
        } else {
            fwrite(text, 1, length, out);
        }
        text += length == 0 ? 1 : length;
    }
}

struct shown numeral_fixed(double value, int decimals)
{
    double size = fabs(value);
    const char *sign = value < 0 ? "−" : "";
    if (!isfinite(value)) {
        return isnan(value) ? show("–") : show("%s∞", sign);
    }
    if (size >= 1e15 || decimals > 7) {
        return show("%s%.3g", sign, size);
    }
    struct shown digits = show("%.*f", decimals, size);
    double rounded = strtod(digits.text, NULL);
    return show("%s%s%s", rounded > 0 ? sign : "", show_count(floor(rounded)).text,
                digits.text + strcspn(digits.text, "."));
}

static int decimals_for(double value, int digits)
{
    return value == 0 || !isfinite(value) ? 0
                                          : (int)fmax(0, digits - 1 - floor(log10(fabs(value))));
}

struct shown numeral_rounded(double value)
{
    return numeral_fixed(value, decimals_for(value, 3));
}

struct shown numeral_beside(double value, double other)
{
    bool negligible = isfinite(other) && fabs(value) < fabs(other) / 1000;
    return numeral_fixed(value, decimals_for(negligible ? other : value, 3));
}

struct shown numeral_count(double value)
{
    return value == floor(value) ? numeral_fixed(value, 0) : numeral_rounded(value);
}

struct shown numeral_p(double p)
{
    /* 0.001, the least p-value of 999 replicates, should not pass for 0.0010. */
    bool exact = p >= 0.001 && fabs(p * 1000 - round(p * 1000)) < 1e-9;
    return numeral_fixed(p, exact ? 3 : (int)fmax(3, decimals_for(p, 2)));
}

const char *plural(double count)
{
    return count == 1 ? "" : "s";
}
