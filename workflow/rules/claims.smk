if PLAN.config.claims:

    rule check_claims:
        """Decide each of a paper's claims by its rule."""
        input:
            tables=lambda wildcards: STUDY_TABLES,
        output:
            claims=report(f"{TABLES}/claims.tsv", "../report/claims.rst", "Tables"),
        log:
            f"{LOGS}/check_claims.log",
        conda:
            "../../envs/tables.yaml"
        resources:
            **needs_of("check_claims"),
        params:
            job=jobs.checking_claims(PLAN),
        script:
            "../../scripts/check_claims.py"
