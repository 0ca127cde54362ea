#!/usr/bin/env python3
"""Writes the manual page from the program's own help: man_page.py PROGRAM OUTPUT.1"""

import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

INPUTS = r""".PP
A \fISCENARIO\fR, \fIMACHINE\fR, \fICORE\fR or \fISTUDY\fR is the path of a YAML file, or a built-in name.
A quantity is a number with its unit, such as 2.75mm or 1400rpm, or a bare number in SI.
Errors, notes and progress go to standard error."""

SEE_ALSO = r""".SH SEE ALSO
.BR h5dump (1),
.BR mpirun (1)
.PP
The full manual begins at \fIshare/doc/fluxbridge/README.md\fR, under the prefix of the installation.
It describes every key, the result file, the methods, and the C interface \fIfluxbridge.h\fR."""


def escaped(text: str) -> str:
    """One line, with the hyphens and quotes that a shell would take if it were copied."""
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    text = re.sub(r"[^\x00-\x7f]", lambda letter: rf"\[u{ord(letter[0]):04X}]", text)
    return r"\&" + text if text.startswith(".") else text


def typed(words: str) -> str:
    """What is typed as it stands in bold, and what stands for something in italics."""
    return r"\fB" + re.sub(r"\b[A-Z]+\b", r"\\fI\g<0>\\fB", escaped(words)) + r"\fR"


def paragraph(text: str) -> Iterator[str]:
    """Indented lines are examples or a table, and keep their shape."""
    lines = [escaped(line) for line in text.splitlines()]
    yield ".PP"
    yield from [".EX", *lines, ".EE"] if text.startswith(" ") else lines


def entries(table: str, pattern: str) -> Iterator[str]:
    """The rows under a table's heading, each a term and its meaning."""
    for row in table.splitlines()[1:]:
        parts = re.fullmatch(pattern, row)
        if not parts:
            sys.exit(f"man_page.py: this line of help is not of the form {pattern}:\n{row}")
        yield from [".TP", typed(parts[1]), escaped(parts[2])]


def command(help_text: str) -> Iterator[str]:
    usage, *details, options = help_text.strip().split("\n\n")
    yield f".SS {usage.split()[2]}"
    yield typed(usage.removeprefix("Usage: "))
    for text in details:
        yield from paragraph(text)
    yield from entries(options, r" +((?:-\w, )?--[\w-]+(?: [A-Z]\S*)?) +(.+)")


def page(program: str) -> Iterator[str]:
    def ask(*words: str) -> str:
        return subprocess.check_output([program, *words], encoding="utf-8")

    purpose, usage, commands, *advice, statuses = ask("--help").strip().split("\n\n")
    date = time.strftime("%F", time.gmtime(int(os.getenv("SOURCE_DATE_EPOCH", time.time()))))
    yield f'.TH FLUXBRIDGE 1 {date} "{ask("--version").strip()}" "User Commands"'
    yield from [".nh", ".ad l", ".SH NAME"]
    yield r"fluxbridge \- simulate a permanent-magnet machine together with its circuit"
    yield from [".SH SYNOPSIS", typed(usage.removeprefix("Usage: "))]
    yield from [".SH DESCRIPTION", *map(escaped, purpose.splitlines()), INPUTS]
    for text in advice:
        yield from paragraph(text)
    yield ".SH COMMANDS"
    for row in commands.splitlines()[1:]:
        yield from command(ask(row.split()[0], "--help"))
    yield '.SH "BUILT-IN FILES"'
    for table in ask("list").strip().split("\n\n"):
        yield ".SS " + table.splitlines()[0].removeprefix("Built-in ").rstrip(":").capitalize()
        yield from entries(table, r" +(\S+) +(.*)")
    yield '.SH "EXIT STATUS"'
    for status in " ".join(statuses.split()[2:]).rstrip(".").split("; "):
        number, meaning = status.split(" ", 1)
        yield from [".TP", typed(number), escaped(meaning)]
    yield SEE_ALSO


if __name__ == "__main__":
    Path(sys.argv[2]).write_text("\n".join(page(os.path.abspath(sys.argv[1]))) + "\n")
