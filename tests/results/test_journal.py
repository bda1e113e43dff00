import numpy as np
import pytest

from optimizer.results.candidates.journal import Journal, ScoredRows


def batch(start):
    rows = np.arange(start, start + 6).reshape(3, 2)
    scores = {
        "cost": np.array([start, np.nan, 0.1]),
        "governing": np.array(["drift", "", "joint_shear"], dtype=object),
        "quantity:concrete:beams:f’c 28": np.ones(3),
        "margins": np.full((3, 4), start, dtype=np.float16),
    }
    return ScoredRows(rows, scores)


def filled(path):
    journal = Journal(path, path.parent)
    for start in (0, 10):
        journal.append(batch(start))
    return journal


def test_pieces_come_back_as_they_went(tmp_path):
    for found, start in zip(filled(tmp_path / "j"), (0, 10), strict=True):
        np.testing.assert_equal(tuple(found), tuple(batch(start)))
        assert found.scores["margins"].dtype == np.float16


@pytest.mark.parametrize(
    "damage", [lambda data: data[:-1], lambda data: data[:-200], lambda data: data[:-9] + bytes(9)]
)
def test_a_damaged_tail_is_dropped_and_written_over(tmp_path, damage):
    path = tmp_path / "j"
    filled(path)
    path.write_bytes(damage(path.read_bytes()))
    journal = Journal(path, tmp_path)
    assert journal.replay(lambda _: batch(0).rows)
    assert journal.replay(lambda _: batch(10).rows) is None
    journal.append(batch(20))
    assert [found.rows[0, 0] for found in journal] == [0, 20]


def test_other_rows_are_not_answered_from_the_journal(tmp_path):
    filled(tmp_path / "j")
    journal = Journal(tmp_path / "j", tmp_path)
    assert journal.replay(lambda _: batch(10).rows) is None
    assert not list(journal)
