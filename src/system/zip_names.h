/* The names in a zip archive as UTF-8. libarchive gives them in the thread's locale, and none that
 * it cannot hold; on Windows, no locale holds them all. */
#ifndef SRC_SYSTEM_ZIP_NAMES_H
#define SRC_SYSTEM_ZIP_NAMES_H

struct archive_entry;

/* An archive is read between these two. */
void *zip_names_begin(void);
void zip_names_end(void *begun);

/* NULL if it has none. The name lasts until the next entry's is asked for. */
const char *zip_entry_name(struct archive_entry *entry);

#endif
