#include "read/stat/sas.h"

#include "alloc.h"

struct sas_file sas_file_of(const struct bytes *bytes)
{
    enum { WORD_MARK = 32, PAD_MARK = 35, BYTE_ORDER = 37, SIZES = 196, WIDE = 0x33, LEAST = 1024 };
    struct binary all = {(const unsigned char *)bytes->data, bytes->size, false};
    all.is_big_endian = binary_number(all, BYTE_ORDER, 1) == 0;
    struct sas_file file = {all, binary_number(all, WORD_MARK, 1) == WIDE ? 8 : 4,
                            .pad = binary_number(all, PAD_MARK, 1) == WIDE ? 4 : 0};
    file.header_size = binary_number(all, SIZES + file.pad, 4);
    file.page_size = binary_number(all, SIZES + file.pad + 4, 4);
    if (file.page_size >= LEAST && file.header_size >= LEAST && file.header_size <= all.size) {
        uint64_t stated = binary_number(all, SIZES + file.pad + 8, file.word);
        file.n_pages = (all.size - file.header_size) / file.page_size;
        file.n_pages = stated < file.n_pages ? stated : file.n_pages;
    }
    return file;
}

struct binary sas_page(const struct sas_file *file, uint64_t number)
{
    return (struct binary){file->all.data + file->header_size + number * file->page_size,
                           file->page_size, file->all.is_big_endian};
}

/* ---- Deleted rows ---- */

/* Bits of a page's type, and what a pointer says of the block that it points to. */
enum { HAS_DELETED = 0x80, DATA_PAGE = 0x100, MIXED_PAGE = 0x200, INDEX_PAGE = 0x9000 };
enum { PLAIN = 0, UNUSED = 1, DELETED = 5 };

struct walk {
    struct sas_file file;
    unsigned char *data;
    struct deleted_rows *rows;
    uint64_t row_size, n_stated, n_found, n_hidden;
    uint64_t count_at; /* where the number of rows stands in the file, or 0 */
};

static void read_pointers(struct walk *walk, struct binary page, uint64_t count)
{
    enum { ROW_SIZE = 5, N_ROWS = 6, N_DELETED = 7 }; /* words of the block that describes rows */
    uint64_t word = walk->file.word;
    uint64_t start = (uint64_t)(page.data - walk->data);
    for (uint64_t at = 4 * word + 8; count > 0 && binary_holds(page, at, 3 * word);
         count--, at += 3 * word) {
        uint64_t block = binary_number(page, at, word);
        uint64_t state = page.data[at + 2 * word];
        if (state == DELETED) {
            walk->data[start + at + 2 * word] = UNUSED;
            walk->n_hidden++;
        } else if (state == PLAIN && walk->count_at == 0 && binary_holds(page, block, 8 * word) &&
                   (binary_number(page, block, 4) == 0xf7f7f7f7 ||
                    binary_number(page, block + word - 4, 4) == 0xf7f7f7f7)) {
            walk->row_size = binary_number(page, block + ROW_SIZE * word, word);
            walk->n_stated = binary_number(page, block + N_DELETED * word, word);
            walk->count_at = start + block + N_ROWS * word;
        }
    }
}

/* A page's rows are followed by a gap of a stated size, and then by a bit for each. */
static void read_marks(struct walk *walk, struct binary page, bool has_marks, uint64_t n_pointers,
                       uint64_t n_rows)
{
    uint64_t word = walk->file.word;
    uint64_t first_row = (4 * word + 8 + 3 * word * n_pointers + 7) / 8 * 8;
    uint64_t marks = first_row + n_rows * walk->row_size + binary_number(page, 3 * word, 4);
    struct deleted_rows *rows = walk->rows;
    for (uint64_t row = 0; row < n_rows && row < page.size; row++) {
        bool is_deleted = has_marks && binary_number(page, marks + row / 8, 1) & 0x80U >> row % 8;
        rows->is_deleted = make_room(rows->is_deleted, rows->n_marks, sizeof *rows->is_deleted);
        rows->is_deleted[rows->n_marks++] = is_deleted;
        walk->n_found += is_deleted;
    }
}

static void lower_row_count(const struct walk *walk)
{
    uint64_t word = walk->file.word;
    uint64_t count = binary_number(walk->file.all, walk->count_at, word) - walk->n_hidden;
    for (uint64_t i = 0; i < word; i++, count >>= 8) {
        walk->data[walk->count_at + (walk->file.all.is_big_endian ? word - 1 - i : i)] =
            (unsigned char)count;
    }
}

bool find_deleted_rows(struct bytes *bytes, struct deleted_rows *rows, struct failure *failure)
{
    *rows = (struct deleted_rows){0};
    struct walk walk = {sas_file_of(bytes), (unsigned char *)bytes->data, .rows = rows};
    for (uint64_t number = 0; number < walk.file.n_pages; number++) {
        struct binary page = sas_page(&walk.file, number);
        uint64_t at = 4 * walk.file.word;
        uint64_t type = binary_number(page, at, 2);
        uint64_t n_blocks = binary_number(page, at + 2, 2);
        uint64_t n_pointers = type & DATA_PAGE ? 0 : binary_number(page, at + 4, 2);
        if (type & INDEX_PAGE) {
            continue;
        }
        read_pointers(&walk, page, n_pointers);
        if (type & (DATA_PAGE | MIXED_PAGE) && n_blocks > n_pointers) {
            read_marks(&walk, page, type & HAS_DELETED, n_pointers, n_blocks - n_pointers);
        }
    }
    if (walk.n_found + walk.n_hidden != walk.n_stated) {
        return fail_data(failure,
                         "%s has rows that SAS has marked as deleted, but which they are cannot be "
                         "told. Copy it in SAS with a DATA step, which drops them",
                         bytes->file);
    }
    if (walk.n_hidden > 0) {
        lower_row_count(&walk);
    }
    return true;
}
