/* What the fuzz targets share. */
#ifndef TESTS_FUZZ_INPUT_H
#define TESTS_FUZZ_INPUT_H

#include "read/map/map.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Aborts unless `holds`, which the fuzzer reports as a finding. */
void require(bool holds);

/* Writes a file in a folder that is removed at exit, and gives its path, which lasts until the
 * next call. */
const char *write_input(const char *name, const void *data, size_t size);

frailscan_context *shared_context(void);

/* Four units: 1, 02, 3 and A. */
struct map *shared_map(void);

/* Requires a printable message of a reader that failed, and frees the warnings. */
void check_outcome(bool ok, struct failure *failure);

/* A list of them ends with {0}. A NULL value is the default. */
struct setting {
    const char *name, *value;
};

/* Has an analysis of the shared map take the file as its table `key`. */
void check_table(const char *key, const char *path, const struct file_format *format,
                 const struct setting *settings);

/* Reads survival data for the shared map, with flags that `choice` picks. */
void check_patients(const char *path, uint8_t choice);

/* Reads the map, and requires of it what map.h promises. */
void check_map(const struct map_options *options);

#endif
