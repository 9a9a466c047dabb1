/* What we read ourselves of SAS's and Stata's files: deleted rows, catalogues and long strings. The
 * input is taken for each. For SAS, its first byte chooses the word, the padding and the byte
 * order, and the rest is cut into pages. */
#include "input.h"

#include "alloc.h"
#include "read/stat/long_strings.h"
#include "read/stat/sas.h"

#include <stdlib.h>
#include <string.h>

enum { PAGE = 1024, N_PAGES = 4, PART = 512 };

static struct bytes make_sas_file(const uint8_t *data, size_t size)
{
    struct bytes bytes = {"a", allocate(PAGE * (N_PAGES + 1), 1), .size = PAGE * (N_PAGES + 1)};
    bool is_little = (data[0] & 4) == 0;
    int word = data[0] & 1 ? 8 : 4;
    int sizes = data[0] & 2 ? 200 : 196;
    bytes.data[32] = word == 8 ? '3' : '\0';
    bytes.data[35] = data[0] & 2 ? '3' : '\0';
    bytes.data[37] = (char)is_little;
    bytes.data[sizes + (is_little ? 1 : 2)] = bytes.data[sizes + (is_little ? 5 : 6)] = PAGE >> 8;
    bytes.data[sizes + 8 + (is_little ? 0 : word - 1)] = N_PAGES;
    for (size_t i = 1; i < size && i <= PART * N_PAGES; i++) {
        size_t page =
            N_PAGES - (i - 1) / PART; /* the last first: a catalogue has its index there */
        bytes.data[page * PAGE + (i - 1) % PART] = (char)data[i];
    }
    return bytes;
}

static bool take_entry(void *user, const struct sas_entry *entry)
{
    *(size_t *)user += strlen(entry->format) + strlen(entry->label);
    require((entry->from == NULL) == (entry->to == NULL));
    return true;
}

static void check_long_strings(const uint8_t *data, size_t size)
{
    struct bytes bytes = {"a", memcpy(allocate((int64_t)size, 1), data, size), .size = size};
    struct long_strings strings = long_strings_of(&bytes);
    for (int i = 0; i < 12; i++) {
        const char *text = long_string_at(&strings, i / 4, i % 4);
        require(text == NULL || strlen(text) < size);
    }
    long_strings_free(&strings);
    free(bytes.data);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0) {
        return 0;
    }
    check_long_strings(data, size);
    struct bytes bytes = make_sas_file(data, size);
    read_sas_catalog(&bytes, take_entry, &(size_t){0});
    struct deleted_rows rows;
    struct failure failure = {0};
    check_outcome(find_deleted_rows(&bytes, &rows, &failure), &failure);
    require(rows.n_marks <= PAGE * N_PAGES);
    free(rows.is_deleted);
    free(bytes.data);
    return 0;
}
