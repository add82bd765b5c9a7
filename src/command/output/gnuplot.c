/* Running gnuplot. It reads a script that holds the data and draws to its standard output, so that
   no text of the user's, not even a file name, reaches gnuplot or a shell. */
#include "command/output/output.h"
#include "command/output/results.h"
#include "command/report.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static void run_gnuplot(FILE *script, FILE *picture)
{
    /* Unless its input has a name, gnuplot reads it a byte at a time. */
    char name[] = "gnuplot", flag[] = "--default-settings", input[] = "/dev/stdin";
    char *const argv[] = {name, flag, access(input, F_OK) == 0 ? input : NULL, NULL};
    if (fflush(script) != 0 || ferror(script))
        die(FAILED, "cannot write the script for --plot: %s", strerror(errno));
    lseek(fileno(script), 0, SEEK_SET);
    unsetenv("GNUTERM");      /* gnuplot fails at once if it lacks that terminal */
    signal(SIGCHLD, SIG_DFL); /* if it is ignored, there is no status to wait for */
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(script), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(picture), STDOUT_FILENO);
    pid_t child = 0;
    int status = 0;
    const int error = posix_spawnp(&child, name, &actions, NULL, argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error)
        die(FAILED, "--plot needs gnuplot: %s; install it, or leave out --plot", strerror(error));
    if (waitpid(child, &status, 0) < 0 || status != 0)
        die(FAILED, "gnuplot could not draw the plot");
}

void resize_script(FILE *script, const char *path, int width, int height)
{
    if (has_suffix(path, ".png"))
        fprintf(script, "set terminal pngcairo size %d,%d font 'sans,12'\n", width, height);
    else if (has_suffix(path, ".svg"))
        fprintf(script, "set terminal svg size %d,%d font 'sans,16' background 'white'\n", width,
                height);
    else if (has_suffix(path, ".pdf"))
        fprintf(script, "set terminal pdfcairo size %g,%g font 'sans,11'\n", 0.006 * width,
                0.006 * height);
    else
        die(MISUSED, "--plot: '%s' must end in .png, .svg or .pdf", path);
}

FILE *begin_script(const char *path, int width, int height)
{
    FILE *const script = open_scratch(), *const nothing = open_scratch();
    resize_script(script, path, width, height);
    run_gnuplot(script, nothing); /* to learn before the run whether it is there */
    fclose(nothing);
    fseek(script, 0, SEEK_END);
    return script;
}

void draw_script(FILE *script, FILE *picture)
{
    FILE *const drawn = open_scratch(); /* gnuplot would not tell us of a full disk */
    run_gnuplot(script, drawn);
    copy_file(drawn, picture);
    fclose(drawn);
    fclose(script);
}
