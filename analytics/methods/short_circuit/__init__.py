"""Risk of failure under external short circuits, after Flores, Mombello, Jardini and Rattá (2009).

`simulation` gives each transformer's fault currents, `survival` their distribution, `regions` the
Low, Medium and High memberships of S, and `fuzzy` the risk from those and the paper's DP.
"""
