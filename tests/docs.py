"""Runs the examples of the manual, and checks its links and the paths that it cites.

A `console` block holds commands and their exact output. A `c` block with a `main` is built and run,
and the `text` block after it is its output. Any other `c` or `cpp` block must compile.
"""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

RELEASE = Path(os.environ.get("CARGO_TARGET_DIR", "target"), "release").resolve()
STRICT = ["-Wall", "-Wextra", "-Werror", "-Iinclude"]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
FRAGMENT = (
    "#include <idnaprops.h>\n#include <stdio.h>\nvoid f(const char *label, size_t len) {\n%s}"
)


def output(command: list[str], stdin: str = "") -> str:
    environment = os.environ | {"PATH": f"{RELEASE}:{os.environ['PATH']}", "LC_ALL": "C.UTF-8"}
    return subprocess.run(
        command,
        input=stdin,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    ).stdout


def run_c(source: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        program = f"{folder}/example"
        link = [f"-L{RELEASE}", "-lidnaprops", f"-Wl,-rpath,{RELEASE}", "-o", program]
        return output(["cc", *STRICT, "-xc", "-", *link], source) or output([program])


def examples(text: str) -> Iterator[tuple[str, str, str]]:
    """Each example, what the page says that it prints, and what it does print."""
    blocks = BLOCK.findall(text)
    for (language, body), (_, following) in zip(blocks, [*blocks[1:], ("", "")], strict=False):
        if language == "console":
            for step in re.split(r"^\$ ", body, flags=re.MULTILINE)[1:]:
                command, _, expected = step.partition("\n")
                yield command, expected, output(["bash", "-c", command])
        elif language == "c" and "int main" in body:
            yield body, following, run_c(body)
        elif language == "c":
            yield body, "", output(["cc", *STRICT, "-fsyntax-only", "-xc", "-"], FRAGMENT % body)
        elif language == "cpp":
            compiler = ["c++", "-std=c++17", *STRICT, "-fsyntax-only", "-xc++", "-"]
            yield body, "", output(compiler, body)


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


def dead_references(page: Path, text: str) -> Iterator[str]:
    prose = BLOCK.sub("", text)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)", prose):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield f"{path}#{anchor}"
    if page.parent.name == "docs":
        cited = re.findall(r"`((?:src|crates|tests|integrations)/[\w/.]+)`", prose)
        yield from (path for path in cited if not Path(path).exists())


def main() -> int:
    count = failures = 0
    for page in map(Path, output(["git", "ls-files", "*.md"]).splitlines()):
        text = page.read_text(encoding="utf-8")
        for reference in dead_references(page, text):
            print(f"{page}: {reference} does not exist")
            failures += 1
        for example, expected, actual in examples(text):
            count += 1
            if actual != expected:
                print(f"{page}: {example}\nshould print:\n{expected}but prints:\n{actual}")
                failures += 1
    print(f"{count} examples ran; {failures} failures")
    return int(failures > 0 or count == 0)


if __name__ == "__main__":
    sys.exit(main())
