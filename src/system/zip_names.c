#include "system/zip_names.h"

#include <archive_entry.h>

#ifdef _WIN32

#include <windows.h>

void *zip_names_begin(void)
{
    return NULL;
}

void zip_names_end(void *begun)
{
    (void)begun;
}

const char *zip_entry_name(struct archive_entry *entry)
{
    static char name[3 * UINT16_MAX + 1]; /* the longest that the format allows */
    const wchar_t *wide = archive_entry_pathname_w(entry);
    return wide != NULL && WideCharToMultiByte(CP_UTF8, 0, wide, -1, name, sizeof name, NULL, NULL)
               ? name
               : NULL;
}

#else

#include <locale.h>

#ifdef __APPLE__
#include <xlocale.h>
#define UTF8_LOCALE "UTF-8"
#else
#define UTF8_LOCALE "C.UTF-8"
#endif

void *zip_names_begin(void)
{
    locale_t utf8 = newlocale(LC_CTYPE_MASK, UTF8_LOCALE, (locale_t)0);
    return utf8 != (locale_t)0 ? uselocale(utf8) : NULL;
}

void zip_names_end(void *begun)
{
    if (begun != NULL) {
        freelocale(uselocale(begun));
    }
}

const char *zip_entry_name(struct archive_entry *entry)
{
    return archive_entry_pathname(entry);
}

#endif
