/* Parses each option by itself. */
#include "command/input/input.h"
#include "command/keys.h"
#include "command/report.h"

#include <getopt.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* clang-format off */
static const struct {
    const char *name;
    int commands;
} known[KEYS] = {
    {"scheme", RUNS | STUDIES}, {"weights", RUNS | STUDIES}, {"substeps", RUNS | STUDIES},
    {"rule", RUNS | STUDIES}, {"backward-rule", RUNS | STUDIES},
    {"initial", RUNS}, {"columns", RUNS},
    {"profile", RUNS}, {"domain", RUNS}, {"points", RUNS}, {"spacing", RUNS}, {"geometry", RUNS},
    {"boundary", RUNS}, {"table", RUNS}, {"date-format", RUNS},
    {"diffusivity", RUNS}, {"capacity", RUNS}, {"decay", RUNS}, {"source", RUNS},
    {"velocity", RUNS}, {"diffusivity-file", RUNS}, {"capacity-file", RUNS}, {"decay-file", RUNS},
    {"source-file", RUNS}, {"velocity-file", RUNS},
    {"time", RUNS}, {"steps", RUNS}, {"dt", SOLVE}, {"tol", SOLVE}, {"work-limit", RUNS},
    {"output", RUNS}, {"every", SOLVE}, {"times", SOLVE}, {"trace", SOLVE}, {"probe", SOLVE},
    {"plot", RUNS | ANALYSE}, {"kernel", RUNS}, {"r", STUDIES}, {"eta", STUDIES},
    {"samples", GAIN}, {"sample-spacing", RUNS}, {"sample", RUNS},
    {"levels", REFINE}, {"solution", REFINE}, {"step-power", REFINE},
    {"upwind", RUNS}, {"allow-unstable", RUNS}, {"decimal-comma", RUNS}, {"no-grid-check", SOLVE},
    {"steady", SOLVE | REFINE}, {"fluxes", SOLVE}, {"quiet", ~0}, {"help", ~0}, {"version", ~0}
};

/* Abbreviations that worked in a release, and that newer options would make ambiguous. */
enum { ALIASES = 15 };
static const struct {
    const char *name;
    enum key key;
} aliases[ALIASES] = {
    {"sa", SAMPLE_SPACING}, {"sam", SAMPLE_SPACING}, {"samp", SAMPLE_SPACING},
    {"sampl", SAMPLE_SPACING},
    {"pr", PROFILE}, {"pro", PROFILE}, {"de", DECIMAL_COMMA}, {"dec", DECIMAL_COMMA},
    {"t", TIME}, {"ti", TIME}, {"tim", TIME}, {"b", BOUNDARY}, {"w", WORK_LIMIT},
    {"st", STEPS}, {"ste", STEPS}
};
/* clang-format on */

/* In the order of their enumerations. */
const char *const kernel_names[] = {"auto", "plain", "portable", "avx2", "avx512", NULL};
const char *const geometry_names[] = {"cartesian", "cylinder", "sphere", NULL};
static const char *const sample_names[] = {"auto", "points", "means", NULL};
static const char *const boundary_names[] = {"periodic", "seamless", "fixed", "closed",
                                             "outflow",  "flux",     "robin", NULL};

const char *option_name(enum key key)
{
    return known[key].name;
}

const char *term_name(enum term term)
{
    return known[FORMULA + (term < VELOCITY ? term : VELOCITY)].name;
}

bool reads_files(const struct options *o)
{
    bool any = o->initial.path;
    for (size_t term = 0; term < TERMS; term++)
        any = any || o->term[term].file.path;
    return any;
}

static struct wall_option parse_wall(char *text)
{
    const char *const name = take(&text, '=');
    const symfd_boundary kind =
        (symfd_boundary)choice("boundary", name, boundary_names,
                               "periodic, seamless, fixed[=U], closed, outflow, flux=Q or "
                               "robin=(H,U). Put brackets round a formula that has a colon");
    if (kind == SYMFD_ROBIN) {
        char *const last = text && *text == '(' ? text + strlen(text) - 1 : NULL;
        char *value = last && *last == ')' ? (*last = '\0', text + 1) : NULL;
        const char *const transfer = value ? take(&value, ',') : NULL;
        if (!value)
            die(MISUSED, "--boundary: write a Robin wall as 'robin=(H,U)'");
        return (struct wall_option){kind, value, transfer};
    }
    if (kind == SYMFD_FLUX && !text)
        die(MISUSED, "--boundary: flux needs a value, as in flux=Q");
    if (text && kind != SYMFD_FIXED && kind != SYMFD_FLUX)
        die(MISUSED, "--boundary: only fixed, flux and robin take a value, and %s does not",
            excerpt(name, 0).text);
    return (struct wall_option){kind, text};
}

