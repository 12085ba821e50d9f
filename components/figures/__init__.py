"""Results drawn as charts. Each subpackage offers its named plots as `PLOTS`."""
