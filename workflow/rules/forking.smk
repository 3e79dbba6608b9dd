# Snakemake starts a new Python for each script, whose imports take longer than most jobs' work.
import atexit

from snakemake.script import PythonScript

from cleanbench.jobs.forking import Forker


def forked(execute_script, forker):
    def run(script, file, edit=False):
        elsewhere = script.conda_env, script.container_img, script.env_modules, script.shadow_dir
        if any(elsewhere) or script.bench_record is not None:
            return execute_script(script, file, edit)
        folder = script.resources.get("tmpdir")
        forker.run(file, {"TMPDIR": str(folder)} if folder else {})

    return run


# Elsewhere, the system's own numerical libraries do not survive a fork.
if PLAN.config.fork_jobs and sys.platform == "linux" and not IS_MODULE:
    FORKER = Forker()
    atexit.register(FORKER.close)
    PythonScript.execute_script = forked(PythonScript.execute_script, FORKER)
