"""The limits that the Snakefile sets, read from Snakemake without running a job."""

import sys

import pytest
from snakemake.api import ResourceSettings, SnakemakeApi
from snakemake.utils import available_cpu_count

import canalpipe as cp

SLURM = "--workflow-profile slurm"


@pytest.mark.parametrize(
    ("arguments", "given", "expected"),
    [
        ("", {}, (available_cpu_count(), None, 1, None)),
        ("", {"cores": 1, "resources": {"large_jobs": 2}}, (1, None, 2, None)),
        ("", {"nodes": 7}, (None, 7, 1, None)),
        (SLURM, {}, (None, 20, None, 120)),
        (SLURM, {"default_resources": {"slurm_account": "mine"}}, (None, 20, None, 120)),
        (SLURM, {"nodes": 3, "default_resources": {"runtime": 9}}, (None, 3, None, 9)),
    ],
)
def test_defaults_give_way_to_the_users_limits(arguments, given, expected, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["snakemake", *arguments.split()])
    monkeypatch.setattr(sys, "path", sys.path.copy())
    monkeypatch.chdir(tmp_path)
    with SnakemakeApi() as api:
        workflow = api.workflow(ResourceSettings(**given), snakefile=cp.SNAKEFILE)._workflow
        limits = [
            workflow.global_resources.get(name) for name in ("_cores", "_nodes", "large_jobs")
        ]
        limits.append(workflow.get_rule("count_tables").resources.get("runtime"))
    assert tuple(limit.value for limit in limits) == expected
    assert not (tmp_path / ".canalpipe").exists()
