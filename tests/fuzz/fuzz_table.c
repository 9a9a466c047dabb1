/* Tables of every kind, and through them encodings, records and layouts. The first byte chooses the
 * reader and its flags. */
#include "input.h"

#include <string.h>

enum { MAX_FLAGS = 4 };

static const struct setting choices[][MAX_FLAGS] = {
    {{"count", "count"}},
    {{"covariates", "age,sex"}, {"factors", "stage"}, {"event_value", "2,dead"}},
    {{"start", "start"}, {"end", "end"}},
    {{"unit", "1"}, {"time", "2"}, {"censored", "3"}, {"covariates", "4"}},
    {{"start", "start"}, {"end", "end"}, {"closing_date", "2010-12-31"}},
    {{"start", "start"}, {"end", "end"}, {"date_format", "excel"}},
    {{"covariates", "age,sex"}},
    {{0}},
};

static const struct file_format formats[] = {
    {0},
    {.decimal = "comma", .missing = "-99,?,age=9, or more", .encoding = "CP932"},
    {.delimiter = ":", .no_header = true},
};

/* A large count is no fault, but it would take the fuzzer's time and memory. */
static bool has_long_number(const uint8_t *data, size_t size)
{
    int run = 0;
    for (size_t i = 0; i < size && run < 4; i++) {
        bool may_be_part = data[i] == '\0' || strchr("0123456789.' ", data[i]) != NULL;
        run = may_be_part ? run + 1 : (data[i] | 0x20) == 'e' && run > 0 ? 4 : 0;
    }
    return run >= 4;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const kinds[][2] = {{"data", "gaussian"},    {"data", "poisson"},
                                           {"data", "bernoulli"},   {"curves:a", "gaussian"},
                                           {"windows", "gaussian"}, {"data", "weibull"},
                                           {"data", "cox"},         {"data", "cox"}};
    if (size == 0) {
        return 0;
    }
    const char *const *kind = kinds[data[0] / 8 % 8];
    const struct file_format *format = &formats[data[0] / 64 % 3];
    struct setting settings[MAX_FLAGS + 4] = {
        {"model", kind[1]}, {"replicates", "0"}, {"missing", format->missing}};
    bool counts_many = data[0] % 8 == 0 && has_long_number(data + 1, size - 1);
    if (strcmp(kind[0], "data") == 0 && !counts_many) {
        memcpy(settings + 3, choices[data[0] % 8], sizeof *choices);
    }
    shared_map();
    check_table(kind[0], write_input("table", data + 1, size - 1), format, settings);
    return 0;
}
