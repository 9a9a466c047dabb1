/* A catalogue of formats. ReadStat gives one end of a range, turns -7 into -0.625, and drops codes
 * where several share a label. */
#include "read/stat/sas.h"

#include "alloc.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct catalog {
    struct sas_file file;
    bool (*take)(void *, const struct sas_entry *);
    void *user;
    uint64_t work_left; /* in bytes: a damaged file can lead round in circles */
};

/* A format: its ranges, each with the number of its label, and then the labels. */
struct format {
    struct binary block;
    char *name;
    uint64_t n_ranges, n_labels;
    uint64_t first_range;
    char **labels;
    bool *is_used;
};

/* Without the spaces that pad it. The caller frees it. */
static char *copy_text(struct binary block, uint64_t at, uint64_t size)
{
    size = binary_holds(block, at, size) ? size : 0;
    char *text = allocate((int64_t)size + 1, 1);
    if (size > 0) {
        memcpy(text, block.data + at, size);
    }
    for (size = strlen(text); size > 0 && text[size - 1] == ' '; size--) {
        text[size - 1] = '\0';
    }
    return text;
}

/* ---- One format ---- */

/* Ranges and labels are records, whose size follows their kind. */
static uint64_t range_size(const struct format *format, uint64_t at)
{
    uint64_t size = binary_number(format->block, at + 2, 2);
    return 6 + (format->block.is_big_endian && size % 256 == 0 ? size / 256 : size);
}

/* Numbers are kept so that their bytes sort: one that is positive with its sign turned, and one
 * that is negative with every bit turned. ReadStat's own catalogues turn only the sign of both.
 * Missing values, which come first, give NaN. */
static double read_number(struct binary block, uint64_t at, bool is_by_sas)
{
    block.is_big_endian = true;
    uint64_t bits = binary_number(block, at, 8);
    const uint64_t sign = (uint64_t)1 << 63;
    bits ^= bits & sign || !(is_by_sas || (bits & 0xff) == 0xff) ? sign : UINT64_MAX;
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return binary_number(block, at, 2) == 0 ? NAN : value + 0.0;
}

static void read_bounds(const struct catalog *catalog, const struct format *format, uint64_t at,
                        struct sas_entry *entry, char *texts[2])
{
    enum { NUMBERS = 1, TEXT_RANGE = 11, LONE_NUMBER = 22 };
    enum { FROM_LOW = 1, TO_HIGH = 2, ABOVE = 4, BELOW = 8 };
    struct binary block = format->block;
    uint64_t kind = binary_number(block, at + 6, 1);
    uint64_t flags = binary_number(block, at + 7, 1);
    uint64_t first = 14 + 2 * catalog->file.pad;
    if (format->name[0] == '$') {
        uint64_t width = (range_size(format, at) - first) / (kind == TEXT_RANGE ? 2 : 1);
        texts[0] = copy_text(block, at + first, width);
        texts[1] = copy_text(block, at + first + (kind == TEXT_RANGE ? width : 0), width);
        bool is_open = kind == TEXT_RANGE && flags != 0;
        entry->from = is_open && flags & FROM_LOW ? "" : texts[0];
        entry->to = is_open && flags & TO_HIGH ? "~~" : texts[1];
        entry->leaves_from = is_open && flags & ABOVE;
        entry->leaves_to = is_open && flags & BELOW;
    } else if (kind == NUMBERS) {
        entry->low = flags & FROM_LOW ? -INFINITY : read_number(block, at + first, true);
        entry->high = flags & TO_HIGH ? INFINITY : read_number(block, at + first + 8, true);
        entry->leaves_from = flags & ABOVE;
        entry->leaves_to = flags & BELOW;
    } else {
        entry->low = entry->high = read_number(block, at + LONE_NUMBER, false);
    }
}

static bool read_labels(struct format *format)
{
    enum { SIZE = 8, TEXT = 10 };
    uint64_t at = format->first_range;
    for (uint64_t i = 0; i < format->n_ranges; i++) {
        at += range_size(format, at);
    }
    for (uint64_t i = 0; i < format->n_labels; i++) {
        uint64_t size = binary_number(format->block, at + SIZE, 2);
        if (!binary_holds(format->block, at + TEXT, size)) {
            return false;
        }
        format->labels[i] = copy_text(format->block, at + TEXT, size);
        at += TEXT + size + 1;
    }
    return true;
}

/* The label that no range has is that of OTHER. */
static bool give_entries(const struct catalog *catalog, const struct format *format)
{
    bool ok = true;
    uint64_t at = format->first_range;
    for (uint64_t i = 0; ok && i < format->n_ranges; i++, at += range_size(format, at)) {
        uint64_t label = binary_number(format->block, at + 10 + catalog->file.pad, 4);
        if (label >= format->n_labels) {
            return false;
        }
        format->is_used[label] = true;
        struct sas_entry entry = {format->name, .label = format->labels[label]};
        char *texts[2] = {NULL, NULL};
        read_bounds(catalog, format, at, &entry, texts);
        ok = catalog->take(catalog->user, &entry);
        free(texts[0]);
        free(texts[1]);
    }
    uint64_t last = format->n_labels - 1;
    struct sas_entry other = {format->name, format->labels[last], .is_other = true};
    return ok && (format->is_used[last] || catalog->take(catalog->user, &other));
}

