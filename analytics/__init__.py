"""Everything that Trafoscope knows, with no web or plotting library."""

from analytics import moved

moved.install()
