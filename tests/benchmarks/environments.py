"""Check that each rule's environment is enough for it.

    PYTHONPATH=tests ./run python tests/benchmarks/environments.py FOLDER [--only STUDY ...]

It builds a virtual environment in FOLDER from the pins of each `envs/*.yaml`, or keeps the one
that is there if the file is unchanged. Small studies then run under `snakemake --sdm conda`, with
a stand-in for `conda` that hands out these environments, and `sealing.py` keeps Snakemake's own
packages from the scripts. The check fails if a job fails, if a recording's status is not `ok`, or
if a rule, a step or an ICA algorithm was never run.

Conda itself is not run. The rule `download` gets its file from a mock inside its process.
"""

import argparse
import csv
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections import Counter
from contextlib import chdir
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[2]
SNAKEFILE = ROOT / "workflow" / "Snakefile"
sys.path.insert(0, str(ROOT / "scripts"))  # This checkout's library, whichever is installed.

CONDA = """#!/bin/sh
case "$1" in
    --version) echo "conda 99.0.0" ;;
    info) echo '{"conda_prefix": "'"$CLEANBENCH_CONDA"'", "platform": "linux-64"}' ;;
    config) echo '{"get": {"channel_priority": "strict"}}' ;;
    clean) ;;
    env)
        while [ $# -gt 0 ]; do
            case "$1" in --file) file=$2 ;; --prefix) prefix=$2 ;; esac
            shift
        done
        for built in "$CLEANBENCH_CONDA"/../environments/*/built-from.yaml; do
            cmp -s "$file" "$built" && exec ln -s "${built%/*}" "$prefix"
        done
        exit 1 ;;
    *) exit 1 ;;
esac
"""
ACTIVATE = 'export PATH="$1/bin:$PATH" PYTHONPATH="$CLEANBENCH_CONDA/site"\n'


def build(file, target):
    """Install exactly the pins of an environment's file, and check that they need no more."""
    stamp = target / "built-from.yaml"
    if stamp.exists() and stamp.read_bytes() == file.read_bytes():
        return
    *named, nested = yaml.safe_load(file.read_text())["dependencies"]
    if "python={}.{}".format(*sys.version_info) not in named:
        sys.exit(f"{file.name} asks for {named[0]}. Run this check under that version.")
    print(f"Building {target}", flush=True)
    subprocess.run([sys.executable, "-m", "venv", "--clear", "--without-pip", target], check=True)
    pip = [sys.executable, "-m", "pip", "--python", target / "bin" / "python"]
    install = [*pip, "install", "--quiet", "--no-deps", "--no-compile", *nested["pip"]]
    for command in (install, [*pip, "check"]):
        subprocess.run(command, env=plain_variables(), check=True)
    shutil.copyfile(file, stamp)


def plain_variables():
    """Return the variables less Python's own. Bytecode is written at each module's first use."""
    return {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}


def stand_in(folder):
    """Write the stand-in for conda, and return the variables under which Snakemake finds it."""
    for name, text in {"bin/conda": CONDA, "bin/activate": ACTIVATE}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
        (folder / name).chmod(0o755)
    (folder / "site").mkdir(exist_ok=True)
    shutil.copyfile(Path(__file__).with_name("sealing.py"), folder / "site" / "sitecustomize.py")
    path = f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"
    return plain_variables() | {"CLEANBENCH_CONDA": str(folder), "PATH": path}


def rules_of(folder):
    """Return the names of the rules with a script that Snakemake finds for a study."""
    from snakemake.api import SnakemakeApi
    from snakemake.settings.types import ConfigSettings, ResourceSettings

    with chdir(folder), SnakemakeApi() as api:
        config = ConfigSettings(configfiles=[folder / "study.yaml"])
        found = api.workflow(ResourceSettings(cores=1), config, snakefile=SNAKEFILE)
        rules = [rule for rule in found._workflow.rules if rule.script]
    if bare := [rule.name for rule in rules if not rule.conda_env]:
        sys.exit(f"These rules have no environment: {', '.join(bare)}.")
    return {rule.name for rule in rules}


