"""The same thermal problem put to Trafoscope and to Alliander's transformer-thermal-model."""

import numpy as np
import pandas as pd

from analytics.methods.reliability.ageing import loss_of_life, steps_and_gaps
from analytics.methods.reliability.thermal import COOLING, Rating, temperatures


def load_record(days, seed=0):
    """Readings every 15 minutes with a daily and a yearly swing, and noise."""
    rng = np.random.default_rng(seed)
    dates = pd.date_range("2023-01-01", periods=days * 96, freq="15min")
    day = np.arange(len(dates)) / 96
    daily, yearly = np.sin(2 * np.pi * day), np.cos(2 * np.pi * day / 365)
    load = 0.8 + 0.3 * daily + 0.1 * yearly + rng.normal(0, 0.05, len(day))
    return pd.DataFrame({"load": load, "ambient": 12 + 5 * daily - 9 * yearly}, index=dates)


def ours(record, cooling, paper):
    """Hot-spot temperatures in °C, and days of life used."""
    minutes = (record.index - record.index[0]).to_numpy() / np.timedelta64(1, "m")
    steps, _ = steps_and_gaps(minutes, 120)
    rating = Rating(COOLING[cooling], top_oil_rise=52, hot_spot_rise=26, loss_ratio=6)
    hot_spot = temperatures(
        steps, record.load.to_numpy(), record.ambient.to_numpy(), rating
    ).hot_spot
    return hot_spot, loss_of_life(steps, hot_spot, paper).sum() / 1440


def peer(record, cooling, paper):
    """As `ours`, with the peer's own constants for the kind of cooling."""
    from transformer_thermal_model.aging import days_aged
    from transformer_thermal_model.cooler import CoolerType
    from transformer_thermal_model.model import Model
    from transformer_thermal_model.schemas import InputProfile, UserTransformerSpecifications
    from transformer_thermal_model.schemas.thermal_model.initial_state import InitialLoad
    from transformer_thermal_model.transformer import PaperInsulationType, PowerTransformer

    specifications = UserTransformerSpecifications(
        load_loss=6000,
        no_load_loss=1000,
        nom_load_sec_side=1,
        top_oil_temp_rise=52,
        winding_oil_gradient=20,
        hot_spot_fac=1.3,
        amb_temp_surcharge=0,
    )
    model = Model(
        InputProfile.create(record.index, record.load, record.ambient),
        PowerTransformer(user_specs=specifications, cooling_type=CoolerType[cooling]),
        InitialLoad(initial_load=record.load.iloc[0]),
    )
    hot_spot = model.run().hot_spot_temp_profile
    kind = PaperInsulationType.NORMAL if paper == "plain" else PaperInsulationType.THERMAL_UPGRADED
    return hot_spot.to_numpy(), days_aged(hot_spot, kind)
