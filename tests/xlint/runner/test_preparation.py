"""What workers prepare gives the report that one process gives."""

import os
import subprocess
import sys

import pytest

from tests.folder import DEAD, stylesheet
from translators.cache import digest
from xlint.project.flow import inputs, solving

forks = pytest.mark.skipif(sys.platform != "linux", reason="workers must inherit the patch")
ENTRY = '[[schemas]]\nfiles = ["/{0}"]\nschema = "{0}/item.dtd"\n'


@pytest.fixture
def two_programs(project):
    project.write("xlint.toml", ENTRY.format("one") + ENTRY.format("two"))
    for folder, child in (("one", "a"), ("two", "b")):
        project.write(f"{folder}/item.dtd", f"<!ELEMENT item ({child})><!ELEMENT {child} EMPTY>")
        include, call = '<xsl:include href="lib.xsl"/>', '<xsl:call-template name="n"/>'
        project.write(f"{folder}/main.xsl", stylesheet(call, before=include))
        named = '<xsl:template name="n"><xsl:value-of select="item"/></xsl:template>'
        project.write(f"{folder}/lib.xsl", stylesheet(match=child, after=named))
    return project


def log_calls(monkeypatch, module, name, log):
    """Each call, in whichever process, adds a line to the file."""
    real = getattr(module, name)

    def logged(*arguments):
        with open(log, "a") as file:
            file.write(f"{name} {os.getpid()}\n")
        return real(*arguments)

    monkeypatch.setattr(module, name, logged)


@forks
@pytest.mark.parametrize("cache", ["", "--no-cache"])
def test_each_summary_and_solution_is_made_once(two_programs, monkeypatch, tmp_path_factory, cache):
    alone = two_programs.xlint("check --no-cache --jobs 1")
    assert alone.out.count("not-in-schema") == 2
    log = tmp_path_factory.mktemp("calls") / "log"
    log_calls(monkeypatch, inputs, "summarize", log)
    log_calls(monkeypatch, solving, "solve", log)
    assert two_programs.xlint(f"check {cache} --jobs 2") == alone
    calls = [line.split() for line in log.read_text().splitlines()]
    assert [name for name, _ in calls] == ["summarize"] * 4 + ["solve"] * 2
    assert str(os.getpid()) not in {process for _, process in calls}


@forks
def test_what_a_dead_worker_leaves_is_done_later(two_programs, monkeypatch):
    alone, parent = two_programs.xlint("check --no-cache --jobs 1"), os.getpid()
    monkeypatch.setattr(
        solving, "keep_summary", lambda *_, **__: os.getpid() == parent or os._exit(1)
    )
    assert two_programs.xlint("check --no-cache --jobs 2") == alone


def test_a_broken_module_is_reported_as_without_workers(two_programs):
    two_programs.write("one/lib.xsl", "<xsl:stylesheet")
    alone = two_programs.xlint("check --no-cache --jobs 1")
    assert "one/lib.xsl" in alone.err
    assert two_programs.xlint("check --jobs 2") == alone


def test_a_fault_in_the_solver_spares_the_other_files_of_a_warm_run(two_programs, monkeypatch):
    two_programs.write("dead.xsl", stylesheet(DEAD))
    two_programs.write("one/third.xsl", stylesheet('<xsl:value-of select="a"/>'))
    two_programs.xlint("check --jobs 1")
    named = '<xsl:template name="n"><xsl:apply-templates/></xsl:template>'
    two_programs.write("one/lib.xsl", stylesheet(match="a", after=named))
    monkeypatch.setattr(solving, "solve", lambda *_: 1 / 0)
    result = two_programs.xlint("check --jobs 1")
    assert "ZeroDivisionError" in result.err
    assert "dead.xsl" in result.out


def test_files_that_are_read_ahead_get_the_same_findings(two_programs):
    two_programs.write("one/dead.xsl", stylesheet(DEAD))
    alone = two_programs.xlint("check --no-cache --jobs 1 one")
    assert "always-false" in alone.out
    assert two_programs.xlint("check --no-cache --jobs 2 one") == alone


def test_the_stamp_of_a_view_is_the_same_in_every_process(two_programs):
    script = (
        "import json; from translators.files import Files;"
        "from xlint.project.project import Project;"
        "from xlint.project.flow.solving import view_stamp;"
        "setup = [['one/item.dtd'], [], ['one/main.xsl'], [], ['extra']];"
        "print(view_stamp(Project(Files()), json.dumps(['one/lib.xsl', 'xslt', *setup])))"
    )
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    )
    assert first == second
    assert len(first.strip()) == len(digest(""))
