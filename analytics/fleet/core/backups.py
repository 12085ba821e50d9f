"""Back a store up and restore it. Neither opens a workspace, which would migrate the store."""

from analytics.records.store.backup import back_up, restore

__all__ = ["back_up", "restore"]
