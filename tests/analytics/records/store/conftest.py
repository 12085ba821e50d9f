from tests.stores import location, nowhere, store

__all__ = ["location", "nowhere", "store"]
