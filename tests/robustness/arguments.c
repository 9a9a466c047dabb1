#include "robustness/arguments.h"

#include <float.h>

/* Added to a valid number, it gives one that a careless cast to 32 bits would take for valid. */
#define WRAP_AROUND (INT64_C(1) << 32)

double real_argument(const char *name, double value)
{
    const double values[] = {value, NAN, INFINITY, -DBL_MAX, DBL_MAX, 1e90, 1e6, 1e-300, 0, -1};
    return values[choose_value(name, MUST_FAIL, 1, COUNT(values) - 2)];
}

int64_t natural_argument(const char *name, int64_t value, int64_t largest)
{
    const int64_t values[] = {value, -1, -largest - 1, 0, 1, largest};
    return values[choose_value(name, MUST_FAIL, 2, 3)];
}

int64_t size_argument(const char *name, int64_t n, bool must_match)
{
    const int64_t values[] = {n, -1, INT64_MIN, INT64_MAX, n + WRAP_AROUND, 0, n - 1, n / 2, n + 1};
    return values[must_match ? choose_value(name, MUST_FAIL, 8, 0)
                             : choose_value(name, MUST_FAIL, 4, 3)];
}

int64_t index_argument(const char *name, int64_t value, int count, int64_t largest, bool vary)
{
    const int64_t values[] = {value, -1, count, largest, -largest - 1, value + WRAP_AROUND};
    int n_bad = largest == INT64_MAX ? 5 : 4;
    int choice = choose_value(name, MUST_FAIL, n_bad, vary ? count - 1 : 0);
    return choice <= n_bad ? values[choice] : (value + choice - n_bad) % count;
}

const char *text_argument(const char *name, const char *text)
{
    static char long_text[5000];
    memset(long_text, 'x', sizeof long_text - 1);
    const char *values[] = {text, NULL, "", "%s%n\xff", long_text};
    const char *value = values[choose_value(name, MUST_FAIL, 1, 3)];
    return value == NULL ? NULL : passing_copy(value, strlen(value) + 1);
}

const int32_t *integers_argument(const char *name, const int32_t *values, int64_t n)
{
    enum { N_BAD = 3 };
    const int32_t one_element[] = {-1, INT32_MIN, INT32_MAX, 1000, 0};
    const int32_t every_element[] = {0, 1};
    int choice =
        choose_value(name, MUST_FAIL, N_BAD, 1 + COUNT(one_element) + COUNT(every_element) - N_BAD);
    if (choice == 1) {
        return NULL;
    }
    int32_t *copy = passing_copy(values, n * sizeof *values);
    int which = choice - 2;
    if (which >= COUNT(one_element)) {
        for (int64_t i = 0; i < n; i++) {
            copy[i] = every_element[which - COUNT(one_element)];
        }
    } else if (which >= 0 && n > 0) {
        copy[choose_below(n)] = one_element[which];
    }
    return copy;
}

const double *reals_argument(const char *name, const double *values, int64_t n, bool finite)
{
    const double one_element[] = {NAN, INFINITY, DBL_MAX, 1e90, 1e15, 1e-300, 0, -1};
    const double factors[] = {0, 1e90, 1e-300};
    int n_bad = finite ? 3 : 0;
    int choice =
        choose_value(name, MUST_FAIL, n_bad, 1 + COUNT(one_element) + COUNT(factors) - n_bad);
    if (choice == 1 || values == NULL) {
        return NULL;
    }
    double *copy = passing_copy(values, n * sizeof *values);
    int which = choice - 2;
    if (which >= COUNT(one_element)) {
        for (int64_t i = 0; i < n; i++) {
            copy[i] *= factors[which - COUNT(one_element)];
        }
    } else if (which >= 0 && n > 0) {
        copy[choose_below(n)] = one_element[which];
    }
    return copy;
}