def written_rules():
    """Return those named in the files, since Snakemake sees only the ones that a config enables."""
    text = "\n".join(file.read_text() for file in SNAKEFILE.parent.rglob("*.smk"))
    blocks = re.findall(r"^( *)(?:rule|checkpoint) (\w+):\n((?:\1 +.*\n|\n)+)", text, re.MULTILINE)
    return {name for _, name, body in blocks if re.search(r"^ +script:", body, re.MULTILINE)}


def run(folder, until, variables, cores):
    command = [sys.executable, "-m", "snakemake", "--snakefile", str(SNAKEFILE), "--sdm", "conda"]
    command += ["--cores", str(cores), "--keep-going", "--configfile", "study.yaml"]
    command += ["--until", *until] if until else []
    with (folder / "snakemake.log").open("a") as log:
        done = subprocess.run(command, cwd=folder, env=variables, stdout=log, stderr=log)
    if done.returncode:
        said = "".join(file.read_text() for file in folder.glob("**/*.log"))
        lacking = sorted(set(re.findall(r"^(?:ModuleNotFound|Import)Error: .*", said, re.M)))
        return [f"`{shlex.join(command[2:])}` failed; see {log.name}", *lacking]
    return []


def statuses(folder):
    """Return what did not go well: a reader may turn a missing package into a status."""
    return [
        f"{folder.name}: {row['recording']}, {row['pipeline']}: {row['status']}: {row['reason']}"
        for table in folder.glob("results/tables/status.tsv")
        for row in csv.DictReader(table.read_text().splitlines(), delimiter="\t")
        if row["status"] != "ok"
    ]


def never_run(studies, rules, ran):
    from cleanbench.methods.ica import SOLVERS
    from cleanbench.steps.registration import STEPS

    records = [json.loads(file.read_text()) for file in studies.glob("*/results/cleaned/*/*.json")]
    steps = [step for record in records if record["status"] == "ok" for step in record["steps"]]
    lacking = {
        "rule": rules - {rule for rule, _ in ran},
        "step": set(STEPS) - {step["step"] for step in steps},
        "algorithm": set(SOLVERS) - {step.get("algorithm") for step in steps},
    }
    return [f"The {kind} `{n}` was never run." for kind in lacking for n in sorted(lacking[kind])]


def main():
    import mne
    from small_studies import STUDIES

    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="for the environments and the studies")
    parser.add_argument("--only", nargs="+", choices=STUDIES, help="without the test of coverage")
    parser.add_argument("--cores", type=int, default=2)
    options = parser.parse_args()
    folder = options.folder.resolve()
    mne.set_log_level("ERROR")
    for file in sorted((ROOT / "envs").glob("*.yaml")):
        build(file, folder / "environments" / file.stem)

    studies, jobs = folder / "small-studies", folder / "jobs.jsonl"
    shutil.rmtree(studies, ignore_errors=True)
    jobs.write_text("")
    variables = stand_in(folder / "conda") | {"CLEANBENCH_JOBS": str(jobs)}
    rules, problems = written_rules(), []
    for name in options.only or STUDIES:
        print(f"Running the study `{name}`", flush=True)
        study = studies / name
        study.mkdir(parents=True)
        variables["CLEANBENCH_DOWNLOAD"] = str(study / "served.edf")
        for config, until in STUDIES[name](study):
            (study / "study.yaml").write_text(yaml.safe_dump(config))
            rules |= rules_of(study)
            problems += run(study, until, variables, options.cores) + statuses(study)

    listed = map(json.loads, jobs.read_text().splitlines())
    ran = Counter((job["rule"], job["environment"]) for job in listed)
    print("\n| rule | environment | jobs |\n| --- | --- | --- |")
    for (rule, environment), count in sorted(ran.items()):
        print(f"| `{rule}` | {environment} | {count} |")
    problems += [] if options.only else never_run(studies, rules, ran)
    if problems:
        sys.exit("\n".join(dict.fromkeys(problems)))
    print(f"\nAll {ran.total()} jobs ran in their environments. Conda itself was not run.")


if __name__ == "__main__":
    main()