static void parse_entry(enum key key, char *text, size_t axis, struct options *o)
{
    const char *const name = known[key].name;
    if (key == POINTS) {
        o->points[axis] = whole(name, text, SYMFD_MIN_POINTS, MAX_POINTS);
    } else if (key == FORMULA + VELOCITY) {
        o->term[VELOCITY + axis].formula = text;
    } else if (key == SPACING) {
        o->spacing[axis] = text;
    } else if (key == BOUNDARY) {
        o->wall[axis][SYMFD_LOW] = parse_wall(take(&text, ':'));
        o->wall[axis][SYMFD_HIGH] = text ? parse_wall(text) : o->wall[axis][SYMFD_LOW];
    } else {
        const char *const low = take(&text, ':');
        if (!text)
            die(MISUSED, "--domain: '%s' is not a range A:B", excerpt(low, 0).text);
        const double a = o->domain[axis][0] = parse_number(name, low);
        const double b = o->domain[axis][1] = parse_number(name, text);
        if (!(a < b) || !isfinite(b - a))
            die(MISUSED, "--domain: %s:%s must rise, over a finite length", excerpt(low, 0).text,
                excerpt(text, 0).text);
    }
}

/* A list with an entry for each axis. It is cut up in place. */
static size_t parse_list(enum key key, char *text, struct options *o)
{
    size_t count = 0;
    for (char *rest = text; rest; count++) {
        if (count == SYMFD_MAX_AXES)
            die(MISUSED, "--%s: there are at most %d axes", known[key].name, SYMFD_MAX_AXES);
        parse_entry(key, take(&rest, ','), count, o);
    }
    for (size_t axis = 1; count == 1 && axis < SYMFD_MAX_AXES; axis++)
        if (key == POINTS)
            o->points[axis] = o->points[0];
        else if (key == SPACING)
            o->spacing[axis] = text;
        else if (key == DOMAIN)
            memcpy(o->domain[axis], o->domain[0], sizeof *o->domain);
        else if (key == BOUNDARY)
            memcpy(o->wall[axis], o->wall[0], sizeof *o->wall);
        else
            o->term[VELOCITY + axis].formula = text;
    return count;
}

static size_t parse_numbers(enum key key, const char *text, size_t most, double *numbers)
{
    char *const list = copy_text(text);
    size_t count = 0;
    for (char *rest = list; rest; count++) {
        if (count == most)
            die(MISUSED, "--%s takes at most %zu numbers", known[key].name, most);
        numbers[count] = parse_number(known[key].name, take(&rest, ','));
    }
    free(list);
    return count;
}

static void parse_boundary(char *text, struct options *o)
{
    free(o->boundary_text);
    o->boundary_text = copy_text(text);
    o->boundaries = parse_list(BOUNDARY, text, o);
}

static void parse_substeps(const char *text, struct options *o)
{
    char *const list = copy_text(text);
    o->substeps_text = text;
    o->substep_count = 0;
    for (char *rest = list; rest; o->substep_count++) {
        if (o->substep_count == MAX_SUBSTEPS)
            die(MISUSED, "--substeps takes at most %d numbers", MAX_SUBSTEPS);
        const size_t k = o->substeps[o->substep_count] =
            whole("substeps", take(&rest, ','), 1, 1000);
        for (size_t j = 0; j < o->substep_count; j++)
            if (o->substeps[j] == k)
                die(MISUSED, "--substeps must differ, but %zu comes twice", k);
    }
    free(list);
}

static void add_probe(const char *text, struct options *o)
{
    if (o->probe_count == MAX_PROBES)
        die(MISUSED, "--probe: there are at most %d", MAX_PROBES);
    struct probe *const probe = &o->probe[o->probe_count++];
    probe->axes = parse_numbers(PROBE, text, SYMFD_MAX_AXES, probe->x);
}

