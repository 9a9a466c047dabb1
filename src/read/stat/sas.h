/* What ReadStat leaves out of SAS's files, or gets wrong. SAS has not published their layout: this
 * follows Shotwell and Cummins' "SAS7BDAT Database Binary Format" and files that SAS wrote. */
#ifndef SRC_READ_STAT_SAS_H
#define SRC_READ_STAT_SAS_H

#include "read/bytes/bytes.h"
#include "read/stat/binary.h"

/* A data set and a catalogue both have a header, and then pages of one size. */
struct sas_file {
    struct binary all;
    uint64_t word; /* 4 or 8 bytes */
    uint64_t pad;  /* 0 or 4 */
    uint64_t header_size, page_size, n_pages;
};

/* It has no pages if its header makes no sense. */
struct sas_file sas_file_of(const struct bytes *bytes);
struct binary sas_page(const struct sas_file *file, uint64_t number);

/* SAS deletes a row in place by marking it. */
struct deleted_rows {
    int64_t n_marks;
    bool *is_deleted; /* of the first `n_marks` rows that ReadStat gives; the caller frees it */
};

/* Compressed rows that are deleted are hidden from ReadStat in `bytes` itself. Refuses a file whose
 * marks do not add up to the number that it states. */
bool find_deleted_rows(struct bytes *bytes, struct deleted_rows *rows, struct failure *failure);

/* One entry of a format, such as 1 = "Low", 50-<65 = "Middle", "C18"-"C20" = "Bowel" or OTHER. */
struct sas_entry {
    const char *format, *label;
    bool is_other;
    const char *from, *to; /* of a format for text, or else NULL */
    double low, high;
    bool leaves_from, leaves_to; /* these ends are not in the range */
};

/* Gives each entry to `take`, with its text in the catalogue's encoding. False if the catalogue is
 * damaged, or `take` gives false. */
bool read_sas_catalog(const struct bytes *bytes, bool (*take)(void *, const struct sas_entry *),
                      void *user);

#endif
