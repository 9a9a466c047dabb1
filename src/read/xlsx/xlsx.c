#include "read/xlsx/xlsx.h"

#include "alloc.h"
#include "read/table/choice.h"
#include "read/xlsx/sheet.h"
#include "text/words.h"

#include <stdlib.h>
#include <string.h>

/* A new workbook comes with a few empty sheets. One with many is not searched for them. */
static bool find_default(const struct workbook *workbook, int32_t *only, struct failure *failure)
{
    enum { MAX_PROBES = 16 };
    int32_t n_visible = 0;
    for (int32_t i = 0; i < workbook->n_sheets; i++) {
        n_visible += !workbook->sheets[i].is_hidden;
    }
    int32_t n_found = 0;
    for (int32_t i = 0; i < workbook->n_sheets && n_found < 2; i++) {
        const struct sheet *sheet = &workbook->sheets[i];
        bool found = !sheet->is_hidden;
        if (found && n_visible > 1 && n_visible <= MAX_PROBES &&
            !probe_sheet(workbook, sheet, &found, failure)) {
            return false;
        }
        *only = found ? i : *only;
        n_found += found;
    }
    *only = n_found == 1 ? *only : n_found == 0 ? 0 : -1;
    return true;
}

static bool choose_sheet(const struct workbook *workbook, const struct file_format *format,
                         int32_t *chosen, struct failure *failure)
{
    struct parts parts = {.file = workbook->zip->packed->file,
                          .noun = "sheet",
                          .count = workbook->n_sheets,
                          .names = allocate(workbook->n_sheets, sizeof(char *))};
    for (int32_t i = 0; i < workbook->n_sheets; i++) {
        parts.names[i] = workbook->sheets[i].name;
    }
    bool ok = find_default(workbook, &parts.fallback, failure) &&
              choose_part(&parts, format, chosen, failure);
    free(parts.names);
    return ok;
}

static bool read_chosen(const struct workbook *workbook, const struct sheet *sheet,
                        const struct file_format *format, struct text *text,
                        struct failure *failure)
{
    const struct bytes *packed = workbook->zip->packed;
    char *name = workbook->n_sheets == 1 ? copy_string(packed->file)
                                         : format_string("%s[%s]", packed->file, sheet->name);
    struct cells cells;
    cells_begin(&cells, name, TEXT_SHEET, format, packed->allowance);
    cells.text.counts_from_1904 = workbook->counts_from_1904;
    bool ok = read_sheet(workbook, sheet, &cells, failure) && cells_finish(&cells, text, failure);
    cells_free(&cells);
    free(name);
    return ok;
}

/* The sheet of that name, or -1. In the data's own workbook, the name is that of their sheet. */
static int32_t find_named(const struct workbook *workbook, const struct sheet_choice *choice)
{
    bool is_theirs = choice->file != NULL && strcmp(choice->file, workbook->zip->packed->file) == 0;
    for (int32_t i = 0; i < workbook->n_sheets && choice->name != NULL && !is_theirs; i++) {
        if (fs_compare_folded(workbook->sheets[i].name, choice->name) == 0) {
            return i;
        }
    }
    return -1;
}

static bool visit_sheets(const struct workbook *workbook, const struct file_format *format,
                         struct failure *failure)
{
    const struct table_visitor *each = format->sheet.each;
    int32_t named = find_named(workbook, &format->sheet);
    bool ok = true;
    for (int32_t i = 0; ok && i < workbook->n_sheets; i++) {
        const struct sheet *sheet = &workbook->sheets[i];
        struct text text = {0};
        if (named >= 0 ? i == named : !sheet->is_hidden) {
            ok = read_chosen(workbook, sheet, format, &text, failure) &&
                 each->visit(each->user, &text, sheet->name, failure);
        }
        text_free(&text);
    }
    return ok;
}

bool read_xlsx(struct zip *zip, const struct file_format *format, struct text *text,
               struct failure *failure)
{
    struct workbook workbook;
    int32_t chosen = 0;
    bool ok = workbook_open(zip, &workbook, failure) &&
              (format->sheet.each != NULL
                   ? visit_sheets(&workbook, format, failure)
                   : choose_sheet(&workbook, format, &chosen, failure) &&
                         read_chosen(&workbook, &workbook.sheets[chosen], format, text, failure));
    workbook_free(&workbook);
    return ok;
}
