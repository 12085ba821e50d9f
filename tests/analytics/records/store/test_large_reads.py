"""A large read leaves out the columns that hold one value, and must not show it."""

import numpy as np
import pandas as pd

from analytics.records.delivery import Batch, Delivery


def test_it_equals_small_reads_even_where_only_the_last_row_differs(store):
    units = [f"T{number:04d}" for number in range(1300)]
    rows = pd.DataFrame({"transformer": units, "date": pd.Timestamp("2020-01-13"), "h2": 5.0})
    odd = rows.tail(1).assign(furan=7.0, compartment="ltc", excluded=True, sample_id="S1")
    for part in (rows.iloc[:-1], odd):
        store.save(Delivery([Batch("oil", part)]), name="lab", who="test")
        small = [store.read("oil", units=some) for some in np.array_split(units, 13)]
        pd.testing.assert_frame_equal(store.read("oil"), pd.concat(small, ignore_index=True))


def test_writing_to_one_empty_column_leaves_the_others_empty(store):
    units = np.repeat([f"T{number}" for number in range(250)], 40)
    dates = np.tile(pd.date_range("2020-01-13", periods=40), 250)
    rows = pd.DataFrame({"transformer": units, "date": dates, "h2": 5.0})
    store.save(Delivery([Batch("oil", rows)]), name="lab", who="test")
    found = store.read("oil")
    found.loc[0, ["furan", "sample_id", "excluded"]] = 7.0, "S1", True
    assert found.loc[0, ["water", "qualifiers"]].isna().all()
    assert not found.loc[0, "baseline"]


def test_a_monitor_is_read_by_date_inside_the_transaction_that_wrote_it(store):
    dates = pd.date_range("2020-01-13", periods=5, freq="h")[::-1]
    rows = pd.DataFrame({"transformer": "M", "date": dates, "source": "monitor", "h2": range(5)})
    with store.writing():
        store.save(Delivery([Batch("oil", rows)]), name="monitor", who="test")
        (found,) = store.monitor_chunks("M", ["h2", "excluded"], start=dates[3])
    assert found.to_dict("list") == {"h2": [3, 2, 1, 0], "excluded": [False] * 4}
