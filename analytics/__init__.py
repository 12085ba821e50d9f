"""Everything that Trafoscope knows, with no web or plotting library."""
