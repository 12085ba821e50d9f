from tests.stores import location

__all__ = ["location"]
