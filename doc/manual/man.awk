# Turns doc/command.md into the man page. It knows only the Markdown that the page uses.
function roff(text,    parts, count, i, result) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    count = split(text, parts, "`")
    for (i = 1; i <= count; i++)
        result = result (i % 2 ? parts[i] : "\\fB" parts[i] "\\fR")
    return "\\&" result
}

NR == 1 {
    print ".TH SYMFD 1 \"\" \"symfd " version "\" \"User Commands\"\n.nh\n.ad l"
    print ".SH NAME\nsymfd \\- solve diffusion and advection by symplectic finite differences"
    next
}
/^```/ { print (in_code = !in_code) ? ".PP\n.RS 2\n.nf" : ".fi\n.RE"; next }
in_code { print roff($0); next }
/^## / { print ".SH " toupper(substr($0, 4)); fresh = 0; getline; next }
/^$/ { fresh = 1; rows = 0; next }
/^\|/ {
    if (++rows > 2 && split(substr($0, 3, length($0) - 4), cells, / \| /))
        print ".TP\n" roff(cells[1]) "\n" roff(cells[2])
    next
}
{
    if (sub(/^- /, ""))
        print ".IP \\(bu 2"
    else if (fresh)
        print ".PP"
    sub(/^ +/, "")
    print roff($0)
    fresh = 0
}
END {
    print ".SH SEE ALSO\nS. A. Chin, \\fISymplectic finite\\-difference methods for solving partial"
    print "differential equations\\fR, arXiv:1206.1743 (2012)."
}
