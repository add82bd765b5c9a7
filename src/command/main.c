/* The symfd command. It never calls setlocale, so numbers read and print the same everywhere. */
#include "command/command.h"
#include "command/formula/tables.h"
#include "command/output/output.h"
#include "command/report.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* In two parts, since C promises no longer strings. */
static const char usage[] =
    "Usage: symfd solve OPTION...   solve c u_t + (v u)_x = (D u_x)_x - k u + s on 1 to 3 axes\n"
    "       symfd compare OPTION... measure the error, order and cost of schemes on a problem\n"
    "       symfd refine OPTION...  measure the error and its order in dx, on finer grids\n"
    "       symfd analyse OPTION... measure a scheme's order, exponent, invariants and stability\n"
    "       symfd gain OPTION...    print a scheme's amplification factor g(theta)\n"
    "       symfd schemes           list the schemes\n"
    "\n"
    "solve, compare and refine: the problem\n"
    "  --initial FILE            initial values, as text, CSV or .npy; - is standard input\n"
    "  --columns X,U             columns of the file just named, by header or number; or U alone\n"
    "  --profile NAME[:KEY=VALUE,...]\n"
    "                            or one of gaussian (center, width), plateau (center),\n"
    "                            sine (mode), step (center), constant (value); or a formula\n"
    "  --domain A:B[,A:B...]     a range for each axis (default: from the file's x)\n"
    "  --points N[,N...]         the points on each axis; a file of one is interpolated to them\n"
    "  --spacing F[,F...]        grade an axis between walls: dx is in proportion to F\n"
    "  --diffusivity D, --capacity C, --decay K, --source S, --velocity V[,V...]\n"
    "                            numbers, or formulas in x, y and z; the source also in t.\n"
    "                            By default C is 1, and the rest are 0. D,D[,D] gives each axis "
    "its own\n"
    "  --sample auto|points|means\n"
    "                            formulas at the points, or averaged; auto averages the "
    "unresolved\n"
    "  --diffusivity-file, --capacity-file, --decay-file, --source-file, --velocity-file FILE\n"
    "                            or a value at each point; a velocity file for each axis\n"
    "  --boundary KIND[:KIND][,...]\n"
    "                            periodic (default), seamless, fixed[=U], closed, outflow, flux=Q\n"
    "                            or robin=(H,U); a colon parts low from high, a comma the axes\n"
    "  --geometry cylinder|sphere\n"
    "                            x is the radius\n"
    "  --upwind                  no wiggles, at the price of order 1 in dx\n"
    "  --time T                  the run ends at exactly T\n"
    "  --steady                  or find the state that it tends to\n"
    "  --sample-spacing DT       look at formulas in t at least this often\n"
    "  --table NAME=FILE         the function NAME for every formula, from two columns\n"
    "  --date-format F           of the table just named, as for strptime; ISO 8601 needs none\n"
    "  --decimal-comma           read a bare 0,5 in a file as one number\n"
    "solve: the method\n"
    "  --scheme NAME             default exact, or ad2c if steps are given; also NAME:BASE\n"
    "                            and ADVECTION+DIFFUSION\n"
    "  --tol EPS                 keep the time error below EPS * max |u| (default 1e-6)\n"
    "  --steps N, --dt DT        or take N equal steps, or the fewest no longer than DT\n"
    "  --work-limit W            --tol gives up past W points times sweeps (default 1e11)\n"
    "  --kernel auto|plain       vector code, or the reference method\n"
    "  --allow-unstable          run what the stability check would refuse\n"
    "  --no-grid-check           skip the second run, on half the points\n"
    "solve: the results\n"
    "  --output FILE             default standard output; .csv and .npy choose those formats\n"
    "  --every K                 also write every K-th step, as gnuplot data blocks\n"
    "  --times T1,T2,...         also write, and plot, these times\n"
    "  --trace FILE              a row a step: t, mass, 2-norm, min, max, centroid\n"
    "  --probe X[,Y[,Z]]         u there, in the summary and the trace; may be repeated\n"
    "  --fluxes                  the rate in through each wall, likewise\n"
    "  --plot FILE               draw with gnuplot, as .png, .svg or .pdf\n"
    "  --quiet                   no summary or progress bar\n";
