"""A typed link that only SciPy's LP solver can answer."""

import re

import freshcast

EDGES = "a-b,b-c,c-d,d-e,e-a,b-e,c-f,f-g,g-d"
LP_LINK = f"edges={EDGES}&root=a&problem=abt&method=paper"


def check_lp_summary(summary):
    """Which of the LP's optima is rounded may vary with SciPy's version, so the value has a range."""
    edges = [edge.split("-") for edge in EDGES.split(",")]
    optimum = freshcast.solve(edges, "a", "abt", method="exact").value
    value = re.search(r"waits (\d\.\d{3}) rounds", summary)
    assert value, summary
    assert round(optimum, 3) <= float(value[1]) <= 3  # One call a round would give 3.


def expect_lp_result(page):
    check_lp_summary(page.get_by_test_id("result").inner_text())
