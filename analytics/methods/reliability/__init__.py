"""Life distributions, the gas-rate hazard, and the thermal ageing of paper."""