static const char more_usage[] =
    "compare\n"
    "  --scheme NAME[,...]       may be repeated; by default a set that suits the problem\n"
    "  --steps N[,N...]          by default 4, 16, 64, ... for as long as that tells anything\n"
    "  --output FILE, --plot FILE\n"
    "refine\n"
    "  --levels L                the grids, each with half the spacing of the last (default 4)\n"
    "  --solution F              the true u, in x, y, z and t (default: exact on one level more)\n"
    "  --scheme NAME, --steps N  those of the first level; by default exact\n"
    "  --step-power P            each level takes 2^P times the steps (default 1)\n"
    "  --output FILE, --plot FILE\n"
    "analyse and gain\n"
    "  --scheme NAME\n"
    "  --r R, --eta ETA          D dt/dx^2 and v dt/dx (default 0; with neither, analyse takes "
    "0.5)\n"
    "  --plot FILE               analyse: draw the gain, the map of stability and the error\n"
    "  --samples K               gain: values of theta from 0 to pi (default 181)\n"
    "all five: your own scheme\n"
    "  --rule 'NAME=F; ...'      two or three of beta, gamma and lambda, as formulas in r, eta\n"
    "                            and earlier names. Defines own, own-forward and own-backward\n"
    "  --backward-rule '...'     that of the backward sweep, if it differs\n"
    "  --weights A,B,...         compose the scheme over these fractions of a step\n"
    "  --substeps K,K,...        or extrapolate it from these numbers of substeps\n"
    "\n"
    "Examples:\n"
    "  symfd solve --profile gaussian:width=0.5 --domain -6:6 --points 120 \\\n"
    "      --diffusivity 0.5 --time 1 --steps 10 --scheme d2s\n"
    "  symfd solve --profile 'sin(pi*x)' --domain 0:1 --points 101 --diffusivity 1 \\\n"
    "      --boundary 'fixed=sin(t):robin=(25,0)' --time 2 --times 0.1,1 --plot rod.png\n"
    "  symfd compare --initial slab.csv --boundary fixed=100:closed \\\n"
    "      --diffusivity 1 --time 0.2 --plot error.png\n"
    "  symfd analyse --rule 'gamma=(1-r)/(1+r); beta=(1-gamma)/2' --r 0.5 --plot own.png\n"
    "  symfd gain --scheme a2c --eta 0.7\n"
    "\n"
    "Exit status: 0 success, 1 the run failed or was refused, 2 the command line is wrong.\n";

void show_help(void)
{
    fputs(usage, stdout);
    fputs(more_usage, stdout);
    commit_outputs();
    exit(EXIT_SUCCESS);
}

void show_version(void)
{
    printf("symfd %s\nCopyright (c) 2026 The symfd authors. MIT licence.\n"
           "The method is S. A. Chin's: please cite arXiv:1206.1743 (2012).\n",
           symfd_version());
    commit_outputs();
    exit(EXIT_SUCCESS);
}

/* A file that took the number of a closed stream would receive what is written to that stream.
   Opened the wrong way round, the stand-in fails as the closed one would. */
static void reserve_standard_streams(void)
{
    for (int descriptor = 0; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 &&
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY) != descriptor)
            exit(FAILED);
}

#define COMMANDS "solve, compare, refine, analyse, gain or schemes; see symfd --help"

static const struct {
    const char *name;
    enum command command;
    void (*run)(const struct options *options);
} commands[] = {{"solve", SOLVE, solve},       {"compare", COMPARE, compare},
                {"analyse", ANALYSE, analyse}, {"analyze", ANALYSE, analyse},
                {"gain", GAIN, print_gain},    {"schemes", SCHEMES, list_schemes},
                {"refine", REFINE, refine}};

int main(int argc, char **argv)
{
    reserve_standard_streams();
    if (argc < 2)
        die(MISUSED, "give a command: " COMMANDS);
    const char *const name = argv[1];
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0)
        show_help();
    if (strcmp(name, "--version") == 0)
        show_version();
    static struct options options;
    size_t k = 0;
    while (strcmp(name, commands[k].name) != 0)
        if (++k == sizeof commands / sizeof *commands)
            die(MISUSED, "'%s' is not a command: give " COMMANDS, name);
    parse_options(commands[k].command, argc - 1, argv + 1, &options);
    load_tables(&options);
    commands[k].run(&options);
    return EXIT_SUCCESS;
}
