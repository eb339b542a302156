"""The `linkage` command: one module per command, imported only when it runs."""
