# SPDX-License-Identifier: GPL-2.0-only
"""Checks that each command and code sample of the README and the manual is tested.

The ./twt commands run here, on short scenarios, code must come from an example, and quoted
notes from the source. With the name of a check, prints instead the commands that this check has to
run.
"""

import itertools
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("doc/**/*.rst"))]
TESTED = [ROOT / "examples", ROOT / "scenarios", ROOT / "test"]
# The checks that run the commands of other programs
OTHER_PROGRAMS = {"./ns3": "in-tree", "./test.py": "in-tree", "cp": "in-tree",
                  "cmake": "package", "cpack": "package"}
# The check "python" does what these do, with packages that it keeps between runs.
PYTHON_SET_UP = ("python3", ".", "pip", "export", "python")
QUOTES_NOTES = ROOT / "doc/recipes/troubleshooting.rst"
SHORT = "--set=duration=300ms"
CHEAP: dict[str, list[str]] = {
    "run": [SHORT], "plan": [SHORT], "sweep": [SHORT, "--seeds=1"], "report": [], "inspect": [],
    "compare": [SHORT, "--seeds=1", "--quick"]}
ELSEWHERE = ("--hosts", "--slurm", "--sbatch")  # their own tests bring the hosts
PLACEHOLDER = re.compile(r"[ =\[][A-Z]+\b|\.\.\.|…")


def find_blocks(page: Path) -> Iterator[tuple[str, list[str]]]:
    """Each with its language, if it names one."""
    pattern = (r"^```(?P<language>\w*)\n(?P<body>(?:.*\n)*?)```" if page.suffix == ".md" else
               r"^(?P<indent> *)(?:\.\. code(?:-block)?:: *(?P<language>\S*)|(?! |\.\. ).*::)\n"
               r"(?: +:.*\n)*(?P<body>(?:\n|(?P=indent) +.*\n)+)")
    for match in re.finditer(pattern, page.read_text(), re.M):
        lines = match["body"].replace("\\\n", " ").splitlines()
        yield match["language"] or "", [line.strip() for line in lines if line.strip()]


def holds_commands(language: str, lines: list[str]) -> bool:
    return language in ("sh", "bash", "console") or not language and bool(
        re.match(r"\$ |\./|(?:cmake|cpack|git|twt|tshark|sudo|cd|cp|pip|python3?) ", lines[0]))


def find_commands(page: Path) -> Iterator[list[str]]:
    for language, lines in find_blocks(page):
        if holds_commands(language, lines):
            yield from filter(None, (shlex.split(line.removeprefix("$ "), comments=True)
                                     for line in lines))


def squeeze(code: str) -> str:
    return "".join(re.sub("//.*", "", code).split())


def check_code(page: Path) -> Iterator[str]:
    files = [path for folder in TESTED for path in folder.rglob("*")
             if path.suffix in (".cc", ".py", ".json", ".txt", ".csv")]
    texts = [squeeze(path.read_text()) for path in files]
    for language, lines in find_blocks(page):
        is_code = language not in ("", "text") or any(line[-1] in ";{" for line in lines)
        if is_code and not holds_commands(language, lines):
            if not any(all(squeeze(line) in text for line in lines) for text in texts):
                yield f"the sample that begins `{lines[0]}` is in no example, scenario or test"
    for name in re.findall(r"literalinclude:: *(.*)", page.read_text()):
        if (page.parent / name).resolve() not in files:
            yield f"{name} is not an example, a scenario or a test"


def check_notes(page: Path) -> Iterator[str]:
    """The words that head an entry, in quotes, must be those of some message."""
    sources = "".join(path.read_text() for folder in ("model", "helper")
                      for path in (ROOT / folder).rglob("*.cc"))
    sources = re.sub(r'"\s+"', "", sources)  # the compiler joins such literals
    for line in re.findall(r'^".*', page.read_text(), re.M):
        for quote in re.findall(r'"(.*?)"', line):
            yield from (f'no note says "{part}"' for part in quote.split(" … ")
                        if part not in sources)


def call(arguments: list[str], folder: Path) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([ROOT / "twt", *arguments], cwd=folder, capture_output=True, text=True)


def check_words(arguments: list[str], folder: Path) -> Iterator[str]:
    """For what is too slow to run here, or has placeholders: the command and its options exist."""
    usage = call(["--help"], folder).stdout
    if arguments[0] != "--help" and f"./twt {arguments[0]} " not in usage:
        yield f"there is no ./twt {arguments[0]}"
    elif arguments[0] == "check":
        yield from (f"there is no check {step}" for step in arguments[1:]
                    if step.islower() and not (ROOT / f"tools/check-{step}.sh").exists())
    elif arguments[0] in CHEAP and (options := re.findall(r"[ \[](--\w+)", " ".join(arguments))):
        usage = call([arguments[0], "--help"], folder).stdout
        yield from (f"./twt {arguments[0]} has no {option}" for option in options
                    if option not in usage)


def check_command(words: list[str], folder: Path) -> Iterator[str]:
    if words[0] != "./twt":
        if words[0] in PYTHON_SET_UP:
            yield from (f"there is no {word}" for word in words
                        if word.endswith(".py") and not (ROOT / word).exists())
        elif words[0] not in OTHER_PROGRAMS:
            yield f"no check runs `{shlex.join(words)}`"
        return
    local = [word for word in words[1:] if not word.startswith(ELSEWHERE)]
    runs = words[1] in CHEAP and not PLACEHOLDER.search(" ".join(words))
    if not runs or local != words[1:]:
        yield from check_words(words[1:], folder)
    if runs and (done := call(local + CHEAP[words[1]], folder)).returncode != 0:
        yield f"`{shlex.join(words)}` failed: {done.stderr.strip()}"


def check_page(page: Path) -> Iterator[str]:
    """The commands of a page share a folder, so one may read what another wrote."""
    inline = [shlex.split(text) for text in re.findall(r"`(\./twt\s[^`]+)`", page.read_text())]
    # Within a sentence, a bare command is only a name.
    commands = itertools.chain(find_commands(page), (
        words + ["..."] * (len(words) == 2) for words in inline))
    with tempfile.TemporaryDirectory() as name:
        Path(name, "scenarios").symlink_to(ROOT / "scenarios")
        for words in commands:
            yield from check_command(words, Path(name))
    yield from check_code(page)
    if page == QUOTES_NOTES:
        yield from check_notes(page)


if __name__ == "__main__":
    if sys.argv[1:]:
        print(*dict.fromkeys(shlex.join(words) for page in PAGES for words in find_commands(page)
                             if OTHER_PROGRAMS.get(words[0]) == sys.argv[1]), sep="\n")
    else:
        sys.exit("\n".join(f"{page.name}: {fault}" for page in PAGES
                           for fault in check_page(page)) or None)
