report: "../report/workflow.rst"


rule report:
    """Gather the tables and figures in one self-contained page."""
    input:
        unpack(report_inputs),
        **gather(pictures=[str(rules.draw_recording.output.folder)]),
    output:
        page=report(f"{RESULTS}/report.html", "../report/page.rst", "Report"),
    log:
        f"{LOGS}/report.log",
    conda:
        "../../envs/tables.yaml"
    resources:
        **needs_of("report"),
    params:
        job=jobs.reporting(PLAN),
    script:
        "../../scripts/write_report.py"


onstart:
    lift_local_rate_limit()
