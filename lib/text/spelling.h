/* The known word that a misspelt one was probably meant to be. */
#ifndef FS_TEXT_SPELLING_H
#define FS_TEXT_SPELLING_H

/* Start as {.typed = word}, and offer each known word. `best` stays NULL if none is close. */
typedef struct {
    const char *typed;
    const char *best;
    int distance;
} fs_guess;

void fs_guess_consider(fs_guess *guess, const char *candidate);

#endif
