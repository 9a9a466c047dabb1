#include "read/table/places.h"

#include "alloc.h"
#include "read/map/map.h"

#include <string.h>

/* The table keeps a spare column for this, so that none has to move. */
void table_pick_places(struct table *table, const struct map *map)
{
    struct column *column = &table->columns[table->n_columns];
    bool named = !table_has_name(table, "location");
    char *name = named ? copy_string("location") : format_string("column %d", table->n_columns + 1);
    *column = (struct column){name, named, .picked = true, .never_gaps = &map->ids, .map = map};
}

static const char *id_of(const struct map *map, int32_t line)
{
    int32_t unit = line <= map->n_lines ? map->unit_of_line[line] : MAP_UNKNOWN_ID;
    return unit >= 0 ? map->ids.names[unit] : "";
}

void fill_places(struct table *table)
{
    struct column *column = &table->columns[table->n_columns];
    struct text *text = &table->text;
    if (!column->picked) {
        return;
    }
    table->n_columns++;
    column->cells = allocate(table->n_rows, sizeof *column->cells);
    size_t size = text->size + 1; /* empty cells may point to the NUL after the text */
    for (int64_t row = 0; row < table->n_rows; row++) {
        column->cells[row] = (uint32_t)size;
        size += strlen(id_of(column->map, table->line[row])) + 1;
    }
    text->bytes = reallocate(text->bytes, (int64_t)size, 1);
    text->size = size - 1;
    for (int64_t row = 0; row < table->n_rows; row++) {
        const char *id = id_of(column->map, table->line[row]);
        memcpy(text->bytes + column->cells[row], id, strlen(id) + 1);
    }
}