static void name_file(struct file_option *file, const char *path, struct options *o)
{
    *file = (struct file_option){path};
    o->last_file = file;
}

static void name_columns(const char *text, struct options *o)
{
    if (!o->last_file)
        die(MISUSED, "--columns must come after the file that it is for");
    o->last_file->columns = text;
}

static void add_table(char *text, struct options *o)
{
    if (o->tables == MAX_TABLES)
        die(MISUSED, "--table: there are at most %d", MAX_TABLES);
    char *const path = strchr(text, '=');
    if (!path || path == text || !path[1])
        die(MISUSED, "--table: '%s' is not NAME=FILE, as in air=weather.csv",
            excerpt(text, 0).text);
    *path = '\0';
    struct table_option *const table = &o->table[o->tables++];
    table->name = text;
    name_file(&table->file, path + 1, o);
}

static void name_date_format(const char *text, struct options *o)
{
    if (!o->tables || o->last_file != &o->table[o->tables - 1].file)
        die(MISUSED, "--date-format must come after the --table that it is for");
    o->table[o->tables - 1].date_format = text;
}

static void parse_diffusivity(const char *text, struct options *o)
{
    free(o->diffusivity_list);
    o->term[DIFFUSIVITY].formula = text;
    o->diffusivities = 0;
    for (char *rest = o->diffusivity_list = copy_text(text); rest;) {
        if (o->diffusivities == SYMFD_MAX_AXES)
            die(MISUSED, "--diffusivity: there are at most %d axes", SYMFD_MAX_AXES);
        o->diffusivity[o->diffusivities++] = take(&rest, ',');
    }
}

static void set_term(enum key key, char *text, struct options *o)
{
    if (key == FORMULA + VELOCITY) {
        o->velocities = parse_list(key, text, o);
    } else if (key == FORMULA + DIFFUSIVITY) {
        parse_diffusivity(text, o);
    } else if (key < FILE_OF) {
        o->term[key - FORMULA].formula = text;
    } else if (key < FILE_OF + VELOCITY) {
        name_file(&o->term[key - FILE_OF].file, text, o);
    } else {
        if (o->velocity_files == SYMFD_MAX_AXES)
            die(MISUSED, "--velocity-file: there are at most %d axes", SYMFD_MAX_AXES);
        name_file(&o->term[VELOCITY + o->velocity_files++].file, text, o);
    }
}

static void set(enum key key, char *text, struct options *o)
{
    const char *const name = known[key].name;
    /* clang-format off */
    switch (key) {
    case SCHEME:           o->scheme = text; break;
    case WEIGHTS:          o->weights_text = text;
                           o->weight_count = parse_numbers(key, text, MAX_WEIGHTS, o->weights);
                           break;
    case SUBSTEPS:         parse_substeps(text, o); break;
    case RULE:             o->rule = text; break;
    case BACKWARD_RULE:    o->backward_rule = text; break;
    case INITIAL:          name_file(&o->initial, text, o); break;
    case COLUMNS:          name_columns(text, o); break;
    case PROFILE:          o->profile = text; break;
    case DOMAIN:           o->domains = parse_list(key, text, o); break;
    case POINTS:           o->point_counts = parse_list(key, text, o); break;
    case SPACING:          o->spacings = parse_list(key, text, o); break;
    case GEOMETRY:         o->geometry = (symfd_geometry)choice(name, text, geometry_names,
                                                                "cartesian, cylinder or sphere");
                           break;
    case BOUNDARY:         parse_boundary(text, o); break;
    case TABLE:            add_table(text, o); break;
    case DATE_FORMAT:      name_date_format(text, o); break;
    case TIME:             o->time = not_negative(name, text, true); break;
    case STEPS:            o->steps = whole(name, text, 1, MAX_STEPS); break;
    case DT:               o->dt = not_negative(name, text, false); break;
    case TOL:              o->tolerance = not_negative(name, text, false); break;
    case WORK_LIMIT:       o->work_limit = not_negative(name, text, false); break;
    case OUTPUT:           o->output = text; break;
    case EVERY:            o->every = whole(name, text, 1, MAX_STEPS); break;
    case TIMES:            o->times_text = text;
                           o->time_count = parse_numbers(key, text, MAX_TIMES, o->times);
                           break;
    case TRACE:            o->trace = text; break;
    case PROBE:            add_probe(text, o); break;
    case PLOT:             o->plot = text; break;
    case KERNEL:           o->kernel = (symfd_kernel)choice(name, text, kernel_names,
                                                            "auto, plain, portable, avx2 or avx512");
                           break;
    case R:                o->r = not_negative(name, text, true); break;
    case ETA:              o->eta = parse_number(name, text); break;
    case SAMPLES:          o->samples = whole(name, text, 2, 1e7); break;
    case SAMPLE_SPACING:   o->sample_spacing = not_negative(name, text, false); break;
    case SAMPLE:           o->sample = (enum sample)choice(name, text, sample_names,
                                                           "auto, points or means");
                           break;
    case LEVELS:           o->levels = whole(name, text, 2, MAX_LEVELS); break;
    case SOLUTION:         o->solution = text; break;
    case STEP_POWER:       o->step_power = not_negative(name, text, true); break;
    case UPWIND:           o->upwind = true; break;
    case ALLOW_UNSTABLE:   o->allow_unstable = true; break;
    case DECIMAL_COMMA:    o->decimal_comma = true; break;
    case NO_GRID_CHECK:    o->no_grid_check = true; break;
    case STEADY:           o->steady = true; break;
    case FLUXES:           o->fluxes = true; break;
    case QUIET:            be_quiet(); break;
    case HELP:             show_help();
    case SHOW_VERSION:     show_version();
    default:               set_term(key, text, o);
    }
    /* clang-format on */
}

