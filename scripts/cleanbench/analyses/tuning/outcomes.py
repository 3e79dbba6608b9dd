"""The values of the column `outcome` in `tuning.tsv`. Only the first is recommended."""

BETTER = "better"
NO_BETTER = "not reliably better"
FAILS = "fails the guard"
UNTESTED = "not tested"
NONE_FOUND = "none found"
