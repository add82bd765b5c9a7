/* Preloaded into the command by output.py, which sets the faults in the environment. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static long setting(const char *name, long otherwise)
{
    const char *const text = getenv(name);
    return text ? strtol(text, NULL, 10) : otherwise;
}

__attribute__((constructor)) static void announce(void)
{
    fputs("faults: loaded\n", stderr);
}

/* Only the answer changes: the process has the rights that it had. */
uid_t geteuid(void)
{
    return (uid_t)setting("FAULT_USER", getuid());
}

int fsync(int fd)
{
    (void)fd;
    errno = (int)setting("FAULT_FSYNC", 0);
    return errno ? -1 : 0;
}

void *malloc(size_t size)
{
    static void *(*next)(size_t);
    if (!next)
        *(void **)&next = dlsym(RTLD_NEXT, "malloc");
    if ((long)size != setting("FAULT_BYTES", -1))
        return next(size);
    fputs("faults: refused\n", stderr);
    return NULL;
}
