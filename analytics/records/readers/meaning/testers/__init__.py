"""Testers' sheets of bushing and electrical tests, where one header says several things."""