/* `compare` takes any number of schemes, and of steps. Each option may be a list, or repeated. */
static void add_compared(enum key key, char *text, struct options *o)
{
    size_t *const count = key == SCHEME ? &o->compared_schemes : &o->compared_steps;
    for (char *rest = text; rest; ++*count) {
        if (*count == MAX_COMPARED)
            die(MISUSED, "--%s: compare takes at most %d", known[key].name, MAX_COMPARED);
        if (key == SCHEME)
            o->schemes[*count] = take(&rest, ',');
        else
            o->step_counts[*count] = whole("steps", take(&rest, ','), 1, MAX_STEPS);
    }
}

void parse_options(enum command command, int argc, char **argv, struct options *options)
{
    enum { FIRST = 256 }; /* past the characters that getopt_long returns */
    static char closed[] = "closed";
    struct option table[KEYS + ALIASES + 1] = {{0}};
    bool given[KEYS] = {false};
    for (int k = 0, used = 0; k < KEYS + ALIASES; k++) {
        const int key = k < KEYS ? k : (int)aliases[k - KEYS].key;
        if (known[key].commands & (int)command)
            table[used++] = (struct option){k < KEYS ? known[k].name : aliases[k - KEYS].name,
                                            key < UPWIND, NULL, FIRST + key};
    }
    options->scheme = "ad2c";
    options->tolerance = 1e-6;
    options->work_limit = 1e11;
    options->samples = 181;
    options->levels = 4;
    options->step_power = 1;
    for (int c = 0; (c = getopt_long(argc, argv, ":h", table, NULL)) != -1;) {
        if (c == ':' || (c >= FIRST && optarg && !*optarg))
            die(MISUSED, "--%s needs a value", known[(c == ':' ? optopt : c) - FIRST].name);
        if (c == '?' && optopt > 0 && optopt < FIRST)
            die(MISUSED, "%s has no option '-%c'; see symfd --help", argv[0], optopt);
        if (c == '?')
            die(MISUSED, "%s has no option '%s'; see symfd --help", argv[0], argv[optind - 1]);
        const enum key key = c == 'h' ? HELP : (enum key)(c - FIRST);
        given[key] = true;
        if (command == COMPARE && optarg && (key == SCHEME || key == STEPS))
            add_compared(key, optarg, options);
        else
            set(key, optarg ? optarg : argv[0], options);
    }
    if (optind < argc)
        die(MISUSED, "'%s' belongs to no option; see symfd --help", excerpt(argv[optind], 0).text);
    if (options->geometry && !given[BOUNDARY])
        parse_boundary(closed, options);
    settle_options(command, argv[0], given, options);
}
