/* The time and the peak memory of one run of the command. */
#include "bench/bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Runs `symfd solve`, with arguments that are ours alone. A child's own children are the only ones
   in its accounts, so a child does the measuring. */
struct cost run_command(const char *symfd, const char *arguments)
{
    char script[512];
    snprintf(script, sizeof script, "exec \"$0\" solve --quiet %s", arguments);
    int channel[2], status = 0;
    struct rusage usage = {0};
    const double start = seconds();
    if (pipe(channel) != 0)
        give_up(symfd, "cannot make a pipe");
    if (fork() == 0) {
        if (fork() == 0) {
            execl("/bin/sh", "sh", "-c", script, symfd, (char *)NULL);
            _exit(EXIT_FAILURE);
        }
        _exit(wait(&status) < 0 || status != 0 || getrusage(RUSAGE_CHILDREN, &usage) != 0 ||
              write(channel[1], &usage, sizeof usage) < 0);
    }
    if (wait(&status) < 0 || status != 0 || read(channel[0], &usage, sizeof usage) < 0)
        give_up(symfd, "the command failed");
    close(channel[0]);
    close(channel[1]);
    return (struct cost){(double)usage.ru_maxrss * 1024 / 1e6, seconds() - start};
}
