/* Excel's workbooks, .xlsx and .xlsm (ECMA-376). */
#ifndef SRC_READ_XLSX_H
#define SRC_READ_XLSX_H

#include "read/bytes/zip.h"
#include "read/text/text.h"

static inline bool is_office_document(const struct zip *zip)
{
    return zip_find(zip, "_rels/.rels") >= 0;
}

/* Reads the sheet that `format` names, or else the only visible one that has values. */
bool read_xlsx(struct zip *zip, const struct file_format *format, struct text *text,
               struct failure *failure);

#endif
