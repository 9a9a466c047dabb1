/* As Stata's "help dta" has it, a cell holds the column and the row at which its text was first
 * used: in 3 and 5 bytes, where format 118 has 2 and 6. The texts follow the data. */
#include "read/stat/long_strings.h"

#include "alloc.h"

#include <stdlib.h>
#include <string.h>

struct long_string {
    uint64_t row, column;
    const char *text;
};

static bool has_text(struct binary file, uint64_t at, const char *text)
{
    return binary_holds(file, at, strlen(text)) && memcmp(file.data + at, text, strlen(text)) == 0;
}

static int compare_places(const void *left, const void *right)
{
    const struct long_string *a = left;
    const struct long_string *b = right;
    return a->row != b->row ? (a->row > b->row) - (a->row < b->row)
                            : (a->column > b->column) - (a->column < b->column);
}

static void find_columns(struct long_strings *self, uint64_t types)
{
    enum { STRL = 32768, DOUBLE = 65526 };
    static const uint64_t sizes[] = {8, 4, 4, 2, 1}; /* double, float, long, int and byte */
    self->offsets = allocate((int64_t)self->n_columns, sizeof *self->offsets);
    for (uint64_t i = 0; i < self->n_columns; i++) {
        uint64_t type = binary_number(self->file, types + 2 * i, 2);
        self->offsets[i] = type == STRL ? (int64_t)self->row_size : -1;
        self->row_size += type == STRL                          ? 8
                          : type >= DOUBLE && type < DOUBLE + 5 ? sizes[type - DOUBLE]
                                                                : type;
    }
}

static void find_texts(struct long_strings *self, uint64_t at)
{
    enum { COLUMN = 3, ROW = 7, SIZE = 16, TEXT = 20 };
    struct binary file = self->file;
    for (uint64_t size = 0; has_text(file, at, "GSO"); at += TEXT + size) {
        size = binary_number(file, at + SIZE, 4);
        if (size > 0 && binary_holds(file, at + TEXT, size) &&
            file.data[at + TEXT + size - 1] == 0) {
            self->strings = make_room(self->strings, self->count, sizeof *self->strings);
            self->strings[self->count++] = (struct long_string){
                binary_number(file, at + ROW, 8), binary_number(file, at + COLUMN, 4),
                (const char *)file.data + at + TEXT};
        }
    }
    if (self->count > 0) {
        qsort(self->strings, (size_t)self->count, sizeof *self->strings, compare_places);
    }
}

struct long_strings long_strings_of(const struct bytes *bytes)
{
    static const char start[] = "<stata_dta><header><release>119</release><byteorder>";
    enum { TYPES = 2, DATA = 9, STRLS = 10 }; /* places in the map of the file */
    struct long_strings self = {.file = {(const unsigned char *)bytes->data, bytes->size, false}};
    if (!has_text(self.file, 0, start)) {
        return self;
    }
    self.file.is_big_endian = has_text(self.file, strlen(start), "MSF");
    uint64_t at = strlen(start) + strlen("MSF</byteorder><K>");
    uint64_t n_columns = binary_number(self.file, at, 4);
    at += 4 + strlen("</K><N>") + 8 + strlen("</N><label>");
    at += 2 + binary_number(self.file, at, 2) + strlen("</label><timestamp>");
    at += 1 + binary_number(self.file, at, 1) + strlen("</timestamp></header>");
    if (has_text(self.file, at, "<map>") && n_columns < bytes->size) {
        at += strlen("<map>");
        self.n_columns = n_columns;
        self.first_row = binary_number(self.file, at + 8 * DATA, 8) + strlen("<data>");
        find_columns(&self,
                     binary_number(self.file, at + 8 * TYPES, 8) + strlen("<variable_types>"));
        find_texts(&self, binary_number(self.file, at + 8 * STRLS, 8) + strlen("<strls>"));
    }
    return self;
}

void long_strings_free(struct long_strings *strings)
{
    free(strings->offsets);
    free(strings->strings);
}

/* A file that ReadStat wrote has the sizes of format 118, so nothing is found in it this way. */
const char *long_string_at(const struct long_strings *strings, int64_t row, int32_t column)
{
    if (strings->count == 0 || (uint64_t)column >= strings->n_columns ||
        strings->offsets[column] < 0) {
        return NULL;
    }
    uint64_t at =
        strings->first_row + (uint64_t)row * strings->row_size + (uint64_t)strings->offsets[column];
    struct long_string key = {binary_number(strings->file, at + 3, 5),
                              binary_number(strings->file, at, 3), NULL};
    const struct long_string *found =
        bsearch(&key, strings->strings, (size_t)strings->count, sizeof key, compare_places);
    return found != NULL ? found->text : NULL;
}
