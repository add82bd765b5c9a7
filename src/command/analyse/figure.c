/* What `symfd analyse --plot` draws. */
#include "command/analyse/analysis.h"
#include "command/output/results.h"

#include <math.h>

enum { WAVES = 180 };

static void write_gain(FILE *script, const symfd_scheme *scheme, struct step s)
{
    struct gain_curve curve = begin_gain_curve(scheme, s.r, s.eta);
    fputs("$gain << END\n", script);
    for (int k = 0; k <= WAVES; k++) {
        const double theta = PI * k / WAVES;
        follow_gain(&curve, theta);
        fprintf(script, "%.9g %.9g %.9g %.9g\n", theta, hypot(curve.re, curve.im),
                exp(-4 * s.r * pow(sin(theta / 2), 2)), curve.phase - s.eta * sin(theta));
    }
    fputs("END\n", script);
}

/* Along a term that the scheme does not take, the map is a strip. It is coarser for a scheme of many
   sweeps, so that it takes no longer. */
static void write_map(FILE *script, const symfd_scheme *scheme, struct step s)
{
    const int terms = symfd_scheme_terms(scheme);
    const double cells = terms == (SYMFD_DIFFUSION | SYMFD_ADVECTION)
                             ? fmin(120, 250 / sqrt((double)symfd_scheme_sweeps(scheme)))
                             : 300;
    const int columns = terms & SYMFD_DIFFUSION ? (int)cells : 1,
              rows = terms & SYMFD_ADVECTION ? (int)cells : 1;
    const double r = fmax(3, 1.5 * s.r), eta = fmax(3, 1.5 * fabs(s.eta));
    fputs("$map << END\n", script);
    for (int j = 0; j < rows; j++)
        for (int i = 0; i < columns; i++) {
            const struct step at = {columns > 1 ? r * i / (columns - 1) : 0,
                                    rows > 1 ? eta * (2 * j + 1 - rows) / rows : 0};
            fprintf(script, "%.9g %.9g %.9g %.9g %d\n", at.r, at.eta, r / fmax(columns - 1, 1) / 2,
                    eta / rows, (int)stability_at(scheme, at));
        }
    fprintf(script, "END\nmost_r = %.9g; most_eta = %.9g; diffuses = %d; advects = %d\n", r, eta,
            columns > 1, rows > 1);
}

static void write_errors(FILE *script, const struct convergence *c)
{
    size_t last = 0;
    fputs("$error << END\n", script);
    for (size_t k = 0; k < LENGTHS && c->length[k] >= 1e-3; k += 2)
        if (c->error[k] > 0 && isfinite(c->error[k])) {
            fprintf(script, "%.9g %.9g\n", c->length[k], c->error[k]);
            last = c->error[k] > 1e-11 ? k : last;
        }
    fprintf(script, "1e-3 NaN\nEND\npower = %d; x0 = %.9g; y0 = %.9g\n",
            c->settled ? (int)lround(c->slope) + 1 : 0, c->length[last],
            c->error[last] > 0 && isfinite(c->error[last]) ? c->error[last] : 1);
}

static const char panels[] = LINE_COLOURS
    "set multiplot layout 2,2 title sprintf('%s at r = %g, η = %g', name, r, eta) noenhanced\n"
    "set lmargin 11; set rmargin 4; set grid lc '#cccccc'\n"
    "set xlabel 'θ'; set xrange [0:pi]; set xtics ('0' 0, 'π/4' pi/4, 'π/2' pi/2, '3π/4' 3*pi/4, "
    "'π' pi)\n"
    "set key above right horizontal\n"
    "stats [*:*][*:*] $gain using 2 nooutput; set yrange [0 : 1.05 * (STATS_max > 1 ? STATS_max : "
    "1)]\n"
    "set ylabel '|g|'\n"
    "plot $gain using 1:2 with lines lw 2.5 title name noenhanced, "
    "'' using 1:3 with lines lw 2 dt 2 lc 'black' title 'exact'\n"
    "stats [*:*][*:*] $gain using (abs($4)) nooutput\n"
    "if (STATS_max < 1e-9) { set yrange [-1:1] } else { set yrange [*:*] }\n"
    "set ylabel 'phase error, in radians'\n"
    "plot $gain using 1:4 with lines lw 2.5 title name noenhanced\n"
    "set xtics autofreq; set xlabel 'r'; set ylabel 'η'; set tics front; unset grid\n"
    "set yrange [-most_eta : most_eta]; set xrange [0 : most_r]\n"
    "if (!diffuses) { set xrange [-most_r / 2 : most_r / 2]; set xtics (0) }\n"
    "if (!advects) { set ytics (0) }\n"
    "array shade[4] = ['#CFE6F5', '#E69F00', '#D55E00', '#777777']\n"
    "array state[4] = ['stable', '|g| > 1', 'carry ≥ 1', 'undefined']\n"
    "set key samplen 1\n"
    "plot for [k = 1:4] $map using 1:($5 == k - 1 ? $2 : NaN):3:4 with boxxyerror fs solid lc rgb "
    "shade[k] "
    "title state[k], '+' using (r):(eta) with points pt 7 lc 'black' notitle\n"
    "set key samplen 4 width 0; set grid lc '#cccccc'; set xtics autofreq\n"
    "set logscale x; set xrange [1e-3:2]\n"
    "stats [*:*][*:*] $error using 2 nooutput\n"
    "set yrange [STATS_min / 3 : STATS_max * 3]\n"
    "decades = ceil(log10(9 * STATS_max / STATS_min) / 11)\n" DECADES(
        "y", "decades") "set xlabel 'length of the step: the larger of r and |η|'; set ylabel "
                        "'error of one step'\n"
                        "plot $error with points pt 7 title name noenhanced, power ? y0 * (x / "
                        "x0)**power : NaN "
                        "lw 1.5 dt 2 lc 'black' title power ? sprintf('order %d', power - 1) : ''\n"
                        "unset multiplot\n";

/* The library has accepted the name, so it is letters, digits and :+/- */
void draw_analysis(FILE *script, const symfd_scheme *scheme, struct step step,
                   const struct convergence *convergence, FILE *picture)
{
    fprintf(script, "set encoding utf8\nname = '%s'; r = %.17g; eta = %.17g\n",
            symfd_scheme_name(scheme), step.r, step.eta);
    write_gain(script, scheme, step);
    write_map(script, scheme, step);
    write_errors(script, convergence);
    fputs(panels, script);
    draw_script(script, picture);
}
