"""A search for the pipeline that suits the study, and a test of it on other subjects."""
