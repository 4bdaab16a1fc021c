"""A typed link that only SciPy's LP solver can answer."""

from playwright.sync_api import expect

import freshcast

EDGES = "a-b,b-c,c-d,d-e,e-a,b-e,c-f,f-g,g-d"
LP_LINK = f"edges={EDGES}&root=a&problem=abt&method=paper"


def lp_value():
    edges = [edge.split("-") for edge in EDGES.split(",")]
    return f"{freshcast.solve(edges, 'a', 'abt', method='paper').value:.3f}"


def expect_lp_result(page):
    expect(page.get_by_test_id("result")).to_contain_text(lp_value())
