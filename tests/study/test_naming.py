import re
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cleanbench.study.naming import identify


def expanded(text):
    """Return the names that `a{1,2} b` stands for. A `~` is a space."""
    parts = (re.split("[{}]", name) for name in text.split())
    choices = (product(*(part.split(",") for part in name)) for name in parts)
    return ["".join(name).replace("~", " ") for names in choices for name in names]


def read(text):
    """Return `subject:session:task` for each file, with no colon at the end."""
    naming = identify(names := expanded(text))
    assert naming.doubt is None, [names[at] for at in naming.doubt]
    found = naming.identities
    return names if found is None else [":".join(one.recording).rstrip(":") for one in found]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        # A task that looks like a subject
        ("1/1_P3 2/2_P3 3/3_P3", "1 2 3"),
        ("{1,2}_{P3,N170,N400}", "{1,2}::{P3,N170,N400}"),
        ("P3/1/1_P3 P3/2/2_P3 N170/1/1_N170 N170/2/2_N170", "{1,2}::P3 {1,2}::N170"),
        ("{N170,N400}_{01,02}", "{01,02}::N170 {01,02}::N400"),
        ("P300_{01,02,03}", "01 02 03"),
        ("{P3,N170}/S{01,02}", "{S01,S02}::P3 {S01,S02}::N170"),
        ("S{01,02}_P3", "S01 S02"),
        ("S{01,02}_S{1,2}", "{S01,S02}::{S1,S2}"),
        ("{1,2}_EC1", "1 2"),
        ("P{1,2,3}", "P1 P2 P3"),
        ("P3_{rest,go}", "P3::{rest,go}"),
        # Numbers that start again in each group
        ("{H,MDD}~S{1,2}~{EC,EO}", "{H,MDD}-S{1,2}::{EC,EO}"),
        ("{H,MDD}S{1,2}{EC,EO}", "{H,MDD}S{1,2}::{EC,EO}"),
        ("{patients,controls}/S{01,02}", "{patients,controls}-S{01,02}"),
        ("{young,old}/{pre,post}/sub-01", "{young,old}-01::{pre,post}"),
        ("group_{1,2}/{01,02}", "group_{1,2}-{01,02}"),
        ("{HC,PD}{01,02}_{on,off}", "{HC,PD}{01,02}::{on,off}"),
        ("{ADHD,control}_{1,2}", "{ADHD,control}-{1,2}"),
        ("patients/S01 controls/S02", "S01 S02"),
        ("H~S{1,2}~{EC,EO}", "S{1,2}::H-{EC,EO}"),
        # Conditions, before the subject, after it or joined to it
        ("HS{1,11}{EC,EO}", "HS{1,11}::{EC,EO}"),
        ("{pre,post}/S{1,2}", "S{1,2}::pre S{1,2}::post"),
        ("{EyesOpen,eyes_closed}/S01", "S01::{EyesOpen,eyes-closed}"),
        ("{day_1,day_2,T3,rest1}/S01", "S01::{day-1,day-2,T3,rest1}"),
        ("{rest,kanizsa}/S01", "S01::{rest,kanizsa}"),
        ("S{01,02}_{kanizsa,navon,control}", "S{01,02}::{kanizsa,navon,control}"),
        ("S{1,2}_{A,B,high,low}", "S{1,2}::{A,B,high,low}"),
        ("01_AB_{rest,go} 02_CD_{rest,go}", "{01,02}::{rest,go}"),
        ("S0{1,2}/data", "S01 S02"),
        # Dates
        ("S1_2024-01-05_{rest,go} S2_2024-02-07_{rest,go}", "S{1,2}::{rest,go}"),
        ("20240105_S1_rest 20240106_S1_go", "S1::{rest,go}"),
        ("S1_2024-01-{01,09} S2_2024-02-07", "S1:2024-01-{01,09} S2:2024-02-07"),
        ("S1_20240105_{0930,1415}", "S1:20240105-{0930,1415}"),
        ("S1_run1_20240105_0930 S1_run2_20240105_1415", "S1 S1"),
        ("sub-{240105,240106}_ses-20240107", "{240105,240106}:20240107"),
        # A subject per file
        ("anna_20240105 ben_20240106", None),
        ("EEG_{20240105,20240106}", None),
        ("05-01-2024_anna 06-01-2024_ben", None),
        ("patients/{anna,ben} controls/carl", None),
        ("{anna,ben}_rest", None),
        ("rest_{1,2,3}", None),
        ("A01 A02 B03", None),
        ("HS{1,2}EC", None),
        ("P3_S{01,02}", None),
    ],
)
def test_names_give_the_right_people(names, expected):
    assert read(names) == expanded(expected or names)


@pytest.mark.parametrize(
    "names",
    [
        # Several people, who must not become one subject's tasks or runs
        "{01,02,03}_S{1,2}",
        "{anna,ben}_S{1,2}",
        "S{1,2}/{anna,ben}",
        "S{1,2}/{01,02,03}",
        "S{1,2}_P{01,02}",
        "T{1,2}_{anna,ben}",
        "S{1,2,3,4}/{anna,ben,carl,dora,emil}",
        "{anna,ben}_P3",
        "P3_{anna,ben}",
        "P3_{01,02}",
        "P3/{1,2}",
        "anna_S1_run1 ben_S1_run2",
        "{anna,ben}/{1,2}",
        "{tinnitus,control}/S{01,02}",
        "{meditators,novices}/sub-{01,02}",
        "{A,B}_S01",
        "S01_{patient,control}",
        "G01/{anna,ben} G02/{carl,dora}",
        "mdd/S01_ses-1 other/S01_ses-2",
        # One person, who must not become several subjects
        "{N170,N400}_anna",
        "anna_{rest,go}",
        "EC EO",
        "run{1,2}",
        "trial{1,2}",
        "anna_{20240105,20240207} ben_20240301",
        "{05,06}-01-2024_anna",
        "anna anna_2 ben",
        "S01 S01b S02",
        "S01_{x,y} pilot",
        "anna/{first,second} ben/third",
        "S1_pre S01_post",
        "001_anna_rest 002_anna_go 003_ben_rest",
    ],
)
def test_names_that_leave_a_doubt_are_refused(names):
    naming = identify(expanded(names))
    assert naming.identities is None
    assert len(set(naming.doubt)) == 2


@given(
    people=st.sampled_from(["{S01,S02,S03}", "{1,2,3,4}", "{anna,ben}", "{HC,MDD}_S{1,2}"]),
    occasions=st.sampled_from(["{EC,EO}", "{P3,N170}", "P3", "run{1,2}", "2024-03-{04,11}"]),
    form=st.sampled_from(["{0}_{1}", "{1}_{0}", "{0}/{1}", "{1}/{0}", "{0}/{0} {1}", "{1}/{0}/x"]),
)
def test_any_layout_gives_the_true_people_or_a_refusal(people, occasions, form):
    files = list(product(expanded(people), expanded(occasions)))
    names = [form.format(*file) for file in files]
    naming = identify(names)
    if naming.doubt is None:
        subjects = [one.subject for one in naming.identities] if naming.identities else names
        pairs = set(zip(subjects, (person for person, _ in files), strict=True))
        assert len(pairs) == len(set(subjects)) == len(expanded(people))
