"""The one door through which pages, the server and commands reach data and methods."""
