# Usage: awk -f fortran.awk symfd.h >symfd.f90
#
# Writes the Fortran module. A declaration that it does not understand stops the build.

function fail(text) {
    print "fortran.awk: cannot translate '" text "'" | "cat >&2"
    exit 1
}

function trim(text) {
    gsub(/^ +| +$/, "", text)
    return text
}

# Splits a C declaration into the globals `type`, without spaces or const, `name` and `constant`.
function parse(text) {
    text = trim(text)
    constant = sub(/^const /, "", text)
    match(text, /[a-z_0-9]+$/)
    name = substr(text, RSTART)
    type = substr(text, 1, RSTART - 1)
    gsub(/ /, "", type)
}

# C does not say which pointers are arrays, or may be NULL. Their names do.
function argument(routine, text,    base, optional, array) {
    parse(text)
    base = type
    sub(/\*$/, "", base)
    optional = name ~ /^(steps|estimate|sensitivities|coordinates)$/ ||
        (name == "field" && routine ~ /_product$/) ? ", optional" : ""
    array = constant || name ~ /^(u|values|rates|sensitivities)$/ ? "(*)" : ""
    if (type in fortran)
        return fortran[type] ", value :: " name
    if (base in callback)
        return "procedure(" base "), optional :: " name
    if (!(base in fortran))
        fail(text)
    return fortran[base] ", intent(" (constant ? "in" : name == "u" ? "inout" : "out") ")" \
        optional " :: " name array
}

function interface(text,    result, routine, kind, count, list, k, names, body) {
    parse(substr(text, 1, index(text, "(") - 1))
    result = type == "char*" ? "void*" : type
    routine = name
    kind = result == "void" ? "subroutine" : "function"
    if (kind == "function" && !(result in fortran))
        fail(text)
    gsub(/^[^(]*\((void\))?|\)$/, "", text)
    count = split(text, list, ",")
    for (k = 1; k <= count; k++) {
        body = body "      " argument(routine, list[k]) "\n"
        names = names (k > 1 ? ", " : "") name
    }
    if (kind == "function")
        body = body "      " fortran[result] " :: " routine "\n"
    return "    " kind " " routine "(" names ") bind(c)\n      import\n" body "    end " kind "\n"
}

function declare(text,    inside, count, list, k) {
    inside = text
    gsub(/^[^{]*[{] *|[ ;]*[}].*$/, "", inside)
    parse(text)
    if (text ~ /^(typedef )?enum /) {
        if (text ~ /^typedef/)
            fortran[name] = fortran["int"]
        count = split(inside, list, ",")
        for (k = 1; k <= count; k++)
            print "  integer(c_int), parameter :: " trim(list[k])
    } else if (text ~ /^typedef struct [a-z_]+ [a-z_]+$/) {
        fortran[name "*"] = fortran["void*"]
    } else if (text ~ /^typedef struct / && inside ~ /^double [a-z_, ]+$/) {
        fortran[name] = "type(" name ")"
        print "  type, bind(c) :: " name "\n    real(c_double) ::" substr(inside, 7) "\n  end type"
    } else if (text ~ /^typedef .*\)$/) {
        print "  abstract interface\n" interface(substr(text, 9)) "  end interface"
        parse(substr(text, 1, index(text, "(") - 1))
        callback[name] = 1
    } else if (text ~ /\)$/) {
        print "  interface\n" interface(text) "  end interface"
    } else {
        fail(text)
    }
}

BEGIN {
    fortran["int"] = "integer(c_int)"
    fortran["size_t"] = "integer(c_size_t)"
    fortran["double"] = "real(c_double)"
    fortran["char"] = "character(kind=c_char)"
    fortran["void*"] = "type(c_ptr)"
    print "! The Fortran 2018 interface to libsymfd. It is made from symfd.h, which documents it."
    print "! Copyright (c) 2026 The symfd authors. MIT licence: see COPYING."
    print "module symfd\n  use, intrinsic :: iso_c_binding\n  implicit none"
}

# SYMFD_VERSION is left out: to Fortran it is the same name as symfd_version.
$1 == "#define" && $3 ~ /^[0-9]+$/ { print "  integer(c_int), parameter :: " $2 " = " $3 }
/^#ifdef __cplusplus/, /^#endif/ { next }
!/^#/ { source = source " " $0 }

END {
    while ((start = index(source, "/*")) > 0) {
        rest = substr(source, start + 2)
        source = substr(source, 1, start - 1) substr(rest, index(rest, "*/") + 2)
    }
    gsub(/ +/, " ", source)
    gsub(/; [}]/, " }", source)
    total = split(source, declarations, ";")
    for (d = 1; d < total; d++)
        declare(trim(declarations[d]))
    print "contains"
    print "  ! The text that a function such as symfd_solver_message returns. NULL gives ''."
    print "  function symfd_string(address) result(text)"
    print "    type(c_ptr), intent(in) :: address"
    print "    character(:), allocatable :: text"
    print "    character(kind=c_char), pointer :: letters(:)"
    print "    text = ''"
    print "    do while (c_associated(address))"
    print "      call c_f_pointer(address, letters, [len(text) + 1])"
    print "      if (letters(size(letters)) == c_null_char) exit"
    print "      text = text // letters(size(letters))"
    print "    end do"
    print "  end function"
    print "end module"
}
