"""What every analysis must keep to, so that the planner, `check` and the report find it."""

import json
import pkgutil
import re
from importlib import import_module

import pytest

import cleanbench.analyses
from cleanbench.study.analysis import analyses
from cleanbench.study.layout import TWINS
from cleanbench.study.locations import PACKAGE, ROOT
from cleanbench.study.plan import make_plan
from cleanbench.study.shown import shown_settings
from every_analysis import EVERYTHING, jobs_of

PACKAGES = [module.name for module in pkgutil.iter_modules(cleanbench.analyses.__path__)]
HANDED_OVER = {"sample": 1, "export": {"twins": True, "epochs": True, "other_channels": True}}
HANDED_OVER |= {"tune": True}
RULES = ROOT / "workflow" / "rules"


@pytest.fixture(scope="module", params=["simulated", "recorded"])
def plan(request, tmp_path_factory):
    if request.param == "simulated":
        return make_plan(EVERYTHING | HANDED_OVER)
    folder = tmp_path_factory.mktemp("study")
    for name in ("data/S1.edf", "cleaned/S1.edf", *(f"twins/S1_twin-{t}.edf" for t in TWINS)):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).touch()
    other = {"name": "other", "folder": str(folder / "cleaned"), "twins": str(folder / "twins")}
    own = {"recordings": str(folder / "data"), "pipelines": [*EVERYTHING["pipelines"], other]}
    measure = {"conditions": ["go"], "channel": "Pz", "window": [0.3, 0.5]}
    erp = {"conditions": {"go": [1]}, "measures": {"P3": measure}}
    return make_plan(EVERYTHING | HANDED_OVER | own | {"erp": erp})


@pytest.mark.parametrize("package", PACKAGES)
def test_an_analysis_has_the_name_of_its_package_and_of_its_rule_file(package):
    analysis = import_module(f"cleanbench.analyses.{package}.registration").ANALYSIS
    assert analysis.name == package
    assert analysis in analyses()
    assert (RULES / f"{package}.smk").is_file()


def test_no_two_analyses_share_a_place_a_rule_or_a_table(plan):
    places = [analysis.place for analysis in analyses()]
    rules = [name for analysis in plan.analyses for name in analysis.rules(plan)]
    for names in (places, rules, plan.outputs.tables, plan.outputs.figures):
        assert len(names) == len(set(names))


def test_each_rule_runs_the_script_of_its_name_which_takes_its_kind_of_job(plan):
    for name, wildcards in jobs_of(plan):
        rule = plan.rules[name]
        script = (ROOT / "scripts" / f"{rule.script or name}.py").read_text()
        assert f"begin(snakemake, {type(rule.job(wildcards)).__name__})" in script, name


def test_a_rule_file_runs_the_scripts_that_its_analysis_registers(plan):
    for analysis in plan.analyses:
        if analysis.name in PACKAGES:
            text = (RULES / f"{analysis.name}.smk").read_text()
            registered = {rule.script or name for name, rule in analysis.rules(plan).items()}
            assert set(re.findall(r"scripts/(\w+)\.py", text)) == registered


def test_each_section_has_its_template(plan):
    for analysis in plan.analyses:
        for section in analysis.sections(shown_settings(plan)):
            assert (PACKAGE / "analyses" / analysis.name / section.template).is_file()


def test_every_job_reaches_its_script_unchanged(plan):
    for name, wildcards in jobs_of(plan):
        job = plan.rules[name].job(wildcards)
        sent = job.model_dump_json()
        received = type(job).model_validate(json.loads(sent))
        assert received == job, name
        assert received.model_dump_json() == sent, name  # Mappings keep their order too.
