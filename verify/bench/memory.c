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
    c.stiff = run_command(symfd, "--profile 0 --domain 0:1,0:1,0:1 --points 64 --sample points "
                                 "--diffusivity 'x+y+z < 1 ? 1e6 : 1+x*y*z' --velocity 2,0,0 "
                                 "--boundary 'fixed=sin(20*t):closed,closed,closed' --time 0.1 "
                                 "--tol 1e-9 --no-grid-check --output bench.npy");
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
    report("peak memory of a stiff 64^3 with a flow and a sine wall, to 1e-9, against the array",
           footprint.stiff.megabytes, 8e-6 * 64 * 64 * 64, "MB", COST);
    report("time to read 1e7 rows, against 1e6", footprint.text.seconds,
           footprint.small_text.seconds, "s", COST);
}
