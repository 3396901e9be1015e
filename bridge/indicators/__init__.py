"""The indicators that keys under `[output]` switch on. docs/reference/safety.md defines them."""
