/* The peak memory of the command, and its time to read a long table. */
#include "bench/bench.h"

#include <stdio.h>

#define RUN "--diffusivity 1 --steps 4 "

struct footprint measure_memory(const char *symfd)
{
    struct footprint c;
    run_command(symfd,
                RUN "--profile sine --domain 0:1 --points 1.6e7 --time 1e-14 --output bench.npy");
    c.npy =
        run_command(symfd, RUN "--initial bench.npy --domain 0:1 --time 1e-14 --output bench.npy");
    run_command(
        symfd,
        RUN "--profile gaussian:center=0 --domain 0:1 --points 1e6 --time 0 --output bench.txt");
    c.small_text = run_command(symfd, RUN "--initial bench.txt --time 0 --output bench.npy");
    run_command(
        symfd,
        RUN "--profile gaussian:center=0 --domain 0:1 --points 1e7 --time 0 --output bench.txt");
    c.text = run_command(symfd, RUN "--initial bench.txt --time 0 --output bench.npy");
    remove("bench.npy");
    remove("bench.txt");
    return c;
}

void report_memory(struct footprint footprint)
{
    puts("\n## Memory");
    table("the command", "measured", "against", COST);
    report("peak memory, 1.6e7 points, .npy in and out, against the array", footprint.npy.megabytes,
           128, "MB", COST);
    report("peak memory, reading 1e7 rows of x and u, against u", footprint.text.megabytes, 80,
           "MB", COST);
    report("time to read 1e7 rows, against 1e6", footprint.text.seconds,
           footprint.small_text.seconds, "s", COST);
}
