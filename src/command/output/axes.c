/* The axes of a panel, with labels that are short, distinct and clear of each other. */
#include "command/output/panels.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#define ROUND_OFF 1e-12  /* a smaller relative difference is not worth showing */
#define SMALLEST 1e-290  /* nor is one whose ticks would underflow */
#define LARGEST 4e307    /* a longer axis would overflow */
#define PLACE_SHARE 1e-4 /* of an axis: a place is told more finely than it can be seen */
enum { MOST_TICKS = 8, TICK_HEIGHT = 30 };

/* x to the decimal place of the resolution, as 0.25, 86400 or 2.5e-9. */
struct label label_of(double x, double resolution)
{
    struct label label = {"0"};
    if (fabs(x) < resolution / 2)
        return label;
    const double digits = floor(log10(fabs(x))) - floor(log10(resolution)) + 1;
    snprintf(label.text, sizeof label.text, "%.*g", (int)fmin(fmax(digits, 1), DBL_DIG), x);
    const double rounded = strtod(label.text, NULL);
    if (fabs(rounded) < 1e6) /* 300, and not 3e+02 */
        snprintf(label.text, sizeof label.text, "%.*g", DBL_DIG, rounded);
    char *const e = strchr(label.text, 'e');
    if (e)
        snprintf(e, sizeof "e-308", "e%ld", strtol(e + 1, NULL, 10));
    return label;
}

struct label place_label(const struct grid *grid, size_t axis, double x)
{
    return label_of(x,
                    PLACE_SHARE * fmin(grid->high[axis] - grid->low[axis], x != 0 ? fabs(x) : 1));
}

bool is_flat(struct range range)
{
    return range.high - range.low <= fmax(ROUND_OFF * fabs(range.high), SMALLEST);
}

/* Ticks stand at the multiples of the step. Their labels count from the origin. */
struct ticks {
    double step, first, origin;
    size_t every, count, longest;
};

static double tick(struct ticks t, size_t k)
{
    return (t.first + (double)(k * t.every)) * t.step;
}

static size_t longest_label(struct ticks t)
{
    size_t longest = 0;
    for (size_t k = 0; k < t.count; k++) {
        const size_t length = strlen(label_of(tick(t, k) - t.origin, t.step).text);
        longest = length > longest ? length : longest;
    }
    return longest;
}

/* If the labels would be long, the roundest tick becomes the origin. */
static struct ticks ticks_of(struct range range, double step)
{
    const double slack = 1e-3; /* of a step, so that rounding costs no tick at an end */
    struct ticks t = {step, ceil(range.low / step - slack), 0, 1};
    t.count = (size_t)(floor(range.high / step + slack) - t.first + 1);
    if (longest_label(t) > LONGEST_LABEL) {
        t.origin = tick(t, 0);
        for (size_t k = 1; k < t.count; k++)
            if (strlen(label_of(tick(t, k), step).text) < strlen(label_of(t.origin, step).text))
                t.origin = tick(t, k);
    }
    t.longest = longest_label(t);
    return t;
}

static bool is_crowded(struct ticks t, double pixels_per_unit, bool across)
{
    const double room = across ? (double)(t.longest + 3) * LETTER : TICK_HEIGHT;
    return t.count > MOST_TICKS || t.step * pixels_per_unit < room;
}

/* The finest step of 5, 2 or 1 times a power of ten that leaves room for the labels. If that has
   fewer than two ticks, the first and the last of a finer step. */
static struct ticks choose_ticks(struct range range, double pixels, bool across)
{
    static const double factors[] = {5, 2, 1};
    const double length = range.high - range.low;
    struct ticks chosen = {0};
    for (int k = 0;; k++) {
        const int power = (int)floor(log10(length)) - k / 3;
        const struct ticks t = ticks_of(range, factors[k % 3] * pow(10, power));
        if (!is_crowded(t, pixels / length, across))
            chosen = t;
        else if (chosen.count >= 2)
            return chosen;
        else if (t.count >= 2)
            return (struct ticks){t.step, t.first, t.origin, t.count - 1, 2};
    }
}

void set_axis(FILE *script, const char *axis, const char *name, struct range range, double pixels)
{
    range.low = fmin(fmax(range.low, -LARGEST), LARGEST);
    range.high = fmin(fmax(range.high, -LARGEST), LARGEST);
    struct ticks t = {0};
    fprintf(script, "set %stics out nomirror scale 0.6 (", axis);
    if (is_flat(range)) { /* one tick, in the middle */
        const double u = fabs(range.low) > SMALLEST ? range.low : 0, pad = u != 0 ? fabs(u) : 1;
        int digits = LONGEST_LABEL;
        while (strlen(label_of(u, pad * pow(10, -digits)).text) > LONGEST_LABEL)
            digits--;
        fprintf(script, "'%s' %.17e", label_of(u, pad * pow(10, -digits)).text, u);
        range = (struct range){u - pad, u + pad};
    } else {
        t = choose_ticks(range, pixels, *axis == 'x');
    }
    for (size_t k = 0; k < t.count; k++)
        fprintf(script, "%s'%s' %.17e", k ? ", " : "", label_of(tick(t, k) - t.origin, t.step).text,
                fmin(fmax(tick(t, k), range.low), range.high));
    fprintf(script, ")\nset %srange [%.17e:%.17e]\nset %slabel '%s", axis, range.low, range.high,
            axis, name);
    if (t.origin != 0)
        fprintf(script, " %c %s", t.origin > 0 ? '-' : '+', label_of(fabs(t.origin), t.step).text);
    /* A lone letter on its side is hard to read. */
    fputs(*axis == 'x'                        ? "'\n"
          : t.origin != 0 || strlen(name) > 1 ? "' rotate by 90\n"
                                              : "' norotate\n",
          script);
}

void set_panel(FILE *script, struct box box)
{
    fprintf(script,
            "set lmargin at screen X(%g); set rmargin at screen X(%g)\n"
            "set tmargin at screen Y(%g); set bmargin at screen Y(%g)\n",
            box.x, box.x + box.width, box.y, box.y + box.height);
}
