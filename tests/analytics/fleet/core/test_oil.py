import numpy as np
import pandas as pd

from analytics.fleet.core.oil import drop_outs


def test_a_drop_out_has_three_zeros_and_no_gas():
    gases = {"h2": [0, 0, 0], "ch4": [0, 0, np.nan], "c2h2": [0, 0, np.nan], "co": [0, 9, np.nan]}
    assert drop_outs(pd.DataFrame(gases)).tolist() == [True, False, False]
