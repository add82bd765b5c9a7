/* What each status means, and the message that gives a failure's cause. */
#include "problem/message.h"

#include <stdarg.h>
#include <stdio.h>

const char *symfd_status_message(symfd_status status)
{
    static const char *const messages[] = {
        [SYMFD_OK] = "success",
        [SYMFD_INVALID] = "an argument is missing or out of range",
        [SYMFD_NOT_FINITE] = "a number is NaN or infinite",
        [SYMFD_TOO_FEW_POINTS] = "an axis needs at least 3 points",
        [SYMFD_TOO_LARGE] = "the size is too large to address",
        [SYMFD_NO_MEMORY] = "out of memory",
        [SYMFD_UNKNOWN_SCHEME] = "no scheme has that name",
        [SYMFD_BAD_BASE] = "a base must be a symmetric scheme of order 2, such as ad2c or strang",
        [SYMFD_BAD_WEIGHTS] = "the weights of a composition must sum to 1",
        [SYMFD_WRONG_TERM] =
            "a scheme was given a term, diffusion or advection, that it does not take",
        [SYMFD_UNSUPPORTED] = "these settings are not supported together",
        [SYMFD_UNDEFINED] = "the scheme has no real, finite coefficients at this step",
        [SYMFD_UNSTABLE] = "the step is unstable",
        [SYMFD_NOT_PREPARED] =
            "call symfd_solver_prepare first, and again after changing a setting",
        [SYMFD_BLEW_UP] = "the solution blew up",
        [SYMFD_OUT_OF_REACH] = "the tolerance cannot be reached",
        [SYMFD_STOPPED] = "the monitor stopped the run",
        [SYMFD_NO_STEADY_STATE] = "there is no steady state",
    };
    return (size_t)status < sizeof messages / sizeof *messages ? messages[status]
                                                               : "unknown status";
}

symfd_status symfd_fail(struct message *message, symfd_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (message) {
        vsnprintf(message->text, sizeof message->text, format, arguments);
        message->advice = 0;
    }
    va_end(arguments);
    return status;
}

symfd_status symfd_fail_plainly(struct message *message, symfd_status status)
{
    return symfd_fail(message, status, "%s", symfd_status_message(status));
}
