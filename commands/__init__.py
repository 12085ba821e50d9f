"""The commands of `trafoscope`, one module each."""
