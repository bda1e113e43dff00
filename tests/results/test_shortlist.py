import numpy as np

from optimizer.results.candidates import shortlist
from optimizer.results.candidates.journal import ScoredRows
from optimizer.results.findings.fronts import knee


def test_a_stream_is_cut_to_the_few_that_can_matter():
    rng, count = np.random.default_rng(0), 200_000
    scores = {name: rng.random(count) + 1 for name in ("cost", "drift", "steel")}
    scores["violation"] = rng.random(count) * (rng.random(count) < 0.5)
    scores["cost"][:10] = np.nan
    found = shortlist.Shortlist(["drift"], [lambda scores: scores["steel"]])
    for part in np.array_split(np.arange(count), 70):
        found.add(
            ScoredRows(part[:, None], {name: values[part] for name, values in scores.items()})
        )
        assert sum(len(batch.rows) for batch in found._batches) < 25_000
    rows, kept = found.kept()
    assert len(rows) < 300
    assert np.array_equal(rows[:, 0], kept["candidate"])

    passes = (scores["violation"] == 0) & ~np.isnan(scores["cost"])
    for change in (-50, -1, -0.01, 0, 0.01, 1, 50):
        assert np.where(passes, scores["cost"] + change * scores["steel"], np.inf).argmin() in rows
    for limit in (1.0001, 1.001, 1.01, 1.5):
        assert np.where(passes & (scores["drift"] < limit), scores["cost"], np.inf).argmin() in rows


def test_the_knee_is_where_a_front_bends():
    costs = np.array([100.0, 101, 102, 150, 200])
    assert knee(costs, np.array([10.0, 6, 2, 1.5, 1])) == 2
    assert knee(costs, np.array([10.0, 9.99, 9.98, 9, 1])) == 0