static bool read_format(const struct catalog *catalog, struct binary block)
{
    enum { NAME = 8, HEADER = 106, LONG_NAME = 32 };
    bool is_wide = catalog->file.word == 8;
    uint64_t flags = binary_number(block, 2, 1);
    uint64_t counts = (is_wide ? 42 : 38) + (flags & 0x08 ? 4 : 0);
    struct format format = {block, .n_ranges = binary_number(block, counts, catalog->file.word),
                            .first_range = HEADER + (is_wide ? 32 : 0) + (flags & 0x08 ? 20 : 0)};
    format.n_labels = binary_number(block, counts + catalog->file.word, catalog->file.word);
    if (block.size < format.first_range || format.n_labels == 0) {
        return true;
    }
    if (format.n_ranges > block.size || format.n_labels > block.size) {
        return false;
    }
    bool has_long_name = flags & (is_wide ? 0x20 : 0x80);
    format.name =
        has_long_name ? copy_text(block, format.first_range, LONG_NAME) : copy_text(block, NAME, 8);
    format.first_range += has_long_name ? LONG_NAME : 0;
    format.labels = allocate((int64_t)format.n_labels, sizeof *format.labels);
    format.is_used = allocate((int64_t)format.n_labels, sizeof *format.is_used);
    bool ok = read_labels(&format) && give_entries(catalog, &format);
    for (uint64_t i = 0; i < format.n_labels; i++) {
        free(format.labels[i]);
    }
    free(format.labels);
    free(format.is_used);
    free(format.name);
    return ok;
}

/* ---- The catalogue ---- */

/* A format is kept in a chain of pieces. Each gives the page, from 1, and the place of the next. */
static bool read_chain(struct catalog *catalog, uint64_t page, uint64_t at)
{
    const struct sas_file *file = &catalog->file;
    uint64_t head = 4 * file->word;
    unsigned char *data = NULL;
    uint64_t size = 0;
    bool ok = true;
    while (ok && page > 0 && at > 0 && page <= file->n_pages) {
        at += file->header_size + (page - 1) * file->page_size;
        uint64_t length = binary_number(file->all, at + file->word + 2, 2);
        ok = binary_holds(file->all, at, head + length) && head + length <= catalog->work_left;
        if (ok) {
            catalog->work_left -= head + length;
            data = reallocate(data, (int64_t)(size + length + 1), 1);
            memcpy(data + size, file->all.data + at + head, length);
            size += length;
        }
        page = binary_number(file->all, at, file->word);
        at = binary_number(file->all, at + file->word, 2);
    }
    ok = ok && (data == NULL ||
                read_format(catalog, (struct binary){data, size, file->all.is_big_endian}));
    free(data);
    return ok;
}

static bool is_index_entry(struct binary page, uint64_t at)
{
    return binary_holds(page, at, 4) && memcmp(page.data + at, "XLSR", 4) == 0;
}

/* Some entries of the index have 8 bytes between them. Those marked O are formats. */
static bool read_index(struct catalog *catalog, struct binary page, uint64_t at)
{
    uint64_t word = catalog->file.word;
    uint64_t size = 212 + catalog->file.pad + (word == 8 ? 72 : 0);
    uint64_t mark = 50 + catalog->file.pad + (word == 8 ? 24 : 0);
    bool ok = true;
    for (; ok && (is_index_entry(page, at) || is_index_entry(page, at += 8)); at += size) {
        ok = binary_number(page, at + mark, 1) != 'O' ||
             read_chain(catalog, binary_number(page, at + word, word),
                        binary_number(page, at + 2 * word, 2));
    }
    return ok;
}

bool read_sas_catalog(const struct bytes *bytes, bool (*take)(void *, const struct sas_entry *),
                      void *user)
{
    enum { FIRST_INDEX = 1, FIRST_CONTENTS = 3, MOST_REPEATS = 8 };
    struct catalog catalog = {sas_file_of(bytes), take, user, MOST_REPEATS * (uint64_t)bytes->size};
    const struct sas_file *file = &catalog.file;
    bool ok = file->n_pages > FIRST_INDEX &&
              read_index(&catalog, sas_page(file, FIRST_INDEX),
                         856 + 2 * file->pad + (file->word == 8 ? 144 : 0));
    for (uint64_t page = FIRST_CONTENTS; ok && page < file->n_pages; page++) {
        ok = read_index(&catalog, sas_page(file, page), 16);
    }
    return ok;
}
