"""Runs the examples of the manual, and checks its links and the paths that it cites.

A `console` block holds commands and their exact output. A `c` block with a `main` is built and run,
and the `text` block after it is its output. Any other `c` or `cpp` block must compile. Each must
exit with 0, unless its line ends in a comment such as `# exits with 1`.
"""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

RELEASE = Path(os.environ.get("CARGO_TARGET_DIR", "target"), "release").resolve()
STRICT = ["-Wall", "-Wextra", "-Werror", "-Iinclude"]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
FRAGMENT = (
    "#include <idnaprops.h>\n#include <stdio.h>\nvoid f(const char *label, size_t len) {\n%s}"
)
# A pipeline has the status of its last command, as the reader sees it. An earlier command may have
# found a fault (1) or met a closed pipe (141), but an error or a crash there must not be hidden.
EXIT = 'for s in "${PIPESTATUS[@]}"; do case $s in 0 | 1 | 141) ;; *) break ;; esac; done; exit $s'


class Outcome(NamedTuple):
    output: str
    status: int = 0

    def __str__(self) -> str:
        return f"{self.output}[exit status {self.status}]"


SILENCE = Outcome("")


def run(command: list[str], stdin: str = "") -> Outcome:
    environment = os.environ | {"PATH": f"{RELEASE}:{os.environ['PATH']}", "LC_ALL": "C.UTF-8"}
    done = subprocess.run(
        command,
        input=stdin,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    )
    return Outcome(done.stdout, done.returncode)


def run_c(source: str) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        program = f"{folder}/example"
        link = [f"-L{RELEASE}", "-lidnaprops", f"-Wl,-rpath,{RELEASE}", "-o", program]
        built = run(["cc", *STRICT, "-xc", "-", *link], source)
        return run([program]) if built == SILENCE else built


def examples(text: str) -> Iterator[tuple[str, Outcome, Outcome]]:
    """Each example, what the page says that it does, and what it does."""
    blocks = BLOCK.findall(text)
    for (language, body), (_, following) in zip(blocks, [*blocks[1:], ("", "")], strict=False):
        if language == "console":
            for step in re.split(r"^\$ ", body, flags=re.MULTILINE)[1:]:
                command, _, output = step.partition("\n")
                stated = re.search(r"# exits with (\d+)$", command)
                expected = Outcome(output, int(stated[1]) if stated else 0)
                yield command, expected, run(["bash", "-c", f"{command}\n{EXIT}"])
        elif language == "c" and "int main" in body:
            yield body, Outcome(following), run_c(body)
        elif language == "c":
            yield body, SILENCE, run(["cc", *STRICT, "-fsyntax-only", "-xc", "-"], FRAGMENT % body)
        elif language == "cpp":
            compiler = ["c++", "-std=c++17", *STRICT, "-fsyntax-only", "-xc++", "-"]
            yield body, SILENCE, run(compiler, body)


def check_the_check() -> None:
    """Each of these prints what its page would say, and must fail by its status alone."""
    for command in "false", "true  # exits with 1", "(exit 2) | cat":
        ((_, expected, actual),) = examples(f"```console\n$ {command}\n```")
        if actual == expected:
            raise SystemExit(f"the status of `{command}` went unnoticed")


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
    check_the_check()
    count = failures = 0
    for page in map(Path, run(["git", "ls-files", "*.md"]).output.splitlines()):
        text = page.read_text(encoding="utf-8")
        for reference in dead_references(page, text):
            print(f"{page}: {reference} does not exist")
            failures += 1
        for example, expected, actual in examples(text):
            count += 1
            if actual != expected:
                print(f"{page}: {example}\nshould print:\n{expected}\nbut prints:\n{actual}")
                failures += 1
    print(f"{count} examples ran; {failures} failures")
    return int(failures > 0 or count == 0)


if __name__ == "__main__":
    sys.exit(main())
