/* The data sets of Stata, SAS and SPSS, through ReadStat. */
#ifndef SRC_READ_DATA_SET_H
#define SRC_READ_DATA_SET_H

#include "read/text/text.h"

static inline bool is_data_set(enum file_kind kind)
{
    return kind == KIND_STATA || kind == KIND_SAS || kind == KIND_SAS_TRANSPORT ||
           kind == KIND_SPSS || kind == KIND_SPSS_PORTABLE;
}

/* Every kind of missing value becomes an empty cell. A labelled value stays its code, and the
 * labels go to the text's codebook. The bytes may be changed. */
bool read_data_set(struct bytes *bytes, const struct file_format *format, struct text *text,
                   struct failure *failure);

#endif
