#!/usr/bin/env python3
"""Writes the C table of built-in files: embed.py OUTPUT.c FILE.yaml..."""

import re
import sys
import textwrap
from pathlib import Path

KIND_OF_FOLDER = {
    "scenarios": "FB_SCENARIO_FILE",
    "machines": "FB_MACHINE_FILE",
    "cores": "FB_CORE_FILE",
    "studies": "FB_STUDY_FILE",
}


def standing_alone(path: Path) -> bytes:
    """The file, with the text of a mesh that it names in place of the name."""

    def mesh(line: re.Match[str]) -> str:
        return "mesh: |\n" + textwrap.indent((path.parent / line[1]).read_text("utf-8"), "  ")

    return re.sub(r"^mesh: (\S+\.msh)\n", mesh, path.read_text("utf-8"), flags=re.M).encode()


def entry(path: Path) -> str:
    # As characters, because C promises no string literal longer than 4095.
    text = "".join(f"'\\x{byte:02x}'," for byte in standing_alone(path))
    kind = KIND_OF_FOLDER[path.parent.name]
    return f'    {{"{path.stem}", {kind}, (const char[]){{{text}0}}}},\n'


def main(output: str, *inputs: str) -> None:
    entries = "".join(entry(Path(name)) for name in inputs)
    Path(output).write_text(
        '#include "sim/files/builtin.h"\n\n'
        f"const fb_builtin fb_builtins[] = {{\n{entries}}};\n"
        f"const int fb_builtin_count = {len(inputs)};\n"
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
