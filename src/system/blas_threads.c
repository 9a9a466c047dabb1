/* Keeps OpenBLAS from starting its pool of threads. The library never gives them work, and under a
 * cap on address space they wait for memory for ever, so that the command could not even exit.
 *
 * OpenBLAS starts one for each processor as it is loaded, before main could set
 * OPENBLAS_NUM_THREADS. So the process has just one processor while its libraries are loaded. */
#include <sched.h>
#include <stdbool.h>

#if defined(__GLIBC__) && defined(CPU_COUNT)

static cpu_set_t allowed;
static bool is_confined;

static void confine(void)
{
    int current = sched_getcpu();
    if (current < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0) {
        return;
    }
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(current, &one);
    is_confined = sched_setaffinity(0, sizeof one, &one) == 0;
}

/* The loader calls this before the constructors of any library, and the next one after them all. */
__attribute__((section(".preinit_array"), used)) static void (*const before)(void) = confine;

__attribute__((constructor)) static void release(void)
{
    if (is_confined) {
        sched_setaffinity(0, sizeof allowed, &allowed);
    }
}

#endif
