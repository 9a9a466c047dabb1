#include "read/ids.h"

#include "alloc.h"

#include <stdlib.h>
#include <string.h>

/* FNV-1a, with the high bits folded into the low ones that choose the slot. */
static uint64_t hash(const char *name)
{
    uint64_t value = 0xcbf29ce484222325U;
    for (; *name != '\0'; name++) {
        value = (value ^ (unsigned char)*name) * 0x100000001b3U;
    }
    return value ^ value >> 29;
}

/* The slot that holds `name`, or the empty one where it belongs. */
static int32_t *slot_of(const struct ids *ids, const char *name)
{
    uint64_t mask = (uint64_t)ids->n_slots - 1;
    uint64_t at = hash(name) & mask;
    while (ids->slots[at] != 0 && strcmp(ids->names[ids->slots[at] - 1], name) != 0) {
        at = (at + 1) & mask;
    }
    return &ids->slots[at];
}

static void grow(struct ids *ids)
{
    ids->n_slots = ids->n_slots == 0 ? 16 : 2 * ids->n_slots;
    free(ids->slots);
    ids->slots = allocate(ids->n_slots, sizeof *ids->slots);
    for (int32_t i = 0; i < ids->count; i++) {
        *slot_of(ids, ids->names[i]) = i + 1;
    }
}

int32_t ids_add(struct ids *ids, const char *name)
{
    if (3 * (int64_t)ids->count >= ids->n_slots) {
        grow(ids);
    }
    int32_t *slot = slot_of(ids, name);
    if (*slot == 0) {
        ids->names = make_room(ids->names, ids->count, sizeof *ids->names);
        ids->names[ids->count] = copy_string(name);
        *slot = ++ids->count;
    }
    return *slot - 1;
}

int32_t ids_find(const struct ids *ids, const char *name)
{
    return ids->count == 0 ? -1 : *slot_of(ids, name) - 1;
}

void ids_free(struct ids *ids)
{
    for (int32_t i = 0; i < ids->count; i++) {
        free(ids->names[i]);
    }
    free(ids->names);
    free(ids->slots);
    *ids = (struct ids){0};
}
