#include "read/map/database.h"

#include "alloc.h"
#include "utf8.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* Reading a value takes SQLite one step or two, and a value takes a byte at least. */
enum { STEPS_PER_CALL = 1000, STEPS_PER_BYTE = 100 };

static int is_out_of_work(void *user)
{
    struct database *database = user;
    database->work_left -= STEPS_PER_CALL;
    return database->work_left < 0;
}

/* A file's schema can hold SQL. Without views, triggers and virtual tables, only generated columns
 * are left to run any, and PRAGMA table_info does not list those. */
static bool restrict_to_tables(struct database *database, size_t size)
{
    sqlite3 *handle = database->handle;
    database->work_left = STEPS_PER_BYTE * ((int64_t)size + STEPS_PER_CALL);
    sqlite3_progress_handler(handle, STEPS_PER_CALL, is_out_of_work, database);
    sqlite3_limit(handle, SQLITE_LIMIT_LENGTH, (int)(size < INT32_MAX / 2 ? 2 * size : size));
    return sqlite3_db_config(handle, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL) == SQLITE_OK &&
           sqlite3_db_config(handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL) == SQLITE_OK &&
           sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL) == SQLITE_OK &&
           sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL) == SQLITE_OK &&
           sqlite3_db_config(handle, SQLITE_DBCONFIG_DQS_DML, 0, NULL) == SQLITE_OK &&
           sqlite3_drop_modules(handle, NULL) == SQLITE_OK &&
           sqlite3_exec(handle, "PRAGMA temp_store = MEMORY; PRAGMA cell_size_check = ON", NULL,
                        NULL, NULL) == SQLITE_OK;
}

bool database_open(struct bytes *bytes, struct database *database, struct failure *failure)
{
    enum { JOURNAL_KIND = 18, ROLLBACK = 1 };
    *database = (struct database){.file = bytes->file};
    if (bytes->size > JOURNAL_KIND + 1) {
        /* A database in memory cannot be one with a log, so its header must not say that it is. */
        memset(bytes->data + JOURNAL_KIND, ROLLBACK, 2);
    }
    sqlite3_int64 size = (sqlite3_int64)bytes->size;
    return (sqlite3_open_v2(":memory:", &database->handle, SQLITE_OPEN_READONLY, NULL) ==
                SQLITE_OK &&
            sqlite3_deserialize(database->handle, "main", (unsigned char *)bytes->data, size, size,
                                SQLITE_DESERIALIZE_READONLY) == SQLITE_OK &&
            restrict_to_tables(database, bytes->size)) ||
           fail_database(database, failure);
}

void database_close(struct database *database)
{
    sqlite3_close(database->handle);
}

sqlite3_stmt *database_query(const struct database *database, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *sql = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    sqlite3_stmt *rows = NULL;
    sqlite3_prepare_v2(database->handle, sql, -1, &rows, NULL);
    sqlite3_free(sql);
    return rows;
}

bool fail_database(const struct database *database, struct failure *failure)
{
    return fail_data(failure,
                     "%s is a database that cannot be read as a GeoPackage (%s). Export the map "
                     "again, as with ogr2ogr new.gpkg %s",
                     database->file, sqlite3_errmsg(database->handle), database->file);
}

char *copy_column(sqlite3_stmt *row, int column)
{
    const char *stored = (const char *)sqlite3_column_text(row, column);
    char *text = copy_string(stored != NULL ? stored : "");
    char *end = text + strlen(text);
    for (char *at = text; (at += utf8_valid_length(at, (size_t)(end - at))) < end;) {
        *at = '?';
    }
    return text;
}
